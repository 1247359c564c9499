#include "grid.hpp"

#include <algorithm>

namespace outside_code {
namespace {

struct Image {
  int index;
  Boundary crossed = Boundary::outflow;
  int shift = 0;
};

/// The place inside the box that stands for an index. `last` is the greatest index inside.
Image image(const Axis& axis, int index, int last) {
  if (index >= 0 && index <= last) return {index};
  const bool below = index < 0;
  const Boundary side = axis.sides[below ? 0 : 1];
  if (side == Boundary::outflow)
    return {below || planted(Fault::upper_outflow_wraps) ? 0 : last, side};
  if (side == Boundary::periodic) {
    if (planted(Fault::periodic_ghosts_off_by_one) && !below) ++index;
    const int inside = (index % axis.cells + axis.cells) % axis.cells;
    return {inside, side, (index - inside) / axis.cells * axis.shift};
  }
  const int skipped = planted(Fault::wall_ghosts_off_by_one) ? 1 : 0;
  const int reflected = below ? -1 - index + skipped : 2 * last + 1 - index - skipped;
  return {std::clamp(reflected, 0, last), side};
}

std::vector<Ghost> ghosts_between(const Grid& grid, const Block& inner, const Block& outer) {
  std::vector<Ghost> ghosts;
  for (int j = outer.j_begin; j < outer.j_end; ++j) {
    const Image y = image(grid.axes[1], j, inner.j_end - 1);
    for (int i = outer.i_begin; i < outer.i_end; ++i) {
      const bool clamped = planted(Fault::corner_ghosts_not_wrapped) && y.index != j;
      const int column = clamped ? std::clamp(i, 0, inner.i_end - 1) : i;
      const Image x = image(grid.axes[0], column + y.shift, inner.i_end - 1);
      if (x.index == i && y.index == j) continue;
      ghosts.push_back({grid.at(i, j), grid.at(x.index, y.index), {x.crossed, y.crossed}});
    }
  }
  return ghosts;
}

}  // namespace

std::vector<Ghost> ghost_cells(const Grid& grid) {
  Block all = grid.interior();
  for (int axis = 0; axis < 2; ++axis)
    all = all.widened(axis, grid.margin(axis), grid.margin(axis));
  return ghosts_between(grid, grid.interior(), all);
}

std::vector<Ghost> ghost_faces(const Grid& grid, int axis) {
  return ghosts_between(grid, grid.faces(axis), grid.faces(axis).widened(1 - axis, 1, 1));
}

}  // namespace outside_code
