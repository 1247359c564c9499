// A uniform grid in one or two dimensions, stored with ghost cells, x fastest.
#pragma once

#include <array>
#include <vector>

#include "state.hpp"

namespace outside_code {

/// A wall is `slipping` or, where the field crosses it, `tied`.
enum class Boundary { periodic, outflow, slipping, tied };

struct Axis {
  int cells = 1;
  double lower = 0;
  double width = 1;  ///< Of a cell.
  std::array<Boundary, 2> sides{};
  int shift = 0;  ///< Cells along x by which a periodic y is moved.
};

/// The cells from (i_begin, j_begin) up to but not including (i_end, j_end).
struct Block {
  int i_begin, i_end, j_begin, j_end;

  [[nodiscard]] Block widened(int axis, int below, int above) const {
    return axis == 0 ? Block{i_begin - below, i_end + above, j_begin, j_end}
                     : Block{i_begin, i_end, j_begin - below, j_end + above};
  }
};

struct Grid {
  static constexpr int ghost_layers = 3;
  int dimensions = 1;
  std::array<Axis, 2> axes;

  [[nodiscard]] int margin(int axis) const { return axis < dimensions ? ghost_layers : 0; }
  [[nodiscard]] int step(int axis) const { return axis == 0 ? 1 : axes[0].cells + 2 * margin(0); }
  [[nodiscard]] int size() const { return step(1) * (axes[1].cells + 2 * margin(1)); }
  [[nodiscard]] int at(int i, int j) const { return i + margin(0) + (j + margin(1)) * step(1); }
  [[nodiscard]] Block interior() const { return {0, axes[0].cells, 0, axes[1].cells}; }
  /// A face is stored with the cell above it.
  [[nodiscard]] Block faces(int axis) const { return interior().widened(axis, 0, 1); }

  /// Inlining the whole action keeps its states in registers.
  template <class Action>
  [[gnu::flatten]] void for_each(const Block& block, Action action) const {
    for (int j = block.j_begin; j < block.j_end; ++j) {
      const int end = at(block.i_end, j);
      for (int cell = at(block.i_begin, j); cell < end; ++cell) action(cell);
    }
  }
};

/// A place outside the box, the one inside that it copies, and the boundaries between them.
struct Ghost {
  int target, source;
  std::array<Boundary, 2> crossed;
};

std::vector<Ghost> ghost_cells(const Grid& grid);

/// The faces normal to an axis in the first ghost layer beside the box.
std::vector<Ghost> ghost_faces(const Grid& grid, int axis);

/// The state of a ghost cell, from that of its source.
template <class Real>
Primitive<Real> mirrored(Primitive<Real> w, const Ghost& ghost) {
  for (int axis = 0; axis < 2; ++axis) {
    if (ghost.crossed[axis] == Boundary::slipping) {
      (axis == 0 || planted(Fault::y_wall_reverses_vx) ? w.vx : w.vy) *= -1;
      (axis == 0 ? w.bx : w.by) *= -1;
    } else if (ghost.crossed[axis] == Boundary::tied) {
      w = {w.rho, -w.vx, -w.vy, -w.vz, w.p, w.bx, w.by, w.bz, -w.psi};
    }
  }
  return w;
}

}  // namespace outside_code
