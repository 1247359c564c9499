#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "solvers/state/grid.hpp"

namespace mhdbench {

/// In cell widths. Printing few digits scatters coordinates, but does not move their mean.
inline constexpr double most_scatter = 0.2;
inline constexpr double most_mean_offset = 0.03;

/// The distinct coordinates of a file along one axis, in the case's frame.
struct Levels {
  std::vector<double> values;
  std::size_t first = 0, count = 1;  ///< Those within the domain.

  [[nodiscard]] double spacing() const {
    return (values.back() - values.front()) / static_cast<double>(values.size() - 1);
  }
  [[nodiscard]] double lower() const { return values.front() - 0.5 * spacing(); }
  [[nodiscard]] double upper() const { return values.back() + 0.5 * spacing(); }

  /// The cell of a coordinate; negative or past `count` outside the domain.
  [[nodiscard]] Index cell_of(double position) const {
    return std::ranges::upper_bound(values, position) - values.begin() - 1 -
           static_cast<Index>(first);
  }

  /// Those from `from` to `to`, give or take their rounding.
  [[nodiscard]] std::span<const double> within(double from, double to) const;
};

/// Sorted. Mesh blocks may round one coordinate differently, in single precision.
[[nodiscard]] std::vector<double> distinct_values(std::vector<double> values, double stretch);

[[nodiscard]] bool are_centres(std::span<const double> positions, const Grid& grid, int axis);

struct Spacing {
  enum class Kind { even, with_gaps, uneven };

  Kind kind = Kind::even;
  double narrowest = 0, widest = 0;
  double widest_from = 0;  ///< Where the widest step starts.
};

/// How sorted positions are spaced, each of which is known to within `rounding`.
[[nodiscard]] Spacing spacing_of(std::span<const double> positions, double rounding);

}  // namespace mhdbench
