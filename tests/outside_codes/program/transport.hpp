// Constrained transport in two dimensions: the face fields change by the curl of Ez at corners.
#pragma once

#include "files.hpp"
#include "options.hpp"

namespace outside_code {

/// Ez at the lower left corner of each cell: the mean of four faces (Balsara and Spicer 1999),
/// with `contact` corrected by gradients from upwind (Gardiner and Stone 2005, eq. 50).
template <class Real>
void find_corner_emf(const Grid& grid, Emf kind, const std::vector<Primitive<Real>>& cells,
                     const std::array<std::vector<Conserved<Real>>, 2>& fluxes,
                     std::vector<Real>& emf) {
  const int row = grid.step(1);
  const auto on_face = [&](int axis, int face) {
    return axis == 0 ? -fluxes[0][face].by : fluxes[1][face].bx;
  };
  // Ez on the next face of the other axis, less that at the centre, in the cell upwind of a face.
  const auto correction = [&](int axis, int face, int towards_corner) {
    const auto rise = [&](int cell) {
      const auto& w = cells[cell];
      return on_face(1 - axis, cell + towards_corner) - (w.vy * w.bx - w.vx * w.by);
    };
    const Real flow = fluxes[axis][face].mass;
    const int below = face - grid.step(axis);
    if (flow == 0) return (rise(below) + rise(face)) / 2;
    return rise(flow > 0 ? below : face);
  };
  grid.for_each(grid.faces(0).widened(1, 0, 1), [&](int corner) {
    const int left = planted(Fault::lopsided_emf) ? corner : corner - 1;
    Real sum =
        (on_face(0, corner) + on_face(0, corner - row)) + (on_face(1, corner) + on_face(1, left));
    if (kind == Emf::contact) {
      sum += (correction(0, corner, 0) + correction(0, corner - row, row)) +
             (correction(1, corner, 0) + correction(1, corner - 1, 1));
    }
    if (planted(Fault::weak_emf)) sum *= Real(0.97);
    emf[corner] = sum / 4;
  });
}

template <class Real>
void find_face_rates(const Grid& grid, const std::vector<Real>& emf, FaceFields<Real>& rates) {
  for (int axis = 0; axis < 2; ++axis) {
    const int next = grid.step(1 - axis);
    const Real scale = Real((axis == 0 ? -1 : 1) / grid.axes[1 - axis].width);
    grid.for_each(grid.faces(axis),
                  [&](int face) { rates[axis][face] = scale * (emf[face + next] - emf[face]); });
  }
}

}  // namespace outside_code
