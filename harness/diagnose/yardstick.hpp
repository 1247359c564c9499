#pragma once

#include "harness/run/runner.hpp"
#include "harness/setup/field_store.hpp"

namespace mhdbench {

/// Records each sound run's distance from the exact solution, or else from the case's stored run,
/// beside that of the yardstick for a scheme of this order, which it runs.
void measure_sizes(const PreparedCase& prepared, double order, std::vector<RunOutput>& outputs,
                   FieldStore& store);

}  // namespace mhdbench
