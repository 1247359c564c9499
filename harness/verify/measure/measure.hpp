#pragma once

#include <vector>

#include "harness/verify/field_store.hpp"
#include "harness/verify/runner.hpp"

namespace mhdbench {

/// A record's `sampling` where the fields only carry the errors of a list of points, which have no
/// totals or shapes of their own.
inline constexpr const char* point_sampling = "points";

/// What one of the `outputs` is compared with, on its own grid; null if there is nothing.
[[nodiscard]] std::shared_ptr<const FieldData> reference_for(const RunOutput& output,
                                                             const PreparedCase& prepared,
                                                             const std::vector<RunOutput>& outputs,
                                                             FieldStore& store);

/// Fills in the records of one scheme's runs, coarsest first: the least rho and p, the errors
/// against the case's reference, and a tube's errors by wave. The headers of the fields give
/// the grid, the sampling and the time to compare at. A failed run gets no errors, nor does a
/// variable that the record calls absent.
void measure_runs(const PreparedCase& prepared, std::vector<RunOutput>& outputs, FieldStore& store);

/// After that, the rest of what the judge reads: totals, div B of face fields, a tube's landmarks
/// and shapes. With the scheme's `order`, also the size of the error, for which a yardstick is run.
void measure_for_verdicts(const PreparedCase& prepared, std::optional<double> order,
                          std::vector<RunOutput>& outputs, FieldStore& store);

/// The records of the runs, with their rates.
[[nodiscard]] Results records_of(const PreparedCase& prepared,
                                 const std::vector<RunOutput>& outputs);

/// The case as reports introduce it, for runs to `time`.
[[nodiscard]] CaseRecord describe_case(const PreparedCase& prepared, double time);

}  // namespace mhdbench
