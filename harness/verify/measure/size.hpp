#pragma once

#include <optional>

#include "harness/verify/field_store.hpp"
#include "harness/verify/runner.hpp"

namespace mhdbench {

/// The run's distance from the exact solution, or else from the case's stored run, beside that of
/// the yardstick for a scheme of this order, which it runs. Nothing without either reference.
[[nodiscard]] std::optional<SizeRecord> measure_size(const PreparedCase& prepared, double order,
                                                     const RunOutput& output, FieldStore& store);

}  // namespace mhdbench
