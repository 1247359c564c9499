#pragma once

#include <vector>

#include "solvers/mesh/ghosts.hpp"
#include "solvers/reconstruct/stencil.hpp"

namespace mhdbench {

/// Along each axis, the primitive variables at each cell's two faces, for a method that keeps them.
/// They are held as rises from the cell's mean, so they follow a forcing that changes only the
/// mean.
class StoredFaceStates {
 public:
  /// All flat.
  StoredFaceStates(const Block& block, const ThreadedWalls& threaded);

  [[nodiscard]] Field& field(int axis) { return fields_[axis]; }

  /// The face values along `axis` of a row of cells, with the grid's own names for components.
  [[nodiscard]] FaceValues<Rows> rows(int axis, Index j, Index k) {
    const Rows both = fields_[axis].rows(j, k);
    return {both, both.from_variable(variable_count)};
  }

  void fill_ghosts();
  /// The same in two steps: one for each row as it is completed, and one after the last.
  void fill_row_ends(Index j, Index k);
  void finish_ghosts();

 private:
  const Block& block_;
  std::vector<Field> fields_;
  std::vector<GhostFiller> fillers_;
};

}  // namespace mhdbench
