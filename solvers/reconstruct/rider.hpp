#pragma once

#include "solvers/reconstruct/ppm.hpp"
#include "solvers/reconstruct/weno.hpp"

/// The monotonicity- and extremum-preserving limiter of Rider, Greenough and Kamm (2007), as
/// procedure 1 of Ustyugov et al. (2009, section 6) applies it to the amplitude of one wave.
namespace mhdbench {

/// WENO5 with its weights mapped toward the linear ones, which keeps its order at an extremum.
template <class Real>
[[nodiscard]] MHDBENCH_INLINE FaceValues<Real> mapped_weno5_face_values(const Stencil<Real>& q) {
  constexpr double epsilon = 1e-40;  // Only keeps 0 / 0 away.
  const Parabolas<Real> smooth = weno5_inverse_squares(q, epsilon);
  const auto face_value = [](const Stencil<Real>& cells,
                             const Parabolas<Real>& s) __attribute__((always_inline)) {
    constexpr Parabolas<double> linear = {0.1, 0.6, 0.3};
    const Parabolas<Real> plain = {linear.behind * s.behind, linear.central * s.central,
                                   linear.ahead * s.ahead};
    const Real per_sum = 1.0 / (plain.behind + plain.central + plain.ahead);
    struct Fraction {
      Real above, below;
    };
    const auto mapped = [&](const Real& weight, double c) __attribute__((always_inline)) {
      const Real o = weight * per_sum;
      return Fraction{o * plus_product(Real(c + c * c), o, o - 3 * c),
                      plus_product(Real(c * c), o, 1 - 2 * c)};
    };
    const Fraction behind = mapped(plain.behind, linear.behind),
                   central = mapped(plain.central, linear.central),
                   ahead = mapped(plain.ahead, linear.ahead);
    // All three are multiplied by the product of their denominators, which saves the divisions.
    const Parabolas<Real> weight = {behind.above * (central.below * ahead.below),
                                    central.above * (behind.below * ahead.below),
                                    ahead.above * (behind.below * central.below)};
    // Six times each parabola's value. `weno5_blend` would leave round-off on a flat side, whose
    // sign Barth's limiter would then act on.
    const Parabolas<Real> value = {minus_product(cells[-2] + cells[-2], 7, cells[-1]),
                                   (cells[1] + cells[1]) - cells[-1],
                                   plus_product(-cells[2], 5, cells[1])};
    const Real two = plus_product(weight.behind * value.behind, weight.central, value.central);
    return plus_product(two, weight.ahead, value.ahead) /
           (6.0 * (weight.behind + weight.central + weight.ahead));
  };
  return {face_value(q.mirrored(), smooth.mirrored()), face_value(q, smooth)};
}

/// Fourth-order face values from the steepest slopes that are monotone.
template <class Real>
[[nodiscard]] MHDBENCH_INLINE FaceValues<Real> steep_face_values(const Stencil<Real>& q) {
  const Real own = minmod(-q[-1], q[1]);
  return {face_value_from_slopes(q[-1], -own, minmod(q[-2] - q[-1], q[-1])),
          face_value_from_slopes(q[1], own, minmod(q[2] - q[1], q[1]))};
}

template <class Real>
[[nodiscard]] MHDBENCH_INLINE Mask<Real> is_monotone(const Stencil<Real>& q,
                                                     const FaceValues<Real>& given) {
  const FaceValues<Real> monotone = monotone_face_values(q, given);
  return (monotone.lower == given.lower) && (monotone.upper == given.upper);
}

/// The lanes that are `kept` stay as they are given. `weno` is the `mapped_weno5_face_values`.
template <class Real>
[[nodiscard]] MHDBENCH_INLINE FaceValues<Real> rider_limited(const Stencil<Real>& q,
                                                             const FaceValues<Real>& given,
                                                             const FaceValues<Real>& weno,
                                                             const Mask<Real>& kept) {
  const FaceValues<Real> monotone = monotone_face_values(q, given);

  // The result is the median of the given value, WENO's, and a monotone form of a third.
  const Mask<Real> extremum = (monotone.lower == Real(0)) || (monotone.upper == Real(0));
  const FaceValues<Real> steep = steep_face_values(q);
  const FaceValues<Real> smooth = {select(extremum, minmod(weno.lower, given.lower), weno.lower),
                                   select(extremum, minmod(weno.upper, given.upper), weno.upper)};
  const FaceValues<Real> bound = monotone_face_values<Real>(
      q, {select(extremum, smooth.lower, median(weno.lower, steep.lower, given.lower)),
          select(extremum, smooth.upper, median(weno.upper, steep.upper, given.upper))});
  return {select(kept, given.lower, median(smooth.lower, bound.lower, given.lower)),
          select(kept, given.upper, median(smooth.upper, bound.upper, given.upper))};
}

}  // namespace mhdbench
