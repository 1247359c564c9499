#pragma once

#include "solvers/flux/hll.hpp"
#include "solvers/physics/fused.hpp"

/// HLLD: two fast waves, two Alfvén waves and a contact (Miyoshi and Kusano 2005, J. Comput. Phys.
/// 208, 315). Every jump obeys the jump conditions, so the flux is that of the one state on the
/// face, with the fan's total pressure: only that state is built.
namespace mhdbench::hlld {

/// Where a fast wave and an Alfvén wave meet, the denominator of eq. 44-47 vanishes. Below this
/// fraction of bx² it has lost half its digits, and the fast wave gets no transverse jump.
inline constexpr double waves_meet = 1e-8;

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

/// One side's fast wave, in a fan that moves at `fan_vx`.
template <class Real>
struct FastWave {
  Real mass_rate;    ///< rho (S - vx), the same on both its sides.
  Real lead;         ///< S - fan_vx.
  Real denominator;  ///< Of eq. 44-47; never zero.
  Real push;         ///< fan_vx - vx, or zero where the waves meet.

  FastWave() = default;

  FastWave(const Primitive<Real>& side, const Real& rate, const Real& speed, const Real& fan_vx)
      : mass_rate(rate), lead(speed - fan_vx) {
    const Real tension = square(side.bx);
    const Real difference = mass_rate * lead - tension;
    const Mask<Real> degenerate = abs(difference) <= waves_meet * tension;
    denominator = select(degenerate, tension, difference);
    push = select(degenerate, Real(0), fan_vx - side.vx);
  }

  /// Eq. 44-47, with the field times `sign`.
  Transverse<Real> behind(const Primitive<Real>& side, const Real& per_denominator,
                          const Real& sign = Real(1)) const {
    const Real response = push * per_denominator;
    const Real drag = side.bx * response;
    const Real growth = sign * plus_product(Real(1), mass_rate, response);
    return {minus_product(side.vy, drag, side.by), minus_product(side.vz, drag, side.bz),
            growth * side.by, growth * side.bz};
  }
};

template <class Real>
Real sign_of_field(const Real& bx) {
  return select(bx < Real(0), Real(-1), Real(1));
}

template <class Real>
Real transverse_v_dot_b(const Transverse<Real>& t) {
  return t.vy * t.by + t.vz * t.bz;
}

/// The factors of `fan_motion` that HLLD itself has.
struct FullDamping {
  static constexpr double theta = 1, phi = 1;

  template <class Real>
  static FullDamping at(const FaceRow& /*row*/, Index /*i*/, const FaceStates<Real>& /*states*/,
                        const Real& /*fast*/) {
    return {};
  }
};

/// One face on its way through the passes, each of which ends with its roots and divisions.
template <class Real, class Damping>
class Face {
 public:
  using States = FaceStates<Real>;

  void find_stiffness(const States& states, const Gas& gas) {
    left_.find_stiffness(states.left, gas);
    right_.find_stiffness(states.right, gas);
    reciprocal_ = 0.5 / (states.left.rho * states.right.rho);
    bx_ = states.left.bx;
  }

  /// The larger one of both sides, for eq. 67.
  void find_fast_speed(const States& states, double energy_per_pressure) {
    fast_ = sqrt(reciprocal_ * max((left_.stiffness + left_.split) * states.right.rho,
                                   (right_.stiffness + right_.split) * states.left.rho));
    left_.find_energy(states.left, energy_per_pressure);
    right_.find_energy(states.right, energy_per_pressure);
  }

  void find_outer_waves(const States& states, const FaceRow& row, Index i) {
    damping_ = Damping::at(row, i, states, fast_);
    OuterSpeeds<Real> speeds = davis_speeds(states.left, states.right, fast_);
    left_.set_speed(states.left, speeds.left);
    right_.set_speed(states.right, speeds.right);
    reciprocal_ = 1.0 / (right_.wave.mass_rate - left_.wave.mass_rate);
  }

