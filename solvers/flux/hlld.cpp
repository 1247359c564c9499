#include "solvers/flux/hlld.hpp"

namespace mhdbench {
namespace hlld {
namespace {

/// Miyoshi and Kusano's eq. 59-62 for one density, whose `root` has the sign of bx.
template <class Real>
Transverse<Real> between_alfven_waves(const Transverse<Real>& left, const Transverse<Real>& right,
                                      const Real& root) {
  const Real per_root = 1.0 / root;
  return {0.5 * plus_product(left.vy + right.vy, per_root, right.by - left.by),
          0.5 * plus_product(left.vz + right.vz, per_root, right.bz - left.bz),
          0.5 * plus_product(left.by + right.by, root, right.vy - left.vy),
          0.5 * plus_product(left.bz + right.bz, root, right.vz - left.vz)};
}

/// The form without the contact (Mignone 2007, J. Comput. Phys. 225, 1427).
template <class Real>
struct IsothermalHlld {
  using Side = Primitive<Real>;
  Gas gas;

  /// Density and normal momentum have one state in the fan, that of HLL.
  struct Fan {
    Real rho, vx, momentum_flux;
  };

  OuterSpeeds<Real> first_pass(const Side& left, const Side& right) const {
    return davis_speeds(left, right, gas);
  }

  Fan second_pass(const Side& left, const Side& right, const OuterSpeeds<Real>& speeds) const {
    const Real left_rate = left.rho * (speeds.left - left.vx);
    const Real right_rate = right.rho * (speeds.right - right.vx);
    const Real width = speeds.right - speeds.left, mass = right_rate - left_rate;
    const Real per_both = 1.0 / (width * mass);
    const Real left_flux = total_pressure(left) - left_rate * left.vx;
    const Real right_flux = total_pressure(right) - right_rate * right.vx;
    return {mass * (per_both * mass),
            (speeds.left * right_rate - speeds.right * left_rate) * (per_both * width),
            (speeds.right * left_flux - speeds.left * right_flux) * (per_both * mass)};
  }

  FaceSolution<Real> solve(const Side& left, const Side& right, const OuterSpeeds<Real>& speeds,
                           const Fan& fan) const {
    const Real bx = left.bx;
    const FastWave<Real> a(left, left.rho * (speeds.left - left.vx), speeds.left, fan.vx);
    const FastWave<Real> b(right, right.rho * (speeds.right - right.vx), speeds.right, fan.vx);
    const Real per_denominators = 1.0 / (a.denominator * b.denominator);
    const Transverse<Real> left_star = a.behind(left, per_denominators * b.denominator);
    const Transverse<Real> right_star = b.behind(right, per_denominators * a.denominator);
    const Real root = sqrt(fan.rho);
    const Transverse<Real> middle =
        between_alfven_waves(left_star, right_star, sign_of_field(bx) * root);

    const Mask<Real> from_left = fan.vx >= Real(0);
    const Transverse<Real> t =
        select_transverse<Real>(root * abs(fan.vx) < abs(bx), middle,
                                select_transverse<Real>(from_left, left_star, right_star));
    const Real mass = fan.rho * fan.vx;
    const Conserved<Real> fan_flux = {mass,
                                      fan.momentum_flux - bx * bx,
                                      mass * t.vy - bx * t.by,
                                      mass * t.vz - bx * t.bz,
                                      Real(0),
                                      Real(0),
                                      fan.vx * t.by - bx * t.vy,
                                      fan.vx * t.bz - bx * t.vz};
    Conserved<Real> side_flux = physical_flux(select(speeds.left >= Real(0), left, right), gas);
    side_flux.energy = Real(0);
    return {select(speeds.left < Real(0) && speeds.right > Real(0), fan_flux, side_flux),
            speeds.largest(), fan.vx, middle.vy, middle.vz};
  }
};

}  // namespace
}  // namespace hlld

FluxInfo hlld_flux() {
  return with_kernel(
      {.name = "hlld",
       .description = "Five waves (Miyoshi and Kusano 2005; isothermal: Mignone 2007)",
       .promises = basic_promises_and({"upwinding", "contact", "tangential:ideal", "rotational"}),
       .wave_by_wave = true},
      []<class Real>(Real, const Gas& gas, const Options&) {
        return gas.is_isothermal() ? row_flux(hlld::IsothermalHlld<Real>{gas})
                                   : hlld::with_five_waves<Real>(gas);
      });
}

}  // namespace mhdbench
