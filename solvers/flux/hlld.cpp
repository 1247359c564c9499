#include "solvers/flux/hll.hpp"

// HLLD: two fast waves, two Alfvén waves and a contact (Miyoshi and Kusano 2005, J. Comput. Phys.
// 208, 315), and its isothermal form without the contact (Mignone 2007, J. Comput. Phys. 225,
// 1427). Every jump obeys the jump conditions, so the flux is that of the one state on the face,
// with the fan's total pressure: only that state is built. Equation numbers are of the 2005 paper.

namespace mhdbench {
namespace {

/// Where a fast wave and an Alfvén wave meet, the denominator of eq. 44-47 vanishes. Below this
/// fraction of bx² it has lost half its digits, and the fast wave gets no transverse jump.
constexpr double waves_meet = 1e-8;

template <class Real>
struct Transverse {
  Real vy, vz, by, bz;
};

template <class Real>
Transverse<Real> select_transverse(const Mask<Real>& mask, const Transverse<Real>& yes,
                                   const Transverse<Real>& no) {
  return {select(mask, yes.vy, no.vy), select(mask, yes.vz, no.vz), select(mask, yes.by, no.by),
          select(mask, yes.bz, no.bz)};
}

template <class Real>
Transverse<Real> transverse_part(const Primitive<Real>& w) {
  return {w.vy, w.vz, w.by, w.bz};
}

/// Eq. 67.
template <class Real>
OuterSpeeds<Real> davis_speeds(const Primitive<Real>& left, const Primitive<Real>& right,
                               const Gas& gas) {
  // The division need not wait for the roots.
  const Real per_both = 1.0 / (left.rho * right.rho);
  const Real fast = sqrt(max(fast_stiffness(left, gas) * (per_both * right.rho),
                             fast_stiffness(right, gas) * (per_both * left.rho)));
  return {min(left.vx, right.vx) - fast, max(left.vx, right.vx) + fast};
}

/// One side's fast wave, in a fan that moves at `fan_vx`.
template <class Real>
struct FastWave {
  Real mass_rate;  ///< rho (S - vx), the same on both its sides.
  Real lead;       ///< S - fan_vx.
  Mask<Real> degenerate;
  Real denominator;  ///< Of eq. 44-47; never zero.

  FastWave(const Primitive<Real>& side, const Real& speed, const Real& fan_vx)
      : mass_rate(side.rho * (speed - side.vx)), lead(speed - fan_vx) {
    const Real tension = square(side.bx);
    const Real difference = mass_rate * lead - tension;
    degenerate = abs(difference) <= waves_meet * tension;
    denominator = select(degenerate, tension, difference);
  }

  /// Eq. 44-47. `response` is (fan_vx - vx) / denominator.
  Transverse<Real> behind(const Primitive<Real>& side, const Real& response) const {
    const Real kept = select(degenerate, Real(0), response);
    const Real drag = side.bx * kept;
    const Real growth = 1.0 + mass_rate * kept;
    return {side.vy - drag * side.by, side.vz - drag * side.bz, growth * side.by, growth * side.bz};
  }
};

/// Eq. 59-62: between the Alfvén waves. The roots are those of the two star densities.
template <class Real>
Transverse<Real> between_alfven_waves(const Transverse<Real>& left, const Transverse<Real>& right,
                                      const Real& left_root, const Real& right_root,
                                      const Real& sign) {
  const Real per_sum = 1.0 / (left_root + right_root);
  const Real both_roots = sign * (left_root * right_root);
  const auto velocity = [&](const Real& v_left, const Real& v_right, const Real& b_jump) {
    return per_sum * ((left_root * v_left + right_root * v_right) + sign * b_jump);
  };
  const auto field = [&](const Real& b_left, const Real& b_right, const Real& v_jump) {
    return per_sum * ((left_root * b_right + right_root * b_left) + both_roots * v_jump);
  };
  return {velocity(left.vy, right.vy, right.by - left.by),
          velocity(left.vz, right.vz, right.bz - left.bz),
          field(left.by, right.by, right.vy - left.vy),
          field(left.bz, right.bz, right.vz - left.vz)};
}

template <class Real>
Real transverse_v_dot_b(const Transverse<Real>& t) {
  return t.vy * t.by + t.vz * t.bz;
}

template <class Real>
struct Hlld {
  using Side = Primitive<Real>;
  Gas gas;

  /// The normal motion of the fan.
  struct Fan {
    Real vx, pressure;
  };

  /// The states behind the fast waves.
  struct Stars {
    Transverse<Real> left, right;
    Real left_root, right_root;  ///< Of the densities.
    Real per_lead;               ///< 1 / (S - fan vx) of the upwind side.
  };

  OuterSpeeds<Real> first_pass(const Side& left, const Side& right) const {
    return davis_speeds(left, right, gas);
  }

