#include "solvers/engine/unsplit/workspace.hpp"

#include <algorithm>

namespace mhdbench {

Workspace::Workspace(const Discretisation& method, const Index3& largest, int radius)
    : spare_slot(method.variables) {
  const Block& block = method.block;
  const int dimensions = block.dimensions();
  const Index length =
      std::min(largest[0] + 2 * row_alignment, block.row_end() - block.row_begin());
  const Index lag = 1 + method.emf_radius();
  const Index height = std::min(largest[1], block.cells(1)) + 2 * (radius + lag);
  const auto ring = [&](Index variables, Index rows, Index planes) {
    return RowRing(variables, length, height,
                   {dimensions > 1 ? rows : 0, dimensions > 2 ? planes : 0});
  };
  const Index stencil = std::max(2 * radius, radius + 1);
  cells = ring(method.variables + 3, stencil, stencil);
  lower_values = ring(method.variables, 0, 0);
  for (int axis = 0; axis < dimensions; ++axis) {
    upper_values[axis] = ring(method.variables, axis == 1 ? 1 : 0, axis == 2 ? 1 : 0);
    fluxes[axis] = ring(method.variables + 1, lag, lag);
  }
  emf = ring(3, 1, 1);
  spare = ring(3, 0, 0);
}

void Workspace::start_at(Index first_cell) {
  for (RowRing* ring : {&cells, &lower_values, &emf, &spare}) ring->start_at(first_cell);
  for (int axis = 0; axis < 3; ++axis) {
    if (fluxes[axis].is_empty()) continue;
    upper_values[axis].start_at(first_cell);
    fluxes[axis].start_at(first_cell);
  }
}

}  // namespace mhdbench
