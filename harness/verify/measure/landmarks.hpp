#pragma once

#include <map>
#include <string>
#include <vector>

#include "harness/io/field_data.hpp"
#include "harness/verify/prepared_case.hpp"
#include "reports/records.hpp"

// How a run on a solved tube departs from the reference on its grid, feature by feature.
namespace mhdbench {

/// Each plateau that lies in the box, and each strong wave between two of them.
[[nodiscard]] std::vector<Landmark> measure_landmarks(const PreparedCase& prepared,
                                                      const FieldData& fields,
                                                      const FieldData& reference);

/// The largest rms ripple on a plateau behind a shock, over that shock's jump.
[[nodiscard]] std::optional<Shape> noise_behind_shocks(const PreparedCase& prepared,
                                                       const std::vector<Landmark>& landmarks);

}  // namespace mhdbench
