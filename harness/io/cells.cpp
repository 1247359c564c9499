#include "harness/io/cells.hpp"

namespace mhdbench {
namespace {

/// The cell under each of some equal pixels along an axis.
std::vector<Index> cells_under_pixels(const Grid& grid, int axis, Index most_pixels) {
  const Index pixels =
      grid.stretch[axis] != 0 ? most_pixels : std::min(grid.cells[axis], most_pixels);
  std::vector<Index> cells;
  for (Index pixel = 0, cell = 0; pixel < pixels; ++pixel) {
    const double x =
        grid.lower[axis] + (grid.upper[axis] - grid.lower[axis]) * (pixel + 0.5) / pixels;
    while (cell + 1 < grid.cells[axis] && grid.face(axis, cell + 1) < x) ++cell;
    cells.push_back(cell);
  }
  return cells;
}

}  // namespace

Raster raster_through(const Grid& grid, std::array<int, 2> axes, Index3 cell, Index most_pixels,
                      const std::function<double(const Index3&)>& value) {
  const auto [across, up] = axes;
  const std::vector<Index> columns = cells_under_pixels(grid, across, most_pixels);
  const std::vector<Index> rows = cells_under_pixels(grid, up, most_pixels);
  Raster raster = {static_cast<int>(columns.size()),
                   static_cast<int>(rows.size()),
                   {grid.lower[across], grid.upper[across]},
                   {grid.lower[up], grid.upper[up]}};
  for (const Index row : rows) {
    cell[up] = row;
    for (const Index column : columns) {
      cell[across] = column;
      raster.values.push_back(value(cell));
    }
  }
  return raster;
}

}  // namespace mhdbench
