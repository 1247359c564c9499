#pragma once

#include "solvers/physics/simd.hpp"

/// Powell's term in the induction equation, B_t + div(vB - Bv) + v div B = 0, which carries errors
/// in div B along with the gas (Waagan, Federrath and Klingenberg 2011, eq. 2.11 and 2.13).
namespace mhdbench::split {

/// What the term adds to the flux of one component of the field, for the cells beside a face.
template <class Real>
struct PowellPair {
  Real below, above;
};

/// bx jumps at the contact, so the term goes to the cell that the contact enters.
template <class Real>
[[nodiscard]] MHDBENCH_INLINE PowellPair<Real> upwind_shares(const Real& bx_jump,
                                                             const Real& contact_vx) {
  const Real below = select(contact_vx < Real(0), bx_jump, Real(0));
  return {below, below - bx_jump};
}

}  // namespace mhdbench::split
