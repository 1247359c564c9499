#pragma once

#include "solvers/physics/simd.hpp"

/// The pieces of most limiters. Each is symmetric in its first two arguments to the last bit.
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

/// The change from a cell's centre to its upper face, by the monotonized central (MC) limiter.
template <class Real>
[[nodiscard]] MHDBENCH_INLINE Real mc_half_slope(const Real& below, const Real& above) {
  return minmod(below, above, 0.25 * (below + above));
}

}  // namespace mhdbench
