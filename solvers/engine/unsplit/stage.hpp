#pragma once

#include "solvers/divergence/emf.hpp"
#include "solvers/flux/flux.hpp"
#include "solvers/mesh/field.hpp"
#include "solvers/reconstruct/reconstruction.hpp"

namespace mhdbench {

class Probe;

/// What all stages of an unsplit method share.
struct Discretisation {
  const Block& block;
  Gas gas;
  int variables = variable_count;  ///< Those of the gas, then any passive scalars.
  RowFlux flux;
  bool flux_may_fall_back = false;
  bool flux_takes_garbage = false;
  int staggered_axes = 0;
  EmfInfo emf = {};  ///< Empty without constrained transport.
  /// Keep the pressure, not the energy, where the faces' field replaces the one that fluxes give.
  bool corrects_energy = false;
  bool fallback = true;
  Probe* probe = nullptr;

  /// How many faces past its own four an edge's EMF reads along their normals.
  [[nodiscard]] Index emf_radius() const { return emf.reads.next_faces ? 1 : 0; }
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