  void find_fan(const States& states) {
    fan_ = fan_motion<Real>({states.left.vx, left_.stress}, {states.right.vx, right_.stress},
                            {left_.wave.mass_rate, right_.wave.mass_rate, reciprocal_},
                            damping_.theta, damping_.phi);
    left_.set_fan(states.left, fan_.vx);
    right_.set_fan(states.right, fan_.vx);
    // Four reciprocals from one division.
    reciprocal_ = 1.0 / (leads() * denominators());
  }

  void find_stars(const States& states) {
    const Real per_leads = reciprocal_ * denominators(), per_denominators = reciprocal_ * leads();
    const Real per_left_lead = per_leads * right_.wave.lead;
    const Real per_right_lead = per_leads * left_.wave.lead;
    const Real left_root = -per_left_lead * left_.root, right_root = per_right_lead * right_.root;
    reciprocal_ = 1.0 / (left_root + right_root);

    const Real sign = sign_of_field(bx_);
    Transverse<Real> left =
        left_.wave.behind(states.left, per_denominators * right_.wave.denominator, sign);
    Transverse<Real> right =
        right_.wave.behind(states.right, per_denominators * left_.wave.denominator, sign);
    // Eq. 59-62, by the Elsässer variable that crosses each Alfvén wave unchanged.
    const auto join = [&](Real Transverse<Real>::* v, Real Transverse<Real>::* b) {
      const Real from_left = plus_product(-(left.*b), left_root, left.*v);
      const Real from_right = plus_product(right.*b, right_root, right.*v);
      middle_.*v = from_left + from_right;
      middle_.*b = left_root * from_right - right_root * from_left;
    };
    join(&Transverse<Real>::vy, &Transverse<Real>::by);
    join(&Transverse<Real>::vz, &Transverse<Real>::bz);

    const Mask<Real> from_left = fan_.vx >= Real(0);
    star_ = select_transverse<Real>(from_left, left, right);
    root_ = select(from_left, left_root, right_root);
    per_lead_ = select(from_left, per_left_lead, per_right_lead);
  }

  /// Only a face outside the fan reads its `states()` again.
  template <class Read>
  [[nodiscard]] FaceSolution<Real> solve(const Read& states, const Gas& gas) const {
    const auto& [vx, stress] = fan_;
    const Real bx = abs(bx_), sign = sign_of_field(bx_);
    const Mask<Real> from_left = vx >= Real(0);
    const Real root_flow = root_ * abs(vx);
    const Mask<Real> in_middle = root_flow < bx;
    Transverse<Real> middle = {reciprocal_ * middle_.vy, reciprocal_ * middle_.vz,
                               reciprocal_ * middle_.by, reciprocal_ * middle_.bz};
    Transverse<Real> t = middle;
    if (!all(in_middle)) t = select_transverse<Real>(in_middle, middle, star_);

    // Eq. 48 and 63. What depends on the side vanishes with vx, so that a wall lets nothing pass.
    const Real star_v_dot_b = transverse_v_dot_b(star_), v_dot_b = transverse_v_dot_b(t);
    const Real power = stress * vx;
    const Real star_energy = per_lead_ * (select(from_left, left_.energy, right_.energy) +
                                          minus_product(power, bx, star_v_dot_b));
    const Real carried = plus_product(vx * star_energy, root_flow, v_dot_b - star_v_dot_b);
    const Real mass = square(root_) * vx;
    Conserved<Real> flux = {mass,
                            plus_product(stress, mass, vx),
                            minus_product(mass * t.vy, bx, t.by),
                            minus_product(mass * t.vz, bx, t.bz),
                            minus_product(power + carried, bx, v_dot_b),
                            Real(0),
                            sign * minus_product(vx * t.by, bx, t.vy),
                            sign * minus_product(vx * t.bz, bx, t.vz)};
    const Mask<Real> in_fan = left_.speed < Real(0) && right_.speed > Real(0);
    if (!all(in_fan)) {
      auto [left, right] = states();
      flux = select(in_fan, flux, physical_flux(select(from_left, left, right), gas));
    }
    return {flux, max(-left_.speed, right_.speed), vx, middle.vy, middle.vz};
  }

