#include "solvers/flux/hlld.hpp"

namespace mhdbench {
namespace {

/// The low-dissipation HLLD flux (Minoshima and Miyoshi 2021, doi:10.1016/j.jcp.2021.110639): HLLD
/// with two factors in the fan's motion. Theta takes the pressure's jump out of the mass flux on a
/// face that lies across a shock front, where it feeds the carbuncle. Phi scales the damping of the
/// normal velocity down from the fast speed to that of the flow, for low Mach numbers.
/// Isothermal gas takes the same formulas with gamma = 1.
template <class Real>
struct LowDamping {
  Real theta, phi;

  /// The squared fast speed of gas whose sound speed is the speed of its flow.
  static Real flow_speed_squared(Primitive<Real> side) {
    side.p = side.rho * norm_squared(side.vx, side.vy, side.vz);
    return fast_stiffness(side, Gas::ideal(1)) / side.rho;
  }

  static LowDamping at(const FaceRow& row, Index i, const FaceStates<Real>& states,
                       const Real& fast) {
    const auto raised = [&](const double* closing) {
      return closing == nullptr ? fast : fast + load<Real>(closing, i);
    };
    const Real unshocked = min(raised(row.closing_along) / raised(row.closing_across), Real(1));
    const Real flow = sqrt(max(flow_speed_squared(states.left), flow_speed_squared(states.right)));
    const Real chi = min(flow / fast, Real(1));
    return {square(square(unshocked)), chi * (2.0 - chi)};
  }
};

}  // namespace

FluxInfo lhlld_flux() {
  return with_kernel(
      {.name = "lhlld",
       .description =
           "HLLD for low Mach numbers, without the carbuncle (Minoshima and Miyoshi 2021)",
       .promises = basic_promises_and({"upwinding", "contact", "tangential", "rotational"}),
       .one_stage_cfl = 0.4,
       .reads_compression = true,
       // Sound in gas at rest is damped through the pressure alone.
       .least_damping = 0.5,
       // Steep face values inside a standing shock make it ripple, whatever the flux.
       .method_defaults = {{"flattening", "on"}}},
      []<class Real>(Real, const Gas& gas, const Options&) {
        return hlld::with_five_waves<Real, LowDamping<Real>>(gas);
      });
}

}  // namespace mhdbench
