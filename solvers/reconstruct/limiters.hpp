#pragma once

#include "solvers/physics/simd.hpp"

/// Slope limiters (van Leer 1977, J. Comput. Phys. 23, 276). Each takes the differences to a cell's
/// two neighbours, is symmetric in them to the last bit, and is zero at an extremum.
namespace mhdbench {

template <class Real>
[[nodiscard]] MHDBENCH_INLINE Real median(const Real& a, const Real& b, const Real& c) {
  return max(min(a, b), min(max(a, b), c));
}

/// The argument nearest zero if all have one sign, else zero.
template <class Real>
[[nodiscard]] MHDBENCH_INLINE Real minmod(const Real& a, const Real& b) {
  return median(a, b, Real(0));
}

template <class Real>
[[nodiscard]] MHDBENCH_INLINE Real minmod(const Real& a, const Real& b, const Real& c) {
  return max(min(max(a, b), Real(0)), min(c, max(min(a, b), Real(0))));
}

enum class Limiter { mc, van_leer, minmod };

/// The change from a cell's centre to its upper face: half the limited slope.
template <Limiter limiter, class Real>
[[nodiscard]] MHDBENCH_INLINE Real half_slope(const Real& below, const Real& above) {
  if constexpr (limiter == Limiter::mc) {
    return minmod(below, above, 0.25 * (below + above));
  } else if constexpr (limiter == Limiter::van_leer) {
    const Real product = below * above;
    return select(product > Real(0), product / (below + above), Real(0));
  } else {
    return 0.5 * minmod(below, above);
  }
}

}  // namespace mhdbench