  /// The states once more, with the mean bx that is known by now.
  [[nodiscard]] States states(const FaceRow& row, Index i) const {
    const auto side = [&](const Primitive<const double*>& rows) {
      const auto at = [i](const double* values) { return load<Real>(values, i); };
      return Primitive<Real>{at(rows.rho), at(rows.vx), at(rows.vy), at(rows.vz),
                             at(rows.p),   bx_,         at(rows.by), at(rows.bz)};
    };
    return {side(row.left), side(row.right)};
  }

 private:
  struct Side {
    Real stiffness, split;  ///< Their mean is rho times the squared fast speed.
    Real stress;            ///< The total pressure less the tension bx².
    /// The energy, and once the speed is known, the rate at which it enters the fan.
    Real energy;
    Real v_dot_b;  ///< Without vx bx.
    Real speed;
    FastWave<Real> wave;
    Real root;  ///< Of the star density, times |lead|: it need not wait for a division (eq. 43).

    void find_stiffness(const Primitive<Real>& w, const Gas& gas) {
      const Real thermal = gas.gamma * w.p, tension = square(w.bx);
      const Real transverse = square(w.by) + square(w.bz);
      Real magnetic = tension + transverse;
      split = sqrt(
          plus_product(square(thermal - magnetic), thermal + thermal, transverse + transverse));
      stiffness = thermal + magnetic;
      stress = plus_product(w.p, 0.5, transverse - tension);
      energy = magnetic;
    }

    void find_energy(const Primitive<Real>& w, double energy_per_pressure) {
      const Real speed_squared = plus_product(square(w.vy) + square(w.vz), w.vx, w.vx);
      energy =
          plus_product(energy_per_pressure * w.p, 0.5, plus_product(energy, w.rho, speed_squared));
      v_dot_b = w.vy * w.by + w.vz * w.bz;
    }

    void set_speed(const Primitive<Real>& w, const Real& outer) {
      speed = outer;
      wave.mass_rate = w.rho * (outer - w.vx);
      energy = plus_product(minus_product((outer - w.vx) * energy, stress, w.vx), w.bx, v_dot_b);
    }

    void set_fan(const Primitive<Real>& w, const Real& fan_vx) {
      wave = FastWave<Real>(w, wave.mass_rate, speed, fan_vx);
      root = sqrt(wave.mass_rate * wave.lead);
    }
  };

  [[nodiscard]] Real leads() const { return left_.wave.lead * right_.wave.lead; }
  [[nodiscard]] Real denominators() const {
    return left_.wave.denominator * right_.wave.denominator;
  }

  Side left_, right_;
  Real bx_, fast_;
  Real reciprocal_;      ///< What the last pass divided, for the next.
  FanMotion<Real> fan_;  ///< Its pressure is a stress, as the sides' is.
  /// These two have the field times the sign of bx. The star is the upwind one, and the middle
  /// state lacks its last reciprocal.
  Transverse<Real> star_, middle_;
  Real root_, per_lead_;  ///< Of the upwind side: the root of its star density, and 1 / lead.
  [[no_unique_address]] Damping damping_;
};

template <class Real, class Damping>
[[gnu::flatten]] void solve_row(const FaceRow& row, const Gas gas) {
  using Work = Face<Real, Damping>;
  const double energy_per_pressure = gas.energy_per_pressure();
  in_passes<Work, 9, Real>(
      0, row.count, row.ahead,
      [&](Index i, Work& face) { face.find_stiffness(load_face<Real>(row, i), gas); },
      [&](Index i, Work& face) { face.find_fast_speed(face.states(row, i), energy_per_pressure); },
      [&](Index i, Work& face) { face.find_outer_waves(face.states(row, i), row, i); },
      [&](Index i, Work& face) { face.find_fan(face.states(row, i)); },
      [&](Index i, Work& face) { face.find_stars(face.states(row, i)); },
      [&](Index i, Work& face) {
        FaceSolution<Real> solution = face.solve([&] { return face.states(row, i); }, gas);
        store(row.flux, i, solution.flux);
        if (row.signal_speed != nullptr) [[unlikely]]
          store_waves(row, i, solution);
      });
}

template <class Real, class Damping = FullDamping>
[[nodiscard]] RowFlux with_five_waves(const Gas& gas) {
  return [gas](const FaceRow& row) { solve_row<Real, Damping>(row, gas); };
}

}  // namespace mhdbench::hlld
