#pragma once

#include <map>
#include <string>
#include <vector>

#include "harness/verify/field_store.hpp"
#include "reports/records.hpp"

namespace mhdbench {

/// The totals of the final fields against those of the start and what crossed the boundary: in a
/// periodic box, between walls, and on a tube whose waves are still inside. It leaves out the
/// totals that are not known, or that need one of the `absent` variables.
[[nodiscard]] std::map<std::string, Balance> measure_balances(
    const PreparedCase& prepared, const FieldData& fields, const std::vector<std::string>& absent,
    FieldStore& store);

/// The largest |div B| dx of the face fields over the largest |B|; NaN if there are none.
[[nodiscard]] double face_divergence(const FieldData& fields);

}  // namespace mhdbench
