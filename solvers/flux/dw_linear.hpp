#pragma once

#include "solvers/flux/dai_woodward.hpp"
#include "solvers/physics/equations.hpp"

/// Dai and Woodward's linear solver, and the terms in which both their solvers are written.
/// The field is reversed where need be so that bx >= 0, which changes no stress.
namespace mhdbench::dw {

/// A vector in the plane of the face.
template <class Real>
struct Planar {
  Real y, z;

  friend Planar operator+(const Planar& a, const Planar& b) { return {a.y + b.y, a.z + b.z}; }
  friend Planar operator-(const Planar& a, const Planar& b) { return {a.y - b.y, a.z - b.z}; }
  friend Planar operator*(const Real& factor, const Planar& a) {
    return {factor * a.y, factor * a.z};
  }
  friend Real dot(const Planar& a, const Planar& b) { return a.y * b.y + a.z * b.z; }
  friend Planar select(const Mask<Real>& mask, const Planar& yes, const Planar& no) {
    return {select(mask, yes.y, no.y), select(mask, yes.z, no.z)};
  }
};

/// Section 3.3: a transverse field below this fraction of the root of the total pressure is raised
/// to it, so that it has a direction. No formula cancels, so it can lie far below round-off.
inline constexpr double seed_field = 1e-20;

template <class Real>
[[nodiscard]] Planar<Real> transverse_field(const Primitive<Real>& w) {
  return select(w.bx < Real(0), Real(-1), Real(1)) * Planar<Real>{w.by, w.bz};
}

/// The seed points along `hint`, unless that is zero, so as to break no symmetry.
template <class Real>
[[nodiscard]] Planar<Real> seeded(const Planar<Real>& b, const Real& seed_squared,
                                  const Planar<Real>& hint) {
  const Mask<Real> missing = dot(b, b) < seed_squared;
  if (!any(missing)) return b;
  const Planar<Real> along =
      select(dot(hint, hint) > Real(0), hint, Planar<Real>{Real(1), Real(0)});
  return select(missing, (sqrt(seed_squared) / sqrt(dot(along, along))) * along, b);
}

/// One side of the face. A stiffness is rho times a squared speed.
template <class Real>
struct Side {
  Real root_volume;  ///< 1 / sqrt(rho)
  Real root_rho;
  Real thermal;  ///< gamma p
  Real vx, stress_x;
  Planar<Real> v, b;
  Real field;               ///< |b|
  Planar<Real> direction;   ///< Of b.
  Real fast_gap, slow_gap;  ///< Fast minus Alfvén stiffness; Alfvén minus slow.
  Real per_gaps;            ///< 1 / (fast_gap + slow_gap)

  void set(const Primitive<Real>& w, const Gas& gas, const Real& root,
           const Planar<Real>& seed_hint) {
    root_rho = root;
    thermal = gas.gamma * w.p;
    vx = w.vx;
    v = {w.vy, w.vz};
    const Real tension = square(w.bx);
    b = seeded(transverse_field(w), square(seed_field) * (thermal + tension), seed_hint);
    const Real field_squared = dot(b, b);
    field = sqrt(field_squared);
    stress_x = w.p + 0.5 * (field_squared - tension);

    const Real per_both = 1.0 / (field * root_rho);
    root_volume = per_both * field;
    direction = (per_both * root_rho) * b;

    // The product of the gaps is bx² b², which gives the smaller without a subtraction.
    const Real excess = (thermal - tension) + field_squared;
    const Real split = sqrt(square(excess) + 4.0 * tension * field_squared);
    const Real larger = 0.5 * (split + abs(excess));
    const Real per_product = 1.0 / (larger * split);
    const Real smaller = (tension * field_squared) * (per_product * split);
    fast_gap = select(excess > Real(0), larger, smaller);
    slow_gap = select(excess > Real(0), smaller, larger);
    per_gaps = per_product * larger;
  }
};

/// The state at the contact.
template <class Real>
struct Contact {
  Real vx, stress_x;
  Planar<Real> v, b;

  friend Contact select(const Mask<Real>& mask, const Contact& yes, const Contact& no) {
    return {select(mask, yes.vx, no.vx), select(mask, yes.stress_x, no.stress_x),
            select(mask, yes.v, no.v), select(mask, yes.b, no.b)};
  }
};

/// The three equations (9) of one side say that the jump in stress is a matrix times the jump in
/// velocity. That matrix is the root of the matrix of squared wave speeds, which has a closed form
/// with no eigenvector in it and so no degenerate case. Its transverse rows are divided by bx.
template <class Real>
struct ImpedanceMatrix {
  Real xx;
  Planar<Real> coupling;
  Real yy, yz, zz;

  static ImpedanceMatrix of(const Side<Real>& side, const Real& bx) {
    const Real sound = sqrt(side.thermal), along = sound + bx;
    const Real field_squared = dot(side.b, side.b);
    const Real norm = sqrt(square(along) + field_squared);
    const Real softening = side.root_rho / (norm * (norm + along));
    const Real scale = softening * (norm + along);
    return {scale * (sound * along + field_squared), scale * side.b,
            side.root_rho - softening * square(side.b.y), -softening * (side.b.y * side.b.z),
            side.root_rho - softening * square(side.b.z)};
  }

