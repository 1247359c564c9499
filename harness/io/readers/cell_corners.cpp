#include "harness/io/readers/cell_corners.hpp"

namespace mhdbench {

CellCorners CellCorners::of_box(const std::array<std::size_t, 3>& counts) {
  std::vector<std::size_t> offsets = {0};
  std::array<std::size_t, 3> cells = counts;
  std::size_t stride = 1;
  for (int axis = 0; axis < 3; stride *= counts[axis++]) {
    if (counts[axis] < 2) continue;
    --cells[axis];
    const std::size_t known = offsets.size();
    for (std::size_t i = 0; i < known; ++i) offsets.push_back(offsets[i] + stride);
  }
  CellCorners corners;
  for (std::size_t cell = 0; cell < cells[0] * cells[1] * cells[2]; ++cell) {
    const std::size_t row = cell / cells[0];
    const std::size_t first =
        cell % cells[0] + counts[0] * (row % cells[1] + counts[1] * (row / cells[1]));
    for (const std::size_t offset : offsets) corners.points.push_back(first + offset);
    corners.ends.push_back(corners.points.size());
  }
  return corners;
}

std::vector<double> CellCorners::means(const std::vector<double>& at_points) const {
  std::vector<double> values;
  values.reserve(ends.size());
  std::size_t start = 0;
  for (const std::size_t end : ends) {
    double sum = 0;
    for (std::size_t corner = start; corner < end; ++corner) sum += at_points[points[corner]];
    values.push_back(sum / static_cast<double>(end - start));
    start = end;
  }
  return values;
}

}  // namespace mhdbench
