#include "solvers/mesh/ghosts.hpp"

#include <algorithm>
#include <utility>

#include "solvers/mesh/tiles.hpp"

namespace mhdbench {
namespace {

Index floor_division(Index a, Index b) { return a >= 0 ? a / b : -((b - 1 - a) / b); }

double mirror_sign(const GhostRule& rule, int axis, bool threaded) {
  if (rule.kind == GhostRule::Kind::scalar) return 1;
  if (rule.kind == GhostRule::Kind::psi) return threaded ? -1 : 1;
  if (threaded) return rule.kind == GhostRule::Kind::velocity ? -1 : 1;
  return rule.component == axis ? -1 : 1;
}

/// Calls `visit(variable, first cell, values)` for each row of a box, in the order of storage.
template <class Visit>
void for_each_row(Field& field, const Box& box, const VariableRange& variables, Visit visit) {
  const int end = std::min(variables.end, field.variables());
  for (Index k = box.begin[2]; k < box.end[2]; ++k) {
    for (Index j = box.begin[1]; j < box.end[1]; ++j) {
      const Rows rows = field.rows(j, k).from_cell(box.begin[0]);
      for (int variable = variables.first; variable < end; ++variable) {
        visit(variable, Index3{box.begin[0], j, k}, rows[variable]);
      }
    }
  }
}

void pack(Field& field, const Box& box, const VariableRange& variables,
          std::vector<double>& buffer) {
  buffer.resize(box.count() * (std::min(variables.end, field.variables()) - variables.first));
  double* next = buffer.data();
  for_each_row(field, box, variables, [&](int, const Index3&, const double* row) {
    for (Index i = 0; i < box.size(0); ++i) *next++ = row[i];
  });
}

double normal_field_energy(const Field& state, int axis, const Index3& cell) {
  const double centred =
      0.5 * (state.at(field_slot + axis, cell) + state.at(field_slot + axis, moved(cell, axis, 1)));
  return 0.5 * centred * centred;
}

}  // namespace

std::vector<GhostRule> state_rules(int staggered_axes) {
  std::vector<GhostRule> rules(variable_count);
  for (int axis = 0; axis < 3; ++axis) {
    rules[momentum_slot + axis] = {GhostRule::Kind::velocity, axis};
    rules[field_slot + axis] = {GhostRule::Kind::magnetic, axis, axis < staggered_axes};
  }
  return rules;
}

Box with_fixed_ghosts(const Block& block) {
  Box box = block.interior();
  for (int axis = 0; axis < block.dimensions(); ++axis) {
    if (block.has_boundary(axis, 0, Boundary::fixed)) box.begin[axis] -= block.ghosts(axis);
    if (block.has_boundary(axis, 1, Boundary::fixed)) box.end[axis] += block.ghosts(axis);
  }
  return box;
}

GhostFiller::GhostFiller(const Block& block, std::vector<GhostRule> rules,
                         const ThreadedWalls& threaded)
    : block_(block), rules_(std::move(rules)) {
  for (int axis = 0; axis < block.dimensions(); ++axis) {
    for (const int side : {0, 1}) {
      const bool from_neighbour =
          !block.at_grid_end(axis, side) ||
          (block.is_cut(axis) && block.has_boundary(axis, side, Boundary::periodic));
      if (!from_neighbour && !block.has_boundary(axis, side, Boundary::fixed)) {
        plan_copies(axis, side, threaded[axis][side]);
      }
    }
    // Inner layers first: in a block thinner than its ghosts, a mirror shows the far side's ghosts.
    const auto depth = [&](const LayerCopy& copy) {
      return copy.layer < 0 ? -1 - copy.layer : copy.layer - block.cells(axis);
    };
    std::stable_sort(copies_[axis].begin(), copies_[axis].end(),
                     [&](const LayerCopy& a, const LayerCopy& b) { return depth(a) < depth(b); });
  }
}

void GhostFiller::plan_copies(int axis, int side, bool threaded) {
  const Boundary kind = block_.boundaries().sides[axis][side];
  const Index cells = block_.cells(axis);
  const Box ghosts = ghost_slab(axis, side);
  for (int variable = 0; variable < static_cast<int>(rules_.size()); ++variable) {
    const GhostRule& rule = rules_[variable];
    const bool on_faces = rule.staggered && rule.component == axis;
    const Index last = on_faces ? cells : cells - 1;
    for (Index layer = ghosts.begin[axis]; layer < ghosts.end[axis]; ++layer) {
      // The method itself advances the face on the boundary.
      if (layer == last && kind != Boundary::periodic) continue;
      LayerCopy copy = {variable, variable, layer, std::clamp<Index>(layer, 0, last), 1, 0};
      if (kind == Boundary::periodic || kind == Boundary::shifted) {
        const Index periods = floor_division(layer, cells);
        copy.source_layer = layer - periods * cells;
        if (kind == Boundary::shifted) copy.shift = periods * block_.shift(axis);
      } else if (kind == Boundary::reflecting) {
        copy.source_layer = (side == 0 ? 0 : 2 * cells) - layer - (on_faces ? 0 : 1);
        copy.sign = mirror_sign(rule, axis, threaded);
        if (rule.face_axis == axis) copy.source_variable = rule.opposite_face;
      } else if (rule.face_axis == axis) {
        copy.sign = 0;
      } else if (on_faces && (layer - copy.source_layer) % 2 != 0) {
        // Ghost faces alternate between the last cell's two, so that each ghost has its field.
        copy.source_layer += side == 0 ? 1 : -1;
      }
      copies_[axis].push_back(copy);
    }
  }
}

Box GhostFiller::slab(int axis, Index first_layer) const {
  Box box = block_.with_ghosts();
  box.begin[axis] = first_layer;
  box.end[axis] = first_layer + block_.ghosts(axis);
  return box;
}

Box GhostFiller::ghost_slab(int axis, int side) const {
  return slab(axis, side == 0 ? -block_.ghosts(axis) : block_.cells(axis));
}

Box GhostFiller::ghosts_at_faces(int axis, int side) const {
  if (std::ssize(rules_) < variable_count || !rules_[field_slot + axis].staggered) return {};
  Box box = slab(axis, side == 0 ? -1 : block_.cells(axis));
  box.end[axis] = box.begin[axis] + 1;
  return box;
}

void GhostFiller::remember_fixed(Field& field) {
  fixed_ = normal_energy_ = {};
  fill(field);
  for (int axis = 0; axis < block_.dimensions(); ++axis) {
    for (const int side : {0, 1}) {
      if (block_.has_boundary(axis, side, Boundary::fixed)) {
        pack(field, ghost_slab(axis, side), {}, fixed_[axis][side]);
        for_each_cell(ghosts_at_faces(axis, side), [&](const Index3& ghost) {
          normal_energy_[axis][side].push_back(normal_field_energy(field, axis, ghost));
        });
      }
    }
  }
}

void GhostFiller::fill(Field& field, const VariableRange& variables) {
  for (int axis = 0; axis < block_.dimensions(); ++axis) fill_along(field, axis, variables);
}

void GhostFiller::fill(Field& field, int axis) { fill_along(field, axis, {}); }

void GhostFiller::fill_along(Field& field, int axis, const VariableRange& variables) {
  if (block_.is_cut(axis)) {
    start_exchange(field, axis, variables);
    finish_exchange(field, axis, variables);
  }
  fill_boundaries(field, axis, variables);
}

void GhostFiller::fill_boundaries(Field& field, int axis, const VariableRange& variables) {
  for (const int side : {0, 1}) {
    if (!fixed_[axis][side].empty()) restore_fixed(field, axis, side, variables);
  }
  if (copies_[axis].empty()) return;
  if (axis == 0) {
    copy_along_x(field, variables);
  } else {
    copy_across(field, axis, variables);
  }
}

void GhostFiller::fill_row_ends(Field& field, Index j, Index k) const {
  copy_row_ends(field.rows(j, k), {});
}

void GhostFiller::finish_row_ends(Field& field) {
  // A mirror may show the ghosts of a fixed side, and those are restored only now.
  if (!fixed_[0][0].empty() || !fixed_[0][1].empty()) return fill_boundaries(field, 0);
  if (!copies_[0].empty()) copy_along_x(field, {}, block_.interior());
}

void GhostFiller::copy_row_ends(const Rows& rows, const VariableRange& variables) const {
  for (const LayerCopy& copy : copies_[0]) {
    if (!variables.holds(copy.variable)) continue;
    rows[copy.variable][copy.layer] = copy.sign * rows[copy.source_variable][copy.source_layer];
  }
}

void GhostFiller::copy_along_x(Field& field, const VariableRange& variables,
                               const Box& skipped) const {
  const int end = std::min(variables.end, field.variables());
  constexpr Index rows_ahead = 4;  // Each end of each row is a cache miss.
  const Box all = block_.with_ghosts();
  in_parallel(block_, all.size(2), [&](Index plane, int) {
    for (Index j = all.begin[1]; j < all.end[1]; ++j) {
      if (skipped.holds({0, j, all.begin[2] + plane})) continue;
      const Rows later = field.rows(std::min(j + rows_ahead, all.end[1] - 1), all.begin[2] + plane);
      for (int variable = variables.first; variable < end; ++variable) {
        for (const Index i : {all.begin[0], Index{0}, block_.cells(0) - 1, all.end[0] - 1}) {
          __builtin_prefetch(later[variable] + i);
        }
      }
      copy_row_ends(field.rows(j, all.begin[2] + plane), variables);
    }
  });
}

void GhostFiller::copy_across(Field& field, int axis, const VariableRange& variables) const {
  const Box all = block_.with_ghosts();
  const int other = 3 - axis;
  const Index first = all.begin[0];
  const Index last = all.end[0] - 1;
  in_parallel(block_, all.size(other), [&](Index item, int) {
    const auto rows = [&](Index layer) {
      const Index across = all.begin[other] + item;
      return axis == 1 ? field.rows(layer, across) : field.rows(across, layer);
    };
    for (const LayerCopy& copy : copies_[axis]) {
      if (!variables.holds(copy.variable)) continue;
      double* const target = rows(copy.layer)[copy.variable];
      const double* const source = rows(copy.source_layer)[copy.source_variable];
      const double sign = copy.sign;
      if (copy.shift == 0) {
        for (Index i = first; i <= last; ++i) target[i] = sign * source[i];
      } else {
        for (Index i = first; i <= last; ++i) {
          target[i] = source[std::clamp(i + copy.shift, first, last)];
        }
      }
    }
  });
}

void GhostFiller::start_exchange(Field& field, int axis, const VariableRange& variables) {
  // Whole layers along the last axis travel from field to field, padding and all.
  const bool is_contiguous = axis > 0 && axis == block_.dimensions() - 1 && variables.first == 0 &&
                             variables.end >= field.variables();
  const auto memory_of = [&](const Box& layers) {
    double* const first = field.rows(layers.begin[1], layers.begin[2])[0] + block_.row_begin();
    return std::span(first, layers.size(axis) * field.stride(axis));
  };
  std::array<std::span<const double>, 2> outgoing;
  std::array<std::span<double>, 2> incoming;
  for (const int side : {0, 1}) {
    if (!block_.at_grid_end(axis, side) || block_.has_boundary(axis, side, Boundary::periodic)) {
      const Index first_layer = side == 0 ? 0 : block_.cells(axis) - block_.ghosts(axis);
      if (is_contiguous) {
        outgoing[side] = memory_of(slab(axis, first_layer));
        incoming[side] = memory_of(ghost_slab(axis, side));
        continue;
      }
      pack(field, slab(axis, first_layer), variables, outgoing_[side]);
      incoming_[side].resize(outgoing_[side].size());
      outgoing[side] = outgoing_[side];
      incoming[side] = incoming_[side];
    }
  }
  block_.communicator()->start_exchange(axis, outgoing, incoming);
}

void GhostFiller::finish_exchange(Field& field, int axis, const VariableRange& variables) {
  block_.communicator()->finish_exchange();
  for (const int side : {0, 1}) {
    if (incoming_[side].empty()) continue;
    const Box box = ghost_slab(axis, side);
    const double* next = incoming_[side].data();
    for_each_row(field, box, variables, [&](int, const Index3&, double* row) {
      for (Index i = 0; i < box.size(0); ++i) row[i] = *next++;
    });
    incoming_[side].clear();
  }
}

void GhostFiller::restore_fixed(Field& field, int axis, int side, const VariableRange& variables) {
  const Box box = ghost_slab(axis, side);
  const double* next = fixed_[axis][side].data();
  for_each_row(field, box, {}, [&](int variable, const Index3& first, double* row) {
    const bool on_faces = rules_[variable].staggered && rules_[variable].component == axis;
    for (Index i = 0; i < box.size(0); ++i, ++next) {
      const bool boundary_face = on_faces && moved(first, 0, i)[axis] == block_.cells(axis);
      if (!boundary_face && variables.holds(variable)) row[i] = *next;
    }
  });
  if (!variables.holds(energy_slot)) return;
  // The method moves the face on the boundary. The ghost beside it keeps its pressure all the same.
  const double* initial = normal_energy_[axis][side].data();
  for_each_cell(ghosts_at_faces(axis, side), [&](const Index3& ghost) {
    field.at(energy_slot, ghost) += normal_field_energy(field, axis, ghost) - *initial++;
  });
}

}  // namespace mhdbench
