#pragma once

#include <optional>

#include "harness/verify/field_store.hpp"
#include "reports/records.hpp"

// Features that norms hide. Each is nothing where the case cannot show it.
namespace mhdbench {

/// How far a tube's variable passes the range of its exact values, over the largest such range.
[[nodiscard]] std::optional<Shape> largest_overshoot(const PreparedCase& prepared,
                                                     const FieldData& fields,
                                                     const FieldData& reference);

/// The largest step between two cells inside a fan, beyond the exact one, over the fan's jump.
[[nodiscard]] std::optional<Shape> largest_step_in_fans(const PreparedCase& prepared,
                                                        const FieldData& fields,
                                                        const FieldData& reference);

/// The L1 norm of the part of the fields that breaks a mirror symmetry, a half turn or a
/// uniformity along one axis which the initial data and the boundaries have.
[[nodiscard]] std::optional<Shape> largest_asymmetry(const PreparedCase& prepared,
                                                     const FieldData& fields, FieldStore& store);

}  // namespace mhdbench
