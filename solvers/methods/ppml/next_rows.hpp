#pragma once

#include "solvers/engine/unsplit/workspace.hpp"
#include "solvers/methods/ppml/context.hpp"

/// What the passes of a PPML step ask of memory while they work on a row.
namespace mhdbench {

/// For a pass that takes a whole row through its kernel that many times.
[[nodiscard]] inline ReadAhead next_row(const PpmlContext& context, int times) {
  const Index length = context.block.row_end() - context.block.row_begin();
  return {length, times * context.block.cells(0)};
}

/// Those along all axes, from the cell `first` on.
inline void expect_face_values(const PpmlContext& context, const Index3& first, ReadAhead& ahead) {
  if (!context.block.with_ghosts().holds(1, first[1])) return;
  for (int axis = 0; axis < context.block.dimensions(); ++axis) {
    const Rows rows = rows_at(context.face_values.field(axis), first);
    for (int slot = 0; slot < 2 * variable_count; ++slot) ahead.expect(rows[slot]);
  }
}

/// Both sides of the lower faces of the row after (j, k), and their normal field.
inline void expect_faces(const PpmlContext& context, const Field& state, int axis, Index j, Index k,
                         ReadAhead& ahead) {
  const Index3 next = {context.block.row_begin(), j + 1, k};
  if (!context.block.with_ghosts().holds(1, next[1])) return;
  const Field& faces = context.face_values.field(axis);
  // Along y the row below is in the cache, and that above will be wanted next.
  const ConstRows upper = rows_at(faces, moved(next, 2, axis == 2 ? -1 : 0));
  for (int variable = 0; variable < variable_count; ++variable) {
    ahead.expect(rows_at(faces, next)[variable]);
    ahead.expect(upper[variable_count + variable]);
  }
  ahead.expect(rows_at(state, next)[field_slot + axis]);
}

}  // namespace mhdbench
