#pragma once

#include "solvers/physics/equations.hpp"
#include "solvers/physics/fused.hpp"

/// Estimates of the waves that leave a face, for the HLL family of fluxes and the upwind EMFs.
/// Equation numbers are of Miyoshi and Kusano (2005, doi:10.1016/j.jcp.2005.02.017).
namespace mhdbench {

/// The speeds of the leftmost and the rightmost wave.
template <class Real>
struct OuterSpeeds {
  Real left, right;

  [[nodiscard]] MHDBENCH_INLINE Real largest() const { return max(-left, right); }
};

template <class Real>
[[nodiscard]] MHDBENCH_INLINE Real larger_fast_speed(const Primitive<Real>& left,
                                                     const Primitive<Real>& right, const Gas& gas) {
  // The division need not wait for the roots.
  const Real per_both = 1.0 / (left.rho * right.rho);
  return sqrt(max(fast_stiffness(left, gas) * (per_both * right.rho),
                  fast_stiffness(right, gas) * (per_both * left.rho)));
}

/// Eq. 67, with the `larger_fast_speed`.
template <class Real>
[[nodiscard]] MHDBENCH_INLINE OuterSpeeds<Real> davis_speeds(const Primitive<Real>& left,
                                                             const Primitive<Real>& right,
                                                             const Real& fast) {
  return {min(left.vx, right.vx) - fast, max(left.vx, right.vx) + fast};
}

template <class Real>
[[nodiscard]] MHDBENCH_INLINE OuterSpeeds<Real> davis_speeds(const Primitive<Real>& left,
                                                             const Primitive<Real>& right,
                                                             const Gas& gas) {
  return davis_speeds(left, right, larger_fast_speed(left, right, gas));
}

/// The normal velocity and the total pressure between the outer waves.
template <class Real>
struct FanMotion {
  Real vx, pressure;
};

/// rho (S - vx) of both outer waves, and 1 / (right - left).
template <class Real>
struct MassRates {
  Real left, right, per_difference;
};

/// Eq. 38 and 41, written about the means so that equal states come back exactly. `theta` scales
/// the velocity that a jump in pressure makes, and `phi` the pressure that a jump in velocity
/// makes.
template <class Real, class Factor = double>
[[nodiscard]] MHDBENCH_INLINE FanMotion<Real> fan_motion(const FanMotion<Real>& left,
                                                         const FanMotion<Real>& right,
                                                         const MassRates<Real>& rates,
                                                         const Factor& theta = 1,
                                                         const Factor& phi = 1) {
  const Real bias = 0.5 * (rates.right + rates.left);
  const Real vx_jump = right.vx - left.vx, pressure_jump = right.pressure - left.pressure;
  return {
      plus_product(0.5 * (left.vx + right.vx), rates.per_difference,
                   plus_product(-(theta * pressure_jump), bias, vx_jump)),
      plus_product(0.5 * (left.pressure + right.pressure), rates.per_difference,
                   minus_product(rates.left * rates.right * (phi * vx_jump), bias, pressure_jump))};
}

template <class Real>
[[nodiscard]] MHDBENCH_INLINE FanMotion<Real> fan_motion(const Primitive<Real>& left,
                                                         const Primitive<Real>& right,
                                                         const OuterSpeeds<Real>& speeds) {
  const Real left_rate = left.rho * (speeds.left - left.vx);
  const Real right_rate = right.rho * (speeds.right - right.vx);
  return fan_motion<Real>({left.vx, total_pressure(left)}, {right.vx, total_pressure(right)},
                          {left_rate, right_rate, 1.0 / (right_rate - left_rate)});
}

}  // namespace mhdbench
