#pragma once

#include <array>
#include <cstddef>
#include <vector>

namespace mhdbench {

/// Which points of a mesh are the corners of each cell.
struct CellCorners {
  std::vector<std::size_t> ends;  ///< Where each cell's corners end in `points`.
  std::vector<std::size_t> points;

  /// Those of a box of points, x fastest. An axis with one point is flat.
  [[nodiscard]] static CellCorners of_box(const std::array<std::size_t, 3>& counts);

  /// For each cell, the mean of the values at its corners.
  [[nodiscard]] std::vector<double> means(const std::vector<double>& at_points) const;
};

}  // namespace mhdbench
