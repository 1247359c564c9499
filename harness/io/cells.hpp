#pragma once

#include <algorithm>
#include <functional>

#include "reports/records/figure.hpp"
#include "reports/records/records.hpp"
#include "solvers/mesh/box.hpp"
#include "solvers/state/grid.hpp"

namespace mhdbench {

/// Visits the indices from 0 up to `counts`, x fastest.
template <class Visit>
void for_each_index(const Index3& counts, Visit visit) {
  for_each_cell({.end = counts}, visit);
}

[[nodiscard]] inline Index flat_index(const Index3& counts, const Index3& index) {
  return index[0] + counts[0] * (index[1] + counts[1] * index[2]);
}

[[nodiscard]] inline Vector3 cell_centre(const Grid& grid, const Index3& index) {
  return {grid.centre(0, index[0]), grid.centre(1, index[1]), grid.centre(2, index[2])};
}

/// The member of a state that has one of `primitive_names`.
[[nodiscard]] inline double State::* member_named(std::string_view variable) {
  return primitive_members<double>.at(std::ranges::find(primitive_names, variable) -
                                      primitive_names.begin());
}

/// The cell's share of the domain's volume.
[[nodiscard]] inline double volume_share(const Grid& grid, const Index3& index) {
  double share = 1;
  for (int axis = 0; axis < grid.dimensions; ++axis) {
    share *= grid.width(axis, index[axis]) / (grid.upper[axis] - grid.lower[axis]);
  }
  return share;
}

[[nodiscard]] inline CellCounts cell_counts(const Grid& grid) {
  return {grid.cells.begin(), grid.cells.begin() + grid.dimensions};
}

[[nodiscard]] inline std::string cells_text(const Grid& grid) {
  return cells_text(cell_counts(grid));
}

/// The plane of two axes through a cell, on equal pixels: at most `most_pixels` along each axis.
[[nodiscard]] Raster raster_through(const Grid& grid, std::array<int, 2> axes, Index3 cell,
                                    Index most_pixels,
                                    const std::function<double(const Index3&)>& value);

/// Along each axis of a map in a report.
inline constexpr Index most_map_pixels = 256;

}  // namespace mhdbench
