#pragma once

#include <array>
#include <limits>
#include <vector>

#include "solvers/mesh/field.hpp"

namespace mhdbench {

/// How one variable of a field goes on past a boundary.
struct GhostRule {
  /// GLM's `psi` is a flux of the normal field, and so is odd where that field is even.
  enum class Kind { scalar, velocity, magnetic, psi };
  Kind kind = Kind::scalar;
  int component = 0;       ///< The axis that a vector's component points along.
  bool staggered = false;  ///< It lies on the lower face along `component`.
  /// For the rise from a cell's mean to one of its faces along `face_axis`. It is zero past an
  /// outflow boundary on that axis, and past a wall the image of the variable `opposite_face`.
  int face_axis = -1;
  int opposite_face = 0;
};

/// Rules for the eight variables of a state, primitive or conserved.
[[nodiscard]] std::vector<GhostRule> state_rules(int staggered_axes);

/// [axis][side]: whether field lines cross that wall. A wall is a rigid perfect conductor, so its
/// tangential electric field vanishes. Where no field crosses it, the normal components of v and B
/// change sign and gas slips along it. Where field does, all of v changes sign and B does not.
using ThreadedWalls = std::array<std::array<bool, 2>, 3>;

/// The variables from `first` up to, but without, `end`.
struct VariableRange {
  int first = 0;
  int end = std::numeric_limits<int>::max();

  [[nodiscard]] bool holds(int variable) const { return variable >= first && variable < end; }
};

/// The block's cells and the ghosts of its fixed boundaries.
[[nodiscard]] Box with_fixed_ghosts(const Block& block);

/// Fills the ghost cells of fields, from neighbouring blocks and from the boundaries.
class GhostFiller {
 public:
  GhostFiller(const Block& block, std::vector<GhostRule> rules, const ThreadedWalls& threaded = {});

  /// From now on fixed boundaries get what `field` holds there. Until then they are left alone.
  void remember_fixed(Field& field);

  /// All ghosts, corners included.
  void fill(Field& field, const VariableRange& variables = {});
  /// The ghosts along one axis, across the whole of the other two.
  void fill(Field& field, int axis);

  /// The steps of a fill. The exchanges of the cut axes may come in any order that all blocks
  /// share, and the boundaries then in the order of the axes.
  void start_exchange(Field& field, int axis, const VariableRange& variables = {});
  void finish_exchange(Field& field, int axis, const VariableRange& variables = {});
  void fill_boundaries(Field& field, int axis, const VariableRange& variables = {});

  /// The ghosts along x of one row. Each end of a row is a cache miss once a pass has left it, so a
  /// pass that completes whole rows calls this for each, and afterward `finish_row_ends` in place
  /// of the boundaries along x.
  void fill_row_ends(Field& field, Index j, Index k) const;
  void finish_row_ends(Field& field);

 private:
  /// One layer of ghosts of one variable, as a signed copy of another layer.
  struct LayerCopy {
    int variable, source_variable;
    Index layer, source_layer;
    double sign;
    Index shift;  ///< Along x.
  };

  void plan_copies(int axis, int side, bool threaded);
  void copy_along_x(Field& field, const VariableRange& variables, const Box& skipped = {}) const;
  void copy_row_ends(const Rows& rows, const VariableRange& variables) const;
  void copy_across(Field& field, int axis, const VariableRange& variables) const;
  void fill_along(Field& field, int axis, const VariableRange& variables);
  void restore_fixed(Field& field, int axis, int side, const VariableRange& variables);
  /// The ghosts that share a staggered face with the box; none if the field has no such faces.
  [[nodiscard]] Box ghosts_at_faces(int axis, int side) const;
  [[nodiscard]] Box slab(int axis, Index first_layer) const;
  [[nodiscard]] Box ghost_slab(int axis, int side) const;

  const Block& block_;
  std::vector<GhostRule> rules_;
  std::array<std::vector<LayerCopy>, 3> copies_;
  std::array<std::array<std::vector<double>, 2>, 3> fixed_;
  /// Of `ghosts_at_faces`: the energy of the normal field that each had at first.
  std::array<std::array<std::vector<double>, 2>, 3> normal_energy_;
  std::array<std::vector<double>, 2> outgoing_, incoming_;
};

}  // namespace mhdbench
