// Fluxes through a face whose normal is x. Both sides must be physical and have the same bx.
#pragma once

#include <algorithm>

#include "options.hpp"
#include "state.hpp"

namespace outside_code {

/// Rusanov (1961).
template <class Real>
Conserved<Real> rusanov(const Primitive<Real>& left, const Primitive<Real>& right,
                        const Gas<Real>& gas) {
  const Real fastest = std::max(gas.signal_speed(left), gas.signal_speed(right));
  const auto u_left = gas.conserved(left);
  const auto u_right = gas.conserved(right);
  return Real(0.5) * (physical_flux(left, u_left) + physical_flux(right, u_right) -
                      fastest * (u_right - u_left));
}

/// The speeds of the leftmost and the rightmost wave (Davis 1988).
template <class Real>
inline std::pair<Real, Real> wave_bounds(const Primitive<Real>& left, const Primitive<Real>& right,
                                         const Gas<Real>& gas) {
  const auto speed = [&](const Primitive<Real>& w) {
    if (planted(Fault::sound_speed_bounds)) return std::sqrt(gas.gamma * w.p / w.rho);
    return gas.fast_speed(w);
  };
  const Real c_left = speed(left);
  const Real c_right = speed(right);
  return {std::min(left.vx - c_left, right.vx - c_right),
          std::max(left.vx + c_left, right.vx + c_right)};
}

/// Harten, Lax and van Leer (1983).
template <class Real>
Conserved<Real> hll(const Primitive<Real>& left, const Primitive<Real>& right,
                    const Gas<Real>& gas) {
  const auto [low, high] = wave_bounds(left, right, gas);
  const auto u_left = gas.conserved(left);
  const auto u_right = gas.conserved(right);
  const auto f_left = physical_flux(left, u_left);
  const auto f_right = physical_flux(right, u_right);
  if (low >= 0) return f_left;
  if (high <= 0) return planted(Fault::leftward_supersonic_branch) ? f_left : f_right;
  return (1 / (high - low)) * (high * f_left - low * f_right + (low * high) * (u_right - u_left));
}

/// The state between a fast wave and its Alfven wave. Its p is not set.
template <class Real>
struct Star {
  Primitive<Real> w;
  Real root_rho;
};

/// Miyoshi and Kusano (2005), eqs. 43 to 47.
template <class Real>
inline Star<Real> star_state(const Primitive<Real>& side, Real speed, Real contact) {
  // Below this share of bx^2 the denominator is rounding: the fast and Alfven waves coincide.
  constexpr Real degenerate = sizeof(Real) == sizeof(float) ? Real(1e-4) : Real(1e-8);
  const Real inflow = side.rho * (speed - side.vx);
  const Real bx2 = square(side.bx);
  const Real denominator = inflow * (speed - contact) - bx2;
  Primitive<Real> w = side;
  w.rho = inflow / (speed - contact);
  w.vx = contact;
  if (std::abs(denominator) > degenerate * bx2) {
    const Real shear = side.bx * (contact - side.vx) / denominator;
    const Real growth = (inflow * (speed - side.vx) - bx2) / denominator;
    w.vy -= shear * side.by;
    w.vz -= shear * side.bz;
    w.by *= growth;
    w.bz *= growth;
  }
  return {w, std::sqrt(w.rho)};
}

/// The velocity and field between the Alfven waves: eqs. 59 to 62.
template <class Real>
inline Primitive<Real> inner_state(const Star<Real>& left, const Star<Real>& right) {
  const Real sign = std::copysign(Real(1), left.w.bx);
  const Real a = left.root_rho;
  const Real b = right.root_rho;
  const Real scale = 1 / (a + b);
  const auto& l = left.w;
  const auto& r = right.w;
  Primitive<Real> w = l;
  w.vy = scale * (a * l.vy + b * r.vy + sign * (r.by - l.by));
  w.vz = scale * (a * l.vz + b * r.vz + sign * (r.bz - l.bz));
  w.by = scale * (a * r.by + b * l.by + sign * a * b * (r.vy - l.vy));
  w.bz = scale * (a * r.bz + b * l.bz + sign * a * b * (r.vz - l.vz));
  return w;
}

/// Miyoshi and Kusano (2005), with the wave speeds of their eq. 67.
template <class Real>
Conserved<Real> hlld(const Primitive<Real>& left, const Primitive<Real>& right,
                     const Gas<Real>& gas) {
  const Real fast = std::max(gas.fast_speed(left), gas.fast_speed(right));
  const Real low = std::min(left.vx, right.vx) - fast;
  const Real high = std::max(left.vx, right.vx) + fast;
  if (low >= 0) return physical_flux(left, gas.conserved(left));
  if (high <= 0) return physical_flux(right, gas.conserved(right));

  const Real in_left = left.rho * (low - left.vx);
  const Real in_right = right.rho * (high - right.vx);
  const Real contact =
      (in_right * right.vx - in_left * left.vx - (total_pressure(right) - total_pressure(left))) /
      (in_right - in_left);  // 38
  const auto star_left = star_state(left, low, contact);
  const auto star_right = star_state(right, high, contact);

  const bool from_left = contact >= 0;
  const auto& side = from_left ? left : right;
  const auto& star = from_left ? star_left : star_right;
  const Real speed = from_left ? low : high;
  const Real outward = from_left ? -1 : 1;
  const Real pressure =
      total_pressure(side) + (from_left ? in_left : in_right) * (contact - side.vx);  // 41
  const auto with_energy = [rho = star.w.rho](const Primitive<Real>& w, Real energy) {
    return Conserved<Real>{rho, rho * w.vx, rho * w.vy, rho * w.vz, energy, w.bx, w.by, w.bz, 0};
  };

  const auto u = gas.conserved(side);
  const Real energy = ((speed - side.vx) * u.energy - total_pressure(side) * side.vx +
                       pressure * contact + side.bx * (v_dot_b(side) - v_dot_b(star.w))) /
                      (speed - contact);  // 48
  const auto u_star = with_energy(star.w, energy);
  const auto star_flux = physical_flux(side, u) + speed * (u_star - u);
  const Real alfven = contact + outward * std::abs(side.bx) / star.root_rho;  // 51
  if (outward * alfven <= 0) return star_flux;

  const auto inner = inner_state(star_left, star_right);
  const Real work = std::copysign(star.root_rho, side.bx) * (v_dot_b(star.w) - v_dot_b(inner));
  return star_flux + alfven * (with_energy(inner, energy + outward * work) - u_star);  // 63, 65
}

template <class Real>
Conserved<Real> riemann_flux(Flux flux, const Primitive<Real>& left, const Primitive<Real>& right,
                             const Gas<Real>& gas) {
  if (flux == Flux::hlld) return hlld(left, right, gas);
  return flux == Flux::hll ? hll(left, right, gas) : rusanov(left, right, gas);
}

}  // namespace outside_code
