#pragma once

#include "solvers/flux/flux.hpp"
#include "solvers/mesh/field.hpp"
#include "solvers/reconstruct/reconstruction.hpp"

namespace mhdbench {

class Probe;

/// How constrained transport finds the electric field on an edge from the four faces that meet
/// there.
enum class EdgeRule {
  mean,    ///< Balsara and Spicer (1999, J. Comput. Phys. 149, 270).
  upwind,  ///< Gardiner and Stone (2005, J. Comput. Phys. 205, 509), their contact form.
  /// Ustyugov et al. (2009), section 5: the same, with gradients across whole cells.
  upwind_whole_cell,
};

/// What all stages of an unsplit method share.
struct Discretisation {
  const Block& block;
  Gas gas;
  RowFlux flux;
  bool flux_may_fall_back = false;
  bool flux_takes_garbage = false;
  int staggered_axes = 0;
  EdgeRule edge_rule = EdgeRule::upwind;
  /// Keep the pressure, not the energy, where the faces' field replaces the one that fluxes give.
  bool corrects_energy = false;
  bool fallback = true;
  Probe* probe = nullptr;

  /// How many faces past its own four an edge's field reads along their normals.
  [[nodiscard]] Index edge_reach() const {
    return staggered_axes > 0 && edge_rule == EdgeRule::upwind_whole_cell ? 1 : 0;
  }
};

/// One pass over the grid: out = base + weight (in - base) - dt div F(in).
struct Stage {
  const Field& in;
  const Field& base;
  Field& out;
  double weight = 0;
  double dt = 0;
  const Reconstruction& reconstruction;
  double fastest_speed = 0;  ///< Of any wave on the grid.
  bool is_last = false;      ///< Its wave speeds set the next time step.

  /// The state whose first-order fluxes make the stage a convex sum of first-order steps.
  [[nodiscard]] const Field& safe() const { return weight == 0 ? base : in; }
};

}  // namespace mhdbench
