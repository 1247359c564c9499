#include "solvers/flux/hll.hpp"

namespace mhdbench {
namespace {

/// Local Lax-Friedrichs flux (Rusanov 1961): the mean physical flux, damped at the fastest signal
/// speed, which is HLL with a symmetric fan. Smears every wave, even a contact at rest.
template <class Real>
struct Llf {
  using Side = Primitive<Real>;
  Gas gas;

  Real first_pass(const Side& left, const Side& right) const {
    return max(abs(left.vx) + fast_speed(left, gas), abs(right.vx) + fast_speed(right, gas));
  }

  FaceSolution<Real> solve(const Side& left, const Side& right, const Real& fastest) const {
    return hll(left, right, {-fastest, fastest}, gas);
  }
};

}  // namespace

FluxInfo llf_flux() {
  return with_kernel<Llf>({.name = "llf",
                           .description = "Local Lax-Friedrichs: one speed (Rusanov 1961)",
                           .promises = basic_promises_and({"continuity"}),
                           .has_one_speed = true});
}

}  // namespace mhdbench
