#pragma once

#include "solvers/physics/fused.hpp"
#include "solvers/reconstruct/minmod.hpp"
#include "solvers/reconstruct/stencil.hpp"

namespace mhdbench {

namespace ppm_detail {

/// For face values without their `sign`, so that lower <= 0 <= upper.
template <class Real>
[[nodiscard]] MHDBENCH_INLINE FaceValues<Real> within_twice(const Sign<Real>& sign,
                                                            const Real& lower, const Real& upper) {
  return {sign * max(lower, -2.0 * upper), sign * min(upper, -2.0 * lower)};
}

}  // namespace ppm_detail

/// Moves a face value so that the parabola has no extremum inside its cell (Colella and Woodward
/// 1984, J. Comput. Phys. 54, 174, eq. 1.10). Values on the same side of the mean become flat.
template <class Real>
[[nodiscard]] MHDBENCH_INLINE FaceValues<Real> monotone_parabola(
    const FaceValues<Real>& face_values) {
  const Sign<Real> rising(face_values.upper);
  return ppm_detail::within_twice(rising, min(rising * face_values.lower, Real(0)),
                                  rising * face_values.upper);
}

/// Van Leer's constraint: face values between their cells' means, of a parabola with no extremum.
template <class Real>
[[nodiscard]] MHDBENCH_INLINE FaceValues<Real> monotone_face_values(
    const Stencil<Real>& q, const FaceValues<Real>& face_values) {
  const Sign<Real> rising(q[1]);
  return ppm_detail::within_twice(rising,
                                  min(max(rising * face_values.lower, rising * q[-1]), Real(0)),
                                  max(min(rising * face_values.upper, rising * q[1]), Real(0)));
}

/// Fourth-order face values from limited slopes, given as half their change across each cell
/// (eq. 1.6).
template <class Real>
[[nodiscard]] MHDBENCH_INLINE Real face_value_from_slopes(const Real& near,
                                                          const Real& own_half_slope,
                                                          const Real& next_half_slope) {
  return plus_product(0.5 * near, 1.0 / 3, own_half_slope - next_half_slope);
}

/// Those from the slopes of the MC limiter (eq. 1.8), on cells of one width.
template <class Real>
[[nodiscard]] MHDBENCH_INLINE FaceValues<Real> cubic_face_values(const Stencil<Real>& q) {
  const Real own = mc_half_slope(-q[-1], q[1]);
  return {face_value_from_slopes(q[-1], -own, mc_half_slope(q[-1], q[-2] - q[-1])),
          face_value_from_slopes(q[1], own, mc_half_slope(q[1], q[2] - q[1]))};
}

/// Colella and Woodward's own parabola, without steepening or flattening: flat at every extremum.
template <class Real>
[[nodiscard]] MHDBENCH_INLINE FaceValues<Real> clipped_ppm_face_values(const Stencil<Real>& q) {
  return monotone_parabola(cubic_face_values(q));
}

/// Where the unlimited face value comes from: the five cells around the face's own cell, or the
/// four around the face.
enum class Faces { upwind, centred };

/// A crest on a face leaves its two cells equal but for round-off, and both must count as extrema.
/// `strict` lets the sign of that round-off decide, as release 0.1.0 did.
enum class Ties { tolerant, strict };

/// The piecewise parabolic method with the limiter of Colella and Sekora (2008, J. Comput. Phys.
/// 227, 7069), which keeps smooth extrema: there a curvature is cut only as far as it exceeds its
/// neighbours'.
///
/// Their `centred` face values, of fourth order, are the same on both sides of a face, so that no
/// flux damps anything where the limiter is idle; with constrained transport, waves two or three
/// cells long then grow. The `upwind` ones, of fifth order, come from the cell's own five means
/// (Suresh and Huynh 1997, J. Comput. Phys. 136, 83, eq. 2.1).
template <class Real, Faces faces = Faces::centred, Ties ties = Ties::tolerant>
[[nodiscard]] MHDBENCH_INLINE FaceValues<Real> ppm_face_values(const Stencil<Real>& q) {
  constexpr double allowance = 1.25;  // Their C.
  const Real curvature = q[-1] + q[1];
  const Real curvature_below = minus_product(q[-2], 2, q[-1]);
  const Real curvature_above = minus_product(q[2], 2, q[1]);

  // A face value is the mean of its cells less a sixth of the curvature at the face.
  const auto at_face = [&](const Real& beyond, const Real& behind) __attribute__((always_inline)) {
    return faces == Faces::centred
               ? 0.5 * (curvature + beyond)
               : minus_product(plus_product(0.9 * curvature, 0.3, beyond), 0.2, behind);
  };
  const auto face_value = [](const Real& near, const Real& bend) __attribute__((always_inline)) {
    return plus_product(0.5 * near, -1.0 / 6, bend);
  };
  const Real at_lower = at_face(curvature_below, curvature_above);
  const Real at_upper = at_face(curvature_above, curvature_below);

  // With curvatures below a third of the slope, each face value is between a third and two thirds
  // of the slope, and no limit below can act.
  const Real largest = max(abs(curvature), max(abs(curvature_below), abs(curvature_above)));
  if (all(6.0 * largest <= abs(q[1] - q[-1]))) {
    return {face_value(q[-1], at_lower), face_value(q[1], at_upper)};
  }

  const auto toward = [&](const Real& near, const Real& bend,
                          const Real& beyond) __attribute__((always_inline)) {
    const Mask<Real> outside_its_cells = abs(bend) > 3.0 * abs(near);
    const Real limited = minmod(allowance * curvature, allowance * beyond, bend);
    return face_value(near, select(outside_its_cells, limited, bend));
  };
  const Real lower = toward(q[-1], at_lower, curvature_below);
  const Real upper = toward(q[1], at_upper, curvature_above);

  const FaceValues<Real> monotone = monotone_parabola<Real>({lower, upper});
  Mask<Real> extremum = max(lower * upper, q[-1] * q[1]) >= Real(0);
  if constexpr (ties == Ties::tolerant) {
    // Of the larger rise to a face, since the limit above may have flattened that of the tie.
    constexpr double tie = 1e-6;
    extremum = extremum || min(abs(q[-1]), abs(q[1])) < tie * max(abs(lower), abs(upper));
  }

  const Real own = 6.0 * (lower + upper);
  const Real allowed = minmod(own, allowance * minmod(curvature_below, curvature_above, curvature));
  const Real kept = select(own == Real(0), Real(0), allowed / own);
  return {select(extremum, kept * lower, monotone.lower),
          select(extremum, kept * upper, monotone.upper)};
}

}  // namespace mhdbench