  /// Eq. 38 and 41, written about the means so that equal states come back exactly.
  Fan second_pass(const Side& left, const Side& right, const OuterSpeeds<Real>& speeds) const {
    const Real left_rate = left.rho * (speeds.left - left.vx);
    const Real right_rate = right.rho * (speeds.right - right.vx);
    const Real left_pressure = total_pressure(left), right_pressure = total_pressure(right);
    const Real per_rates = 1.0 / (right_rate - left_rate);
    const Real bias = 0.5 * (right_rate + left_rate);
    const Real vx_jump = right.vx - left.vx, pressure_jump = right_pressure - left_pressure;
    return {0.5 * (left.vx + right.vx) + per_rates * (bias * vx_jump - pressure_jump),
            0.5 * (left_pressure + right_pressure) +
                per_rates * (left_rate * right_rate * vx_jump - bias * pressure_jump)};
  }

  Stars third_pass(const Side& left, const Side& right, const OuterSpeeds<Real>& speeds,
                   const Fan& fan) const {
    const FastWave<Real> a(left, speeds.left, fan.vx), b(right, speeds.right, fan.vx);
    // Four reciprocals from one division.
    const Real leads = a.lead * b.lead, denominators = a.denominator * b.denominator;
    const Real per_all = 1.0 / (leads * denominators);
    const Real per_leads = per_all * denominators, per_denominators = per_all * leads;
    const Real per_left_lead = per_leads * b.lead, per_right_lead = per_leads * a.lead;
    return {a.behind(left, (fan.vx - left.vx) * (per_denominators * b.denominator)),
            b.behind(right, (fan.vx - right.vx) * (per_denominators * a.denominator)),
            sqrt(a.mass_rate * per_left_lead), sqrt(b.mass_rate * per_right_lead),  // Eq. 43
            select(fan.vx >= Real(0), per_left_lead, per_right_lead)};
  }

  FaceSolution<Real> solve(const Side& left, const Side& right, const OuterSpeeds<Real>& speeds,
                           const Fan& fan, const Stars& stars) const {
    const Real bx = left.bx;
    const Real sign = select(bx < Real(0), Real(-1), Real(1));
    const Transverse<Real> middle =
        between_alfven_waves(stars.left, stars.right, stars.left_root, stars.right_root, sign);

    const Mask<Real> from_left = fan.vx >= Real(0);
    const Side side = select(from_left, left, right);
    const Transverse<Real> star = select_transverse<Real>(from_left, stars.left, stars.right);
    const Real speed = select(from_left, speeds.left, speeds.right);
    const Real root = select(from_left, stars.left_root, stars.right_root);
    const Mask<Real> in_fan = speeds.left < Real(0) && speeds.right > Real(0);
    const Mask<Real> in_middle = in_fan && root * abs(fan.vx) < abs(bx);

    // Eq. 48 and 63. The stress leaves out the tension bx², as v·B leaves out vx bx.
    const Real side_stress = total_pressure(side) - bx * bx, fan_stress = fan.pressure - bx * bx;
    const Real side_energy = to_conserved(side, gas).energy;
    const Real star_v_dot_b = transverse_v_dot_b(star);
    const Real star_energy =
        stars.per_lead *
        ((speed - side.vx) * side_energy + (fan_stress * fan.vx - side_stress * side.vx) +
         bx * (transverse_v_dot_b(transverse_part(side)) - star_v_dot_b));
    const Real middle_energy = star_energy + select(from_left, sign, -sign) * root *
                                                 (transverse_v_dot_b(middle) - star_v_dot_b);

    const Transverse<Real> t = select_transverse<Real>(
        in_middle, middle, select_transverse<Real>(in_fan, star, transverse_part(side)));
    const Real energy = select(in_middle, middle_energy, select(in_fan, star_energy, side_energy));
    const Real vx = select(in_fan, fan.vx, side.vx);
    const Real stress = select(in_fan, fan_stress, side_stress);
    const Real mass = select(in_fan, root * root, side.rho) * vx;
    return {{mass, mass * vx + stress, mass * t.vy - bx * t.by, mass * t.vz - bx * t.bz,
             (energy + stress) * vx - bx * transverse_v_dot_b(t), Real(0), vx * t.by - bx * t.vy,
             vx * t.bz - bx * t.vz},
            speeds.largest(),
            fan.vx,
            middle.vy,
            middle.vz};
  }
};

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
    const FastWave<Real> a(left, speeds.left, fan.vx), b(right, speeds.right, fan.vx);
    const Real per_denominators = 1.0 / (a.denominator * b.denominator);
    const Transverse<Real> left_star =
        a.behind(left, (fan.vx - left.vx) * (per_denominators * b.denominator));
    const Transverse<Real> right_star =
        b.behind(right, (fan.vx - right.vx) * (per_denominators * a.denominator));
    const Real root = sqrt(fan.rho);
    const Transverse<Real> middle = between_alfven_waves(left_star, right_star, root, root,
                                                         select(bx < Real(0), Real(-1), Real(1)));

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

FluxInfo hlld_flux() {
  return with_kernel(
      {.name = "hlld",
       .description = "Five waves (Miyoshi and Kusano 2005; isothermal: Mignone 2007)",
       .promises = basic_promises_and({"upwinding", "contact", "tangential:ideal", "rotational"}),
       .wave_by_wave = true},
      []<class Real>(Real, const Gas& gas, const Options&) {
        return gas.is_isothermal() ? row_flux(IsothermalHlld<Real>{gas})
                                   : row_flux(Hlld<Real>{gas});
      });
}

}  // namespace mhdbench
