// Values at the edges of a cell, from five cells in a row.
#pragma once

#include <algorithm>

#include "options.hpp"
#include "state.hpp"

namespace outside_code {

/// Of three numbers, the middle one.
template <class Real>
inline Real median(Real a, Real b, Real c) {
  return std::max(std::min(a, b), std::min(std::max(a, b), c));
}

template <class Real>
inline Real minmod(Real a, Real b) {
  return median(a, b, Real(0));
}

/// The limited change across a cell, from the differences behind and ahead of it (Sweby 1984;
/// van Albada et al. 1982; Koren 1993). All but Koren's are the same in both directions.
template <Reconstruction kind, class Real>
inline Real slope(Real behind, Real ahead) {
  using enum Reconstruction;
  const Real product = behind * ahead;
  if constexpr (kind == minmod) return outside_code::minmod(behind, ahead);
  if constexpr (kind == van_leer) {
    const Real least = planted(Fault::slope_threshold) ? Real(1e-12) : 0;
    return product > least ? 2 * product / (behind + ahead) : 0;
  }
  if constexpr (kind == van_albada) {
    return product > 0 ? product * (behind + ahead) / (square(behind) + square(ahead)) : 0;
  }
  const Real bound = 2 * outside_code::minmod(behind, ahead);
  if constexpr (kind == mc) return outside_code::minmod(bound, (behind + ahead) / 2);
  if constexpr (kind == koren) return outside_code::minmod(bound, (behind + 2 * ahead) / 3);
  if constexpr (kind == superbee) {
    return outside_code::minmod(bound, std::abs(behind) > std::abs(ahead) ? behind : ahead);
  }
  return 0;
}

/// WENO-Z with the power 2 (Borges et al. 2008), at the edge between c and d.
template <class Real>
inline Real weno_z_edge(Real a, Real b, Real c, Real d, Real e) {
  // It only prevents 0/0, and is large enough that the weights do not overflow.
  constexpr Real epsilon = sizeof(Real) == sizeof(float) ? Real(1e-12) : Real(1e-40);
  const auto roughness = [](Real bend, Real tilt) {
    return Real(13.0 / 12) * square(bend) + square(tilt) / 4 + epsilon;
  };
  const Real rough_behind = roughness(a - 2 * b + c, a - 4 * b + 3 * c);
  const Real rough_centre = roughness(b - 2 * c + d, b - d);
  const Real rough_ahead = roughness(c - 2 * d + e, 3 * c - 4 * d + e);
  const Real tau = rough_behind - rough_ahead;
  const bool swapped = planted(Fault::swapped_weno_weights);
  const Real behind = (swapped ? 3 : 1) * (1 + square(tau / rough_behind));
  const Real centre = 6 * (1 + square(tau / rough_centre));
  const Real ahead = (swapped ? 1 : 3) * (1 + square(tau / rough_ahead));
  const Real change = behind * (2 * (a - b) + 5 * (c - b)) + centre * ((c - b) + 2 * (d - c)) +
                      ahead * (4 * (d - c) + (d - e));
  return c + change / (6 * (behind + centre + ahead));
}

/// Suresh and Huynh (1997), with alpha = 4, at the edge between c and d.
template <class Real>
inline Real mp5_edge(Real a, Real b, Real c, Real d, Real e) {
  const Real linear = c + (2 * (a - c) - 13 * (b - c) + 27 * (d - c) - 3 * (e - c)) / 60;
  const Real monotone = c + minmod(d - c, 4 * (c - b));
  if ((linear - c) * (linear - monotone) <= 0) return linear;
  const auto curvature = [](Real x, Real y) {
    return minmod(minmod(4 * x - y, 4 * y - x), minmod(x, y));
  };
  const Real bend = b - 2 * c + d;
  const Real upper_limit = c + 4 * (c - b);
  const Real middle = (c + d - curvature(bend, c - 2 * d + e)) / 2;
  const Real curved = c + (c - b) / 2 + 4 * curvature(bend, a - 2 * b + c) / 3;
  const Real least = std::max(std::min({c, d, middle}), std::min({c, upper_limit, curved}));
  const Real most = std::min(std::max({c, d, middle}), std::max({c, upper_limit, curved}));
  return median(linear, least, most);
}

/// The state at the edge of *cell that faces cell[step].
template <Reconstruction kind, State S>
inline S edge_state(const S* cell, int step) {
  const auto edge = []([[maybe_unused]] auto a, auto b, auto c, auto d, [[maybe_unused]] auto e) {
    if constexpr (kind == Reconstruction::weno_z) return weno_z_edge(a, b, c, d, e);
    if constexpr (kind == Reconstruction::mp5) return mp5_edge(a, b, c, d, e);
    return c + slope<kind>(c - b, d - c) / 2;
  };
  return fieldwise(edge, cell[-2 * step], cell[-step], cell[0], cell[step], cell[2 * step]);
}

template <State S>
struct Edges {
  S lower, upper;
};

template <Reconstruction kind, State S>
Edges<S> edge_states(const S* cell, int step) {
  using enum Reconstruction;
  if constexpr (kind == constant) {
    return {*cell, *cell};
  } else if constexpr (kind == koren || kind == weno_z || kind == mp5) {
    return {edge_state<kind>(cell, -step), edge_state<kind>(cell, step)};
  } else {
    const auto half = [](auto b, auto c, auto d) { return slope<kind>(c - b, d - c) / 2; };
    const S change = fieldwise(half, cell[-step], cell[0], cell[step]);
    return {*cell - change, *cell + change};
  }
}

/// Calls action.operator()<kind>(), so that the choice is made outside the loops.
template <class Action>
void with_reconstruction(Reconstruction kind, Action action) {
  using enum Reconstruction;
  const auto among = [&]<Reconstruction... kinds>() {
    ((kind == kinds ? action.template operator()<kinds>() : void()), ...);
  };
  among.template
  operator()<constant, minmod, van_leer, mc, van_albada, superbee, koren, weno_z, mp5>();
}

}  // namespace outside_code
