#pragma once

#include <vector>

#include "harness/io/field_data.hpp"
#include "harness/verify/prepared_case.hpp"
#include "reports/records.hpp"

namespace mhdbench {

/// Splits the L1 error of a solved tube's leading variable among the waves that are present: each
/// cell counts for the nearest. A discontinuity's width is the number of cells along the tube that
/// have made between 10% and 90% of its jump.
[[nodiscard]] std::vector<WaveError> wave_errors(const PreparedCase& prepared,
                                                 const FieldData& fields,
                                                 const FieldData& reference);

}  // namespace mhdbench