  /// The jumps in P and in -b across right-going waves that change the velocity by (vx, v).
  [[nodiscard]] Contact<Real> response(const Real& vx, const Planar<Real>& v,
                                       const Real& bx) const {
    return {vx, xx * vx - bx * dot(coupling, v), v,
            Planar<Real>{yy * v.y + yz * v.z, yz * v.y + zz * v.z} - vx * coupling};
  }
};

/// Eq. 9.1-9.6, each with the coefficients of its own side.
template <class Real>
[[nodiscard]] Contact<Real> linear_contact(const Side<Real>& left, const Side<Real>& right,
                                           const ImpedanceMatrix<Real>& a,
                                           const ImpedanceMatrix<Real>& b, const Real& bx) {
  using Matrix = ImpedanceMatrix<Real>;
  const Real half_jump_x = 0.5 * (right.vx - left.vx);
  const Planar<Real> half_jump = Real(0.5) * (right.v - left.v);

  // The contact moves at the mean velocity plus a shift; (a + b) shift = load.
  const Matrix difference = {b.xx - a.xx, b.coupling - a.coupling, b.yy - a.yy, b.yz - a.yz,
                             b.zz - a.zz};
  const Matrix sum = {a.xx + b.xx, a.coupling + b.coupling, a.yy + b.yy, a.yz + b.yz, a.zz + b.zz};
  const Contact<Real> bias = difference.response(half_jump_x, half_jump, bx);
  const Real load_x = bias.stress_x - (right.stress_x - left.stress_x);
  const Planar<Real> load = bias.b + (right.b - left.b);

  const Real per_determinant = 1.0 / (sum.yy * sum.zz - square(sum.yz));
  const auto yield = [&](const Planar<Real>& f) {
    return per_determinant * Planar<Real>{sum.zz * f.y - sum.yz * f.z, sum.yy * f.z - sum.yz * f.y};
  };
  const Planar<Real> drag = yield(sum.coupling);
  const Real shift_x = (load_x + bx * dot(drag, load)) / (sum.xx - bx * dot(drag, sum.coupling));
  const Planar<Real> shift = yield(load) + shift_x * drag;

  const Contact<Real> from_left = a.response(shift_x + half_jump_x, shift + half_jump, bx);
  const Contact<Real> from_right = b.response(shift_x - half_jump_x, shift - half_jump, bx);
  return {0.5 * (left.vx + right.vx) + shift_x,
          0.5 * ((left.stress_x + right.stress_x) + (from_right.stress_x - from_left.stress_x)),
          Real(0.5) * (left.v + right.v) + shift,
          Real(0.5) * ((left.b + right.b) + (from_left.b - from_right.b))};
}

/// The three waves of one side: their speeds in the mass coordinate, as magnitudes, and those of
/// their jumps in velocity (inner minus outer) that the contact's state does not fix.
template <class Real>
struct SideWaves {
  Real fast_speed, alfven_speed, slow_speed;
  Planar<Real> fast_jump, alfven_jump;
  Real slow_jump_x;

  friend SideWaves select(const Mask<Real>& mask, const SideWaves& yes, const SideWaves& no) {
    return {select(mask, yes.fast_speed, no.fast_speed),
            select(mask, yes.alfven_speed, no.alfven_speed),
            select(mask, yes.slow_speed, no.slow_speed),
            select(mask, yes.fast_jump, no.fast_jump),
            select(mask, yes.alfven_jump, no.alfven_jump),
            select(mask, yes.slow_jump_x, no.slow_jump_x)};
  }
};

/// However small bx is, shear drives slow waves of finite strain, and linear ones can then overtake
/// the contact. Below this ratio of Alfvén to fast speed they hardly touch the flux, and such a
/// wave's jump in vx goes to the fast wave.
inline constexpr double thin_fan = 1e-3;

/// Splits the jump from a side to the contact along that side's eigenvectors.
template <class Real>
[[nodiscard]] SideWaves<Real> linear_waves(const Side<Real>& side, const Contact<Real>& contact,
                                           const Real& bx) {
  const Real fast_stiffness = square(bx) + side.fast_gap;
  const Real alfven = side.root_rho * bx, coupling = bx * side.field;
  const Real jump_x = contact.vx - side.vx;
  const Planar<Real> jump = contact.v - side.v;
  const Real along = dot(jump, side.direction);
  const Real slow = alfven * sqrt(side.thermal / fast_stiffness);
  const Real slow_jump_x = side.per_gaps * (side.slow_gap * jump_x + coupling * along);
  const Mask<Real> crushed = square(bx) < square(thin_fan) * fast_stiffness &&
                             abs(slow_jump_x) > 0.5 * slow * square(side.root_volume);
  return {side.root_rho * sqrt(fast_stiffness),
          alfven,
          slow,
          (side.per_gaps * (side.slow_gap * along - coupling * jump_x)) * side.direction,
          jump - along * side.direction,
          select(crushed, Real(0), slow_jump_x)};
}

}  // namespace mhdbench::dw
