#pragma once

#include <span>
#include <string_view>

#include "solvers/flux/flux.hpp"
#include "solvers/mesh/block.hpp"
#include "solvers/mesh/rows.hpp"

namespace mhdbench {

/// The parts of a pass over the grid, in the order in which each feeds the next.
enum class Phase { reconstruction, flux, emf, update };

struct ProbedRow {
  Phase phase = Phase::update;
  /// The normal of the faces, whose variables are named with it as x; or the edges' direction.
  int axis = 0;
  std::string_view side;  ///< "left" or "right" for a reconstructed state, else empty.
  std::string_view variable;
  Index3 first = {};  ///< Global index of the first cell, whose lower face or edge is meant.
  std::span<const double> values;
};

/// Watches a run, for traces. The phases of a pass arrive interleaved, row by row.
class Probe {
 public:
  virtual ~Probe() = default;
  /// A Runge-Kutta stage or a directional sweep begins.
  virtual void begin_pass() = 0;
  virtual void record(const ProbedRow& row) = 0;
};

/// Shows the states and fluxes of a row of faces; `first` is the local index of its first face.
void probe_faces(Probe& probe, const Block& block, int axis, const Index3& first,
                 const FaceRow& faces);

/// Shows `count` updated cells from `first` on; `rows` are indexed by local cell.
void probe_cells(Probe& probe, const Block& block, const Index3& first, Index count,
                 const ConstRows& rows);

}  // namespace mhdbench
