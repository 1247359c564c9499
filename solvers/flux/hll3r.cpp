#include "solvers/flux/relaxation.hpp"

namespace mhdbench {
namespace {

/// HLL3R: one impedance for all stresses, that of a fast wave whose magnetic pressure is raised by
/// the compression. Positive and entropy-stable; keeps a contact, but smears shear.
struct ThreeWaves {
  static constexpr bool single_impedance = true;

  template <class Real>
  static Impedances<Real> impedances(const Primitive<Real>& w, const Gas& gas,
                                     const Real& compression) {
    const Real thermal = gas.gamma * w.p;
    const Real transverse = compression * (w.by * w.by + w.bz * w.bz);
    const Real magnetic = compression * (w.bx * w.bx) + transverse;
    const Real split = sqrt(square(thermal - magnetic) + 4.0 * thermal * transverse);
    const Real fast = sqrt(0.5 * w.rho * (thermal + magnetic + split));
    return {fast, fast};
  }
};

template <class Real>
using Hll3r = Relaxation<Real, ThreeWaves>;

}  // namespace

FluxInfo hll3r_flux() {
  return with_kernel<Hll3r>(
      {.name = "hll3r",
       .description = "Three relaxation waves (Bouchut, Klingenberg and Waagan 2010)",
       .promises =
           basic_promises_and({"upwinding", "continuity", "positivity", "entropy", "contact"}),
       .needs_powell_term = true,
       .wave_by_wave = true});
}

}  // namespace mhdbench
