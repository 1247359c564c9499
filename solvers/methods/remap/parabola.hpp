#pragma once

#include <array>

#include "solvers/reconstruct/ppm.hpp"

/// The monotone parabolas of Colella and Woodward (1984, J. Comput. Phys. 54, 174), on cells of any
/// widths. Values are differences from the middle cell's mean.
namespace mhdbench::split {

/// Finds a cell's face values from the cubics through four cells around each (eq. 1.6 to 1.8).
template <class Real>
class CubicFaceValues {
 public:
  CubicFaceValues() = default;

  /// For five cells in line. The two directions round differently, so mirror images must pass
  /// their cells in one order.
  MHDBENCH_INLINE explicit CubicFaceValues(const std::array<Real, 5>& width)
      : middle_(slope_weights(width[1], width[2], width[3])),
        lower_(face_weights(width[3], width[2], width[1], width[0])),
        upper_(face_weights(width[1], width[2], width[3], width[4])) {}

  [[nodiscard]] MHDBENCH_INLINE FaceValues<Real> operator()(const Stencil<Real>& q) const {
    const Real rise = middle_.half_slope(-q[-1], q[1]);
    return {lower_.face_value(-rise, q[-1], q[-2]), upper_.face_value(rise, q[1], q[2])};
  }

 private:
  struct SlopeWeights {
    Real behind, ahead;

    [[nodiscard]] MHDBENCH_INLINE Real half_slope(const Real& from, const Real& to) const {
      const Sign<Real> sign(to);
      const Real a = sign * from, b = sign * to;
      return sign * max(min(min(a, b), plus_product(behind * a, ahead, b)), Real(0));
    }
  };

  struct FaceWeights {
    Real step, own_rise, next_rise;
    SlopeWeights next;

    [[nodiscard]] MHDBENCH_INLINE Real face_value(const Real& rise, const Real& near,
                                                  const Real& far) const {
      return minus_product(plus_product(step * near, own_rise, rise), next_rise,
                           next.half_slope(near, far - near));
    }
  };

  MHDBENCH_INLINE static SlopeWeights slope_weights(const Real& behind, const Real& own,
                                                    const Real& ahead) {
    const Real scale = 0.5 * own / ((own + (behind + ahead)) * ((behind + own) * (own + ahead)));
    return {scale * (own + 2.0 * ahead) * (own + ahead),
            scale * (own + 2.0 * behind) * (own + behind)};
  }

  MHDBENCH_INLINE static FaceWeights face_weights(const Real& behind, const Real& own,
                                                  const Real& near, const Real& far) {
    const Real per_span = 2.0 / ((behind + own) + (near + far));
    const Real back = per_span * (behind + own) / (2.0 * own + near);
    const Real forth = per_span * (near + far) / (2.0 * near + own);
    return {own / (own + near) * (1.0 + near * (back - forth)), near * forth, own * back,
            slope_weights(own, near, far)};
  }

  SlopeWeights middle_;
  FaceWeights lower_, upper_;
};

/// The parabola's mean over the `share` of the cell next to one face, less its value there
/// (eq. 1.12).
template <class Real>
[[nodiscard]] MHDBENCH_INLINE Real mean_beside_face(const Real& face_value, const Real& other_value,
                                                    const Real& share) {
  const Real sum = face_value + other_value;
  return -share * minus_product(face_value + sum, share, sum);
}

}  // namespace mhdbench::split
