#include "solvers/engine/unsplit/stored_face_states.hpp"

namespace mhdbench {

StoredFaceStates::StoredFaceStates(const Block& block, const ThreadedWalls& threaded)
    : block_(block) {
  constexpr int both_faces = 2 * variable_count;
  for (int axis = 0; axis < block.dimensions(); ++axis) {
    std::vector<GhostRule> rules(both_faces);
    for (int slot = 0; slot < both_faces; ++slot) {
      rules[slot] = state_rules(0)[slot % variable_count];
      rules[slot].face_axis = axis;
      rules[slot].opposite_face = (slot + variable_count) % both_faces;
    }
    fields_.emplace_back(block, both_faces);
    fillers_.emplace_back(block, rules, threaded).remember_fixed(fields_.back());
  }
}

void StoredFaceStates::fill_ghosts() {
  for (std::size_t axis = 0; axis < fields_.size(); ++axis) fillers_[axis].fill(fields_[axis]);
}

void StoredFaceStates::fill_row_ends(Index j, Index k) {
  for (std::size_t n = 0; n < fields_.size(); ++n) fillers_[n].fill_row_ends(fields_[n], j, k);
}

void StoredFaceStates::finish_ghosts() {
  if (block_.is_cut(0)) return fill_ghosts();
  for (std::size_t n = 0; n < fields_.size(); ++n) {
    fillers_[n].finish_row_ends(fields_[n]);
    for (int axis = 1; axis < block_.dimensions(); ++axis) fillers_[n].fill(fields_[n], axis);
  }
}

}  // namespace mhdbench
