#pragma once

#include "solvers/divergence/emf.hpp"
#include "solvers/engine/point_values/filters.hpp"
#include "solvers/flux/flux.hpp"
#include "solvers/mesh/field.hpp"
#include "solvers/mesh/state_layout.hpp"
#include "solvers/reconstruct/reconstruction.hpp"

namespace mhdbench {

class GhostFiller;
class JumpDetector;
class Probe;
class Sources;
struct Workspace;

/// What all stages of an unsplit method share.
struct Discretisation {
  const Block& block;
  Gas gas;
  StateLayout layout;
  RowFlux flux;
  RowFlux first_order_flux;  ///< For the fallback.
  bool flux_may_fall_back = false;
  bool flux_takes_garbage = false;
  bool flux_reads_compression = false;
  EmfInfo emf = {};       ///< Empty without constrained transport.
  bool filtered = false;  ///< Fluxes and EMFs are point values, which pass through the filter D.
  /// Keep the pressure, not the energy, where the faces' field replaces the one that fluxes give.
  bool corrects_energy = false;
  double glm_damping = 0;
  bool fallback = true;
  Probe* probe = nullptr;

  [[nodiscard]] bool has_upwind_emf() const { return static_cast<bool>(emf.weigh); }
};

/// How many cells each kind of work reads past its own place, with a reconstruction of that radius.
struct StencilRadii {
  StencilRadii(const Discretisation& method, int radius)
      : faces(std::max(radius, method.flux_reads_compression ? 1 : 0)),
        emfs(method.has_upwind_emf() ? radius : static_cast<int>(method.emf.reads.next_faces)),
        filters(method.filtered ? filter_radius : 0),
        along(filters + (method.emf.reads.next_faces ? 1 : 0)),
        across(method.layout.staggered_axes == 0
                   ? 0
                   : 1 + filters + (method.has_upwind_emf() ? radius : 0)),
        fluxes_across(method.has_upwind_emf() ? 0 : across),
        halo(std::max({1 + along + radius, across,
                       fluxes_across + (method.flux_reads_compression ? 1 : 0)})) {}

  Index faces, emfs, filters;
  /// The faces that a tile needs past its own, along their normal and across it.
  Index along, across;
  Index fluxes_across;  ///< Those of them whose flux it needs.
  Index halo;           ///< The cells that it reads past its own.
};

/// One pass over the grid: out = base + weight (in - base) - dt div F(in) + dt S(in).
struct Stage {
  const Field& in;
  const Field& base;
  Field& out;
  double weight = 0;
  double dt = 0;
  const Reconstruction& reconstruction;
  double fastest_speed = 0;                ///< Of any wave on the grid.
  double cleaning_speed = 0;               ///< GLM's.
  bool is_last = false;                    ///< Its wave speeds set the next time step.
  const JumpDetector* detector = nullptr;  ///< Of `in`, for a filtered method.
  const Sources* sources = nullptr;        ///< Evaluated on `in`; null if there are none.
  const GhostFiller* row_ends = nullptr;   ///< If set, it fills the ends of each finished row.
  /// If set, it is shown the fluxes and EMFs around each row of a tile, from many threads at once.
  std::function<void(const Workspace&, const Index3& row, const Span&)> observer = {};

  /// The state whose first-order fluxes make the stage a convex sum of first-order steps.
  [[nodiscard]] const Field& safe() const { return weight == 0 ? base : in; }
};

}  // namespace mhdbench
