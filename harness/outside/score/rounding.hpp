#pragma once

#include <optional>
#include <vector>

namespace mhdbench {

/// The relative rounding of numbers that were printed with few digits, or held in single, half or
/// bfloat16 precision; nothing for doubles. They are taken to have `least_digits` at least.
[[nodiscard]] std::optional<double> relative_rounding(
    const std::vector<const std::vector<double>*>& columns, int least_digits);

}  // namespace mhdbench
