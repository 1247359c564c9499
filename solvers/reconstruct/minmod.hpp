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

/// The sign of a number, to take off others and put back. Where a limiter sees only sizes it needs
/// half the minima and maxima, which few of a core's units can take.
template <class Real>
class Sign {
 public:
  MHDBENCH_INLINE explicit Sign(const Real& x) {
    if constexpr (std::is_same_v<Real, double>) {
      sign_ = copysign(1.0, x);
    } else {
      sign_ = x & Real(-0.0);
    }
  }

  [[nodiscard]] MHDBENCH_INLINE Real operator*(const Real& x) const {
    if constexpr (std::is_same_v<Real, double>) {
      return sign_ * x;
    } else {
      return sign_ ^ x;
    }
  }

 private:
  Real sign_;
};

/// The change from a cell's centre to its upper face, by the monotonized central (MC) limiter.
template <class Real>
[[nodiscard]] MHDBENCH_INLINE Real mc_half_slope(const Real& below, const Real& above) {
  const Sign<Real> sign(above);
  const Real a = sign * below, b = sign * above;
  return sign * max(min(min(a, b), 0.25 * (a + b)), Real(0));
}

}  // namespace mhdbench
