#pragma once

#include "solvers/physics/equations.hpp"

/// The positive MUSCL-Hancock reconstruction of Waagan (2009, J. Comput. Phys. 228, 8609).
/// A cell is the mean of its two face states and a middle one. If all three are physical, the
/// update is a mean of first-order steps, and so as positive as the flux.
namespace mhdbench::split {

/// A cell's linear profile: its change across the cell, and its change over half a step.
template <class Real>
struct HancockProfile {
  Primitive<Real> slope, drift;
};

/// How much of the room to zero density or pressure a profile may use.
inline constexpr double positivity_margin = 0.9;

/// Keeps the density and pressure of both faces positive, for Courant numbers up to 1.
template <class Real>
[[nodiscard]] MHDBENCH_INLINE Primitive<Real> clipped_slope(const Primitive<Real>& w,
                                                            Primitive<Real> slope, const Gas& gas,
                                                            double dt_over_dx) {
  const auto clip = [](const Real& value, const Real& most) {
    return max(min(value, most), -most);
  };
  const double share = positivity_margin / (1 + gas.gamma);
  slope.rho = clip(slope.rho, 0.5 * positivity_margin * w.rho);
  slope.vx = clip(slope.vx, Real(share / dt_over_dx));
  slope.p = clip(slope.p, share * w.p);
  return slope;
}

/// -dt/2 A(w) dw/dx (2011, eq. 2.6), with Powell's term in the induction equation only.
template <class Real>
[[nodiscard]] MHDBENCH_INLINE Primitive<Real> half_step_drift(const Primitive<Real>& w,
                                                              const Primitive<Real>& slope,
                                                              const Gas& gas, double dt_over_dx) {
  const Real volume = 1.0 / w.rho;
  const Real stress = slope.p + (w.by * slope.by + w.bz * slope.bz) - w.bx * slope.bx;
  const Primitive<Real> in_gas_frame = {w.rho * slope.vx,
                                        stress * volume,
                                        -(w.bx * slope.by + w.by * slope.bx) * volume,
                                        -(w.bx * slope.bz + w.bz * slope.bx) * volume,
                                        gas.gamma * w.p * slope.vx,
                                        Real(0),
                                        w.by * slope.vx - w.bx * slope.vy,
                                        w.bz * slope.vx - w.bx * slope.vz};
  return Real(-0.5 * dt_over_dx) * (w.vx * slope + in_gas_frame);
}

/// Flattens a profile until the middle state keeps some internal energy. `demand` bounds the
/// kinetic and magnetic energy that the profile takes from it, and falls at least as the square of
/// a factor on the profile. Without this the clips fail at low beta; on resolved flow it does
/// nothing.
template <class Real>
MHDBENCH_INLINE void limit_energy(const Primitive<Real>& w, HancockProfile<Real>& profile,
                                  const Gas& gas) {
  const auto& [slope, drift] = profile;
  const Real growth = max(drift.rho, Real(0));
  const Real rho = w.rho + growth;
  const Real drift_squared = norm_squared(drift.vx, drift.vy, drift.vz);
  const Real slope_squared = norm_squared(slope.vx, slope.vy, slope.vz);
  const Real overlap = drift.vx * slope.vx + (drift.vy * slope.vy + drift.vz * slope.vz);
  const Real magnetic = 3.0 * norm_squared(drift.bx, drift.by, drift.bz) +
                        0.25 * norm_squared(slope.bx, slope.by, slope.bz);
  const Real kinetic =
      rho * (drift_squared + 0.25 * slope_squared) + 0.5 * max(slope.rho * overlap, Real(0));
  const Real momentum =
      2.0 * rho * sqrt(drift_squared) + 0.5 * abs(slope.rho) * sqrt(slope_squared);
  const Real demand = magnetic + kinetic + 0.5 * square(momentum) / (w.rho - 2.0 * growth);
  const Real supply =
      positivity_margin * gas.energy_per_pressure() * (w.p - 2.0 * max(drift.p, Real(0)));
  const Mask<Real> too_steep = demand > supply;
  if (!any(too_steep)) return;
  const Real factor = select(too_steep, sqrt(max(supply, Real(0)) / demand), Real(1));
  profile = {factor * slope, factor * drift};
}

}  // namespace mhdbench::split
