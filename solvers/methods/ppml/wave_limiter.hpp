#pragma once

#include <array>

#include "solvers/mesh/span.hpp"
#include "solvers/physics/read_ahead.hpp"
#include "solvers/reconstruct/stencil.hpp"
#include "solvers/state/gas.hpp"

namespace mhdbench {

/// The most cells that one call limits. Their waves then stay in the first-level cache.
inline constexpr Index wave_limiter_cells = 4 * batch_size;

/// The primitive means of five rows in line, which face along it. Each begins at the first cell
/// that is limited.
using LineOfMeans = std::array<Primitive<const double*>, 5>;

/// Applies Rider's limiter to each wave of the `rises` to the faces of those `cells`. With
/// `jointly`, a cell keeps its rises only if all its waves are monotone.
void limit_waves(const LineOfMeans& means, const Span& cells,
                 const FaceValues<Primitive<double*>>& rises, const Gas& gas, bool jointly,
                 ReadAhead& ahead);

}  // namespace mhdbench
