// States of an ideal gas with a magnetic field, and their arithmetic. Magnetic pressure is B^2/2.
#pragma once

#include <array>
#include <cmath>
#include <numbers>
#include <utility>

#include "faults.hpp"

namespace outside_code {

/// psi is the scalar of GLM cleaning, and 0 without it.
template <class Real>
struct Primitive {
  using Number = Real;
  Real rho, vx, vy, vz, p, bx, by, bz, psi;
  static constexpr std::array fields{&Primitive::rho, &Primitive::vx, &Primitive::vy,
                                     &Primitive::vz,  &Primitive::p,  &Primitive::bx,
                                     &Primitive::by,  &Primitive::bz, &Primitive::psi};
};

/// Densities of the conserved quantities, or their fluxes or rates.
template <class Real>
struct Conserved {
  using Number = Real;
  Real mass, mx, my, mz, energy, bx, by, bz, psi;
  static constexpr std::array fields{&Conserved::mass, &Conserved::mx,     &Conserved::my,
                                     &Conserved::mz,   &Conserved::energy, &Conserved::bx,
                                     &Conserved::by,   &Conserved::bz,     &Conserved::psi};
};

template <class S>
concept State = requires { S::fields; };

/// Applies a function of numbers to each field of the states.
template <class Function, State S, class... Others>
[[gnu::always_inline]] inline S fieldwise(Function function, const S& first,
                                          const Others&... others) {
  S result;
#pragma GCC unroll 9
  for (const auto field : S::fields) result.*field = function(first.*field, others.*field...);
  return result;
}

template <State S>
[[gnu::always_inline]] inline S operator+(const S& a, const S& b) {
  return fieldwise([](auto x, auto y) { return x + y; }, a, b);
}

template <State S>
[[gnu::always_inline]] inline S operator-(const S& a, const S& b) {
  return fieldwise([](auto x, auto y) { return x - y; }, a, b);
}

template <State S>
[[gnu::always_inline]] inline S operator*(typename S::Number factor, const S& a) {
  return fieldwise([factor](auto x) { return factor * x; }, a);
}

template <class Real>
inline Real square(Real x) {
  return x * x;
}

/// Exchanges x and y if the axis is y, so that every face has the normal x. Its own inverse.
template <class Real>
inline Primitive<Real> along(int axis, const Primitive<Real>& w) {
  return axis == 0 ? w : Primitive<Real>{w.rho, w.vy, w.vx, w.vz, w.p, w.by, w.bx, w.bz, w.psi};
}

template <class Real>
inline Conserved<Real> along(int axis, const Conserved<Real>& u) {
  return axis == 0 ? u
                   : Conserved<Real>{u.mass, u.my, u.mx, u.mz, u.energy, u.by, u.bx, u.bz, u.psi};
}

template <State S>
inline auto magnetic_pressure(const S& s) {
  return (s.bx * s.bx + s.by * s.by + s.bz * s.bz) / 2;
}

template <class Real>
inline Real total_pressure(const Primitive<Real>& w) {
  if (planted(Fault::pressure_without_bz)) return w.p + (w.bx * w.bx + w.by * w.by) / 2;
  return w.p + magnetic_pressure(w);
}

template <class Real>
inline Real v_dot_b(const Primitive<Real>& w) {
  return w.vx * w.bx + w.vy * w.by + w.vz * w.bz;
}

/// False for NaN too.
template <class Real>
inline bool is_physical(const Primitive<Real>& w) {
  return w.rho > 0 && w.p > 0;
}

/// What multiplies -div B in the source of Powell et al. (1999).
template <class Real>
inline Conserved<Real> powell_vector(const Primitive<Real>& w) {
  return {0, w.bx, w.by, w.bz, v_dot_b(w), w.vx, w.vy, w.vz, 0};
}

template <class Real>
struct Gas {
  explicit Gas(double ratio) : gamma(Real(ratio)), energy_per_pressure(Real(1 / (ratio - 1))) {}

  Real gamma;
  Real energy_per_pressure;

  Conserved<Real> conserved(const Primitive<Real>& w) const {
    const Real kinetic = w.rho * (w.vx * w.vx + w.vy * w.vy + w.vz * w.vz) / 2;
    const Real energy = w.p * energy_per_pressure + kinetic + magnetic_pressure(w);
    return {w.rho, w.rho * w.vx, w.rho * w.vy, w.rho * w.vz, energy, w.bx, w.by, w.bz, w.psi};
  }

  Primitive<Real> primitive(const Conserved<Real>& u) const {
    const Real volume = 1 / u.mass;
    const Real mz = planted(Fault::heat_includes_z_motion) ? 0 : u.mz;
    const Real kinetic = volume * (u.mx * u.mx + u.my * u.my + mz * mz) / 2;
    const Real p = (gamma - 1) * (u.energy - kinetic - magnetic_pressure(u));
    return {u.mass, volume * u.mx, volume * u.my, volume * u.mz, p, u.bx, u.by, u.bz, u.psi};
  }

  /// Along x, with a discriminant that cannot round to below 0.
  Real fast_speed(const Primitive<Real>& w) const {
    const Real sound = gamma * w.p;
    const Real across = w.by * w.by + w.bz * w.bz;
    const Real field = w.bx * w.bx + across;
    const Real root = std::sqrt(square(sound - field) + 4 * sound * across);
    return std::sqrt((sound + field + root) / (2 * w.rho));
  }

  Real signal_speed(const Primitive<Real>& w) const { return std::abs(w.vx) + fast_speed(w); }
};

/// The flux along x of a state that is given in both forms.
template <class Real>
inline Conserved<Real> physical_flux(const Primitive<Real>& w, const Conserved<Real>& u) {
  const Real pressure = total_pressure(w);
  Conserved<Real> flux{.mass = u.mx,
                       .mx = u.mx * w.vx + pressure - w.bx * w.bx,
                       .my = u.my * w.vx - w.bx * w.by,
                       .mz = u.mz * w.vx - w.bx * w.bz,
                       .energy = (u.energy + pressure) * w.vx - w.bx * v_dot_b(w),
                       .bx = 0,
                       .by = w.vx * w.by - w.vy * w.bx,
                       .bz = w.vx * w.bz - w.vz * w.bx,
                       .psi = 0};
  if (planted(Fault::energy_flux_without_z)) flux.energy += w.bx * w.vz * w.bz;
  if (planted(Fault::weak_z_tension)) flux.mz += Real(0.03) * w.bx * w.bz;
  if (planted(Fault::weak_pressure_work)) flux.energy -= Real(0.01) * w.p * w.vx;
  if (planted(Fault::rounded_four_pi)) {
    constexpr Real excess = Real(4 * std::numbers::pi / 12.5 - 1);
    flux.mx += excess * (magnetic_pressure(w) - w.bx * w.bx);
    flux.my -= excess * w.bx * w.by;
    flux.mz -= excess * w.bx * w.bz;
  }
  return flux;
}

}  // namespace outside_code
