#pragma once

#include "harness/run/runner.hpp"
#include "harness/setup/field_store.hpp"

// Variables that a run left as they began, to round-off, though the exact solution moves them.
// After a whole period of a wave such a run has no error at all.
namespace mhdbench {

/// Notes them in the first measured run that has any. A very accurate run also ends a period as it
/// began, so such a run is made again to an earlier time, and is cleared if it has moved by then.
void measure_standstill(const Series& series, const Runner& runner, std::vector<RunOutput>& outputs,
                        FieldStore& store);

/// For a run that cannot be made again: only a standstill of every variable is noted.
void measure_total_standstill(const PreparedCase& prepared, RunOutput& output, FieldStore& store);

}  // namespace mhdbench
