#pragma once

#include <array>

#include "solvers/physics/simd.hpp"

/// Shock flattening (Colella and Woodward 1984, J. Comput. Phys. 54, 174, eqs. A.1 and A.2), with
/// the total pressure. A strong shock that is held in two cells sheds noise as it crosses each;
/// drawing those cells' face values toward their means lets the flux spread it a little.
namespace mhdbench {

/// What the detector reads of a cell.
template <class Real>
struct ShockSigns {
  Real total_pressure, normal_velocity;
};

/// From 0 to 1: how far the five cells in line from `first` on hold a strong and narrow shock.
template <class Real>
[[nodiscard]] MHDBENCH_INLINE Real shock_steepness(const ShockSigns<Real>* first) {
  constexpr double strong_jump = 0.33;  // Over the lower pressure: their epsilon.
  // The share of the jump over four cells that lies within two: 1/2 in smooth flow, 1 at a step.
  constexpr double smooth_share = 0.75, steep_share = 0.85;

  const ShockSigns<Real>&far_below = first[0], &below = first[1];
  const ShockSigns<Real>&above = first[3], &far_above = first[4];
  const Real jump = abs(above.total_pressure - below.total_pressure);
  const Mask<Real> shock = jump > strong_jump * min(below.total_pressure, above.total_pressure) &&
                           below.normal_velocity > above.normal_velocity;
  if (!any(shock)) return Real(0);

  const Real share = jump / max(jump, abs(far_above.total_pressure - far_below.total_pressure));
  const Real ramp = (share - smooth_share) / (steep_share - smooth_share);
  return select(shock, min(max(ramp, Real(0)), Real(1)), Real(0));
}

/// The share of its face values' rise that the middle of seven cells gives up. The paper asks the
/// cell and its neighbour on the side of lower pressure; asking both neighbours leaves less noise.
template <class Real>
[[nodiscard]] MHDBENCH_INLINE Real flattening(const std::array<ShockSigns<Real>, 7>& cells) {
  return max(shock_steepness(&cells[1]),
             max(shock_steepness(cells.data()), shock_steepness(&cells[2])));
}

}  // namespace mhdbench
