#pragma once

#include "harness/measure/cell_measures.hpp"
#include "harness/setup/field_store.hpp"
#include "reports/records/records.hpp"

namespace mhdbench {

struct RunOutput {
  RunRecord record;              ///< All but what `measure_runs` adds.
  FieldData fields;              ///< After a failure: the last good state, or no cells.
  MeasuredHistory history = {};  ///< Empty from a program or mhd3d, which give only the end.
};

/// The last whose record has no fault; null if there is none.
[[nodiscard]] const RunOutput* finest_good_output(const std::vector<RunOutput>& outputs);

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
/// and shapes.
void measure_for_verdicts(const PreparedCase& prepared, std::vector<RunOutput>& outputs,
                          FieldStore& store);

/// The records of the runs, with their rates.
[[nodiscard]] Results records_of(const PreparedCase& prepared,
                                 const std::vector<RunOutput>& outputs);

/// The case as reports introduce it, for runs to `time`.
[[nodiscard]] CaseRecord describe_case(const PreparedCase& prepared, double time);

}  // namespace mhdbench
