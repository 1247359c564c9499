#pragma once

#include "solvers/mesh/field.hpp"
#include "solvers/physics/simd.hpp"

/// The state is a field of the conserved variables, in which the normal field along the first
/// `staggered_axes` axes (0, 2 or 3) lies on faces.
namespace mhdbench {

/// Reads the cells of one row, with the field at the cell's centre.
class CellReader {
 public:
  CellReader(const Field& state, int staggered_axes, Index j, Index k)
      : rows_(state.rows(j, k).conserved()),
        // An unstaggered component is the mean of itself and itself, which needs no branch.
        upper_bx_(rows_.bx + (staggered_axes > 0 ? state.stride(0) : 0)),
        upper_by_(rows_.by + (staggered_axes > 1 ? state.stride(1) : 0)),
        upper_bz_(rows_.bz + (staggered_axes > 2 ? state.stride(2) : 0)) {}

  /// For a row whose upper faces lie elsewhere.
  CellReader(const ConstRows& rows, const std::array<const double*, 3>& upper_faces)
      : rows_(rows.conserved()),
        upper_bx_(upper_faces[0]),
        upper_by_(upper_faces[1]),
        upper_bz_(upper_faces[2]) {}

  template <class Real = Batch>
  [[nodiscard]] MHDBENCH_INLINE Conserved<Real> at(Index i) const {
    Conserved<Real> cell = load<Real>(rows_, i);
    cell.bx = 0.5 * (cell.bx + load<Real>(upper_bx_, i));
    cell.by = 0.5 * (cell.by + load<Real>(upper_by_, i));
    cell.bz = 0.5 * (cell.bz + load<Real>(upper_bz_, i));
    return cell;
  }

 private:
  Conserved<const double*> rows_;
  const double *upper_bx_, *upper_by_, *upper_bz_;
};

[[nodiscard]] inline Conserved<double> cell_at(const Field& state, int staggered_axes,
                                               const Index3& cell) {
  return CellReader(state, staggered_axes, cell[1], cell[2]).at<double>(cell[0]);
}

}  // namespace mhdbench
