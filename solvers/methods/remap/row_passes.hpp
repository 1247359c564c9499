#pragma once

#include <limits>

#include "solvers/engine/split/slice.hpp"

/// What the passes of a `remap` sweep share.
namespace mhdbench::split {

/// Rows: the effective state at the lower face, that at the upper, and 1 where they were flattened.
inline constexpr int effective_pass = 1;
inline constexpr int flattened_row = 2 * variable_count;

/// Rows: the flux through the moving face, the star state there, and the solver's fallbacks.
inline constexpr int riemann_pass = 2;
inline constexpr int star_row = variable_count;
inline constexpr int linear_answer_row = star_row + 6;
inline constexpr int wave_speed_row = linear_answer_row + 1;

/// Rows: the primitive variables of the moved cell, and its width over that of a fixed cell.
inline constexpr int moved_pass = 3;
inline constexpr int moved_width_row = variable_count;

inline constexpr int remap_pass = 4;

struct RemapSettings {
  Gas gas;
  int iterations = 0;
  double linear_below = 0;
  double viscosity = 0;
  bool bx_terms = true;
  /// Each cell's field is bent by its own bx, not by its faces', which adds -v div B to its change.
  bool powell = false;
  bool fallback = true;
};

/// Marks what cannot be computed. It reaches the updated cells, which then fail or are repaired.
inline constexpr double not_computable = std::numeric_limits<double>::quiet_NaN();

/// Batches that go through the passes together.
inline constexpr Index remap_stretch = 6;

/// The first pass. It interpolates the Riemann `invariants`, or else the primitive variables.
template <bool invariants>
[[gnu::flatten]] void find_effective_states(Slice& slice, RemapSettings settings);

}  // namespace mhdbench::split
