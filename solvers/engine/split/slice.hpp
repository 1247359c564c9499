#pragma once

#include <cassert>
#include <functional>
#include <vector>

#include "solvers/engine/probe.hpp"
#include "solvers/flux/flux.hpp"
#include "solvers/mesh/field.hpp"
#include "solvers/physics/simd.hpp"

/// A sweep along one axis is a chain of passes. Each turns the rows of earlier passes into rows of
/// its own, with the sweep's axis called x. Rows always run along the grid's x, so a neighbour is
/// the next element in a sweep along x, and another row in a sweep along y or z: `Slice` hides
/// which.
namespace mhdbench::split {

struct Slice;

/// The most cells that a tile has along x.
inline constexpr Index strip_cells = 144;

/// With room for ghosts and a last batch. Being a constant, it lets one register address all rows
/// of a pass; being an odd count of cache lines, it spreads them over the cache's sets.
inline constexpr Index strip_pitch = strip_cells + 3 * row_alignment;

struct RowPass {
  int rows = 0;  ///< How many it writes.
  /// It also runs this far past the tile's ends. A face goes with the cell above it.
  Index below = 0, above = 0;
  /// Later passes read only this many of its latest positions.
  Index kept = 1;
  std::function<void(Slice&)> run = {};
};

/// Pass 0 holds the primitive variables of the cells; a method's own passes follow.
inline constexpr int primitive_pass = 0;

/// A method's last pass covers the tile's faces. Its first eight rows are the flux as the cell
/// below sees it. The cell above sees another flux of the field if there is a Powell term.
inline constexpr int field_flux_above_row = variable_count;
inline constexpr int signal_speed_row = field_flux_above_row + 3;
inline constexpr int face_rows = signal_speed_row + 1;

/// Where a pass keeps its rows.
struct PassMemory {
  Index size = 0;  ///< Doubles per position.
  Index below = 0;
  Divisor kept;
  RowMemory memory;
};

/// One pass's work at one place: `count` cells or faces along the grid's x, from `first` on.
struct Slice {
  const Block& block;
  const Field& source;
  const std::vector<PassMemory>& memory;
  Box tile;
  int axis = 0;
  double dt_over_dx = 0;
  Probe* probe = nullptr;

  Index3 first = {};
  Index count = 0;
  Index fallbacks = 0;
  ReadAhead* ahead = nullptr;

  /// A pass's rows, `offset` positions further along the sweep.
  [[nodiscard]] MHDBENCH_INLINE Rows rows(int row_pass, Index offset = 0) const {
    const PassMemory& ring = memory[row_pass];
    const Index position = first[axis] + offset - (tile.begin[axis] - ring.below);
    assert(position >= 0);
    const Index start = axis == 0 ? position : ring.kept.remainder_of(position) * ring.size;
    return {ring.memory.data() + start, strip_pitch};
  }

  /// The conserved variables at the start of the sweep.
  [[nodiscard]] Conserved<const double*> cells(Index offset = 0) const {
    const Index3 cell = moved(first, axis, offset);
    return facing(axis, source.rows(cell[1], cell[2]).from_cell(cell[0]).conserved());
  }

  /// Counts a fallback for each entry that is not 0, but leaves the tile's halo to its owner.
  void count_fallbacks(const double* events);

  /// Shows the probe, if there is one, those of the slice's faces that bound the tile's cells.
  void show(const FaceRow& faces) const;
};

}  // namespace mhdbench::split
