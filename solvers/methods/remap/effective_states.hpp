#pragma once

#include "solvers/methods/remap/parabola.hpp"
#include "solvers/physics/eigensystem.hpp"

/// The states that a cell presents to the Riemann problems at its faces during a Lagrangian step
/// (Dai and Woodward 1994, J. Comput. Phys. 115, 485, section 3.2). The paper's Riemann invariants
/// are the wave amplitudes of `Eigensystem`, whose scaling needs no seed field where waves
/// coincide.
namespace mhdbench::split {

/// Gives each wave that runs toward a face its mean over its domain of dependence, and leaves the
/// others their value at the face (eq. 10.1 to 10.6).
template <class Real>
[[nodiscard]] MHDBENCH_INLINE FaceValues<Primitive<Real>> traced(
    const FaceValues<Primitive<Real>>& face_values, const Eigensystem<Real>& waves,
    double dt_over_dx) {
  const Waves<Real> speed = waves.speeds();
  const Waves<Real> lower = waves.project(face_values.lower),
                    upper = waves.project(face_values.upper);
  const auto share = [&](const Real& right, const Real& left) {
    return 0.5 * dt_over_dx * (right - left);
  };
  const Real fast = share(speed.fast_right, speed.fast_left);
  const Real alfven = share(speed.alfven_right, speed.alfven_left);
  const Real slow = share(speed.slow_right, speed.slow_left);
  const Real none = 0.0;
  const Waves<Real> leftward = {mean_beside_face(lower.fast_left, upper.fast_left, fast),
                                mean_beside_face(lower.alfven_left, upper.alfven_left, alfven),
                                mean_beside_face(lower.slow_left, upper.slow_left, slow),
                                none,
                                none,
                                none,
                                none};
  const Waves<Real> rightward = {none,
                                 none,
                                 none,
                                 none,
                                 mean_beside_face(upper.slow_right, lower.slow_right, slow),
                                 mean_beside_face(upper.alfven_right, lower.alfven_right, alfven),
                                 mean_beside_face(upper.fast_right, lower.fast_right, fast)};
  return {face_values.lower + waves.combine(leftward),
          face_values.upper + waves.combine(rightward)};
}

/// How a parcel of gas changes per unit of dbx/dx and time, under the fluxes of one sweep. The
/// waves along x carry none of this, and without it a step in 2D or 3D is of first order. With
/// Powell's term only the force is left.
template <class Real>
[[nodiscard]] MHDBENCH_INLINE Primitive<Real> change_by_bx_slope(const Primitive<Real>& w,
                                                                 const Gas& gas, bool powell) {
  const Real volume = 1.0 / w.rho;
  if (powell) return {0, w.bx * volume, w.by * volume, w.bz * volume, 0, 0, 0, 0};
  const Real v_dot_b = w.vx * w.bx + (w.vy * w.by + w.vz * w.bz);
  return {Real(0), w.bx * volume, w.by * volume, w.bz * volume, (1 - gas.gamma) * v_dot_b,
          w.vx,    w.vy,          w.vz};
}

}  // namespace mhdbench::split
