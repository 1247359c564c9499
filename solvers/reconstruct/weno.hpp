#pragma once

#include "solvers/physics/fused.hpp"
#include "solvers/reconstruct/stencil.hpp"

/// Weighted essentially non-oscillatory face values (Jiang and Shu 1996,
/// doi:10.1006/jcph.1996.0130), as in Shen, Zha and Huerta (2012), eqs. 17-22. A candidate's weight
/// is its linear weight over (epsilon + beta)², with beta its smoothness indicator; all are
/// multiplied by the product of those squares, which saves divisions.
namespace mhdbench {

template <class Real>
[[nodiscard]] MHDBENCH_INLINE FaceValues<Real> weno3_face_values(const Stencil<Real, 1>& q,
                                                                 double epsilon) {
  const Real beta_below = square(epsilon + square(q[-1]));
  const Real beta_above = square(epsilon + square(q[1]));
  const auto face_value = [](const Real& behind, const Real& ahead, const Real& beta_behind,
                             const Real& beta_ahead) __attribute__((always_inline)) {
    return (beta_behind * ahead - 0.5 * beta_ahead * behind) / (2.0 * beta_behind + beta_ahead);
  };
  return {face_value(q[1], q[-1], beta_above, beta_below),
          face_value(q[-1], q[1], beta_below, beta_above)};
}

/// One number for each of WENO5's three parabolas, named as seen when facing the face.
template <class Real>
struct Parabolas {
  Real behind, central, ahead;

  [[nodiscard]] Parabolas mirrored() const { return {ahead, central, behind}; }
};

/// The second differences of the three parabolas, facing the upper face.
template <class Real>
[[nodiscard]] MHDBENCH_INLINE Parabolas<Real> weno5_curvatures(const Stencil<Real>& q) {
  return {minus_product(q[-2], 2, q[-1]), q[1] + q[-1], minus_product(q[2], 2, q[1])};
}

/// Four times the sums of epsilon and the smoothness indicators, facing the upper face.
template <class Real>
[[nodiscard]] MHDBENCH_INLINE Parabolas<Real> weno5_smoothness_indicators(const Stencil<Real>& q,
                                                                          double epsilon) {
  const Parabolas<Real> curvature = weno5_curvatures(q);
  const auto indicator = [&](const Real& bend, const Real& slope) __attribute__((always_inline)) {
    return plus_product(plus_product(Real(4 * epsilon), slope, slope), 13.0 / 3, square(bend));
  };
  return {indicator(curvature.behind, minus_product(q[-2], 4, q[-1])),
          indicator(curvature.central, q[1] - q[-1]),
          indicator(curvature.ahead, minus_product(q[2], 4, q[1]))};
}

/// In proportion to 1 / (epsilon + smoothness indicator)², facing the upper face.
template <class Real>
[[nodiscard]] MHDBENCH_INLINE Parabolas<Real> weno5_inverse_squares(const Stencil<Real>& q,
                                                                    double epsilon) {
  const Parabolas<Real> beta = weno5_smoothness_indicators(q, epsilon);
  return {square(beta.central * beta.ahead), square(beta.behind * beta.ahead),
          square(beta.behind * beta.central)};
}

/// What the cells' values stand for. The central parabola gives (n q[1] - q[-1]) / (2n + 2) at the
/// face, and the linear weights are as 1 : 4n - 2 : 2n - 1.
enum class WenoData : int { averages = 2, points = 3 };

/// Both faces' values, from the linear weights times `boost`. An outer parabola differs from the
/// central one by a multiple of a third difference, and both faces share those. The flat side
/// of a jump is then flat only to the jump's round-off.
template <WenoData data, class Real>
[[nodiscard]] MHDBENCH_INLINE FaceValues<Real> weno5_blend(const Stencil<Real>& q,
                                                           const Parabolas<Real>& boost) {
  constexpr double n = static_cast<int>(data), ahead_weight = 2 * n - 1;
  const Parabolas<Real> curvature = weno5_curvatures(q);
  const Real below = boost.behind * (curvature.behind - curvature.central);
  const Real above = boost.ahead * (curvature.ahead - curvature.central);
  const auto face_value = [&](const Stencil<Real>& s, const Parabolas<Real>& b, const Real& behind,
                              const Real& ahead) __attribute__((always_inline)) {
    const Real sum =
        plus_product(plus_product(b.behind, 2 * ahead_weight, b.central), ahead_weight, b.ahead);
    return n / (2 * n + 2) *
           (minus_product(s[1], 1 / n, s[-1]) +
            minus_product(behind, ahead_weight / n, ahead) / sum);
  };
  return {face_value(q.mirrored(), boost.mirrored(), above, below),
          face_value(q, boost, below, above)};
}

template <class Real>
[[nodiscard]] MHDBENCH_INLINE FaceValues<Real> weno5_face_values(const Stencil<Real>& q,
                                                                 double epsilon) {
  return weno5_blend<WenoData::averages>(q, weno5_inverse_squares(q, epsilon));
}

}  // namespace mhdbench
