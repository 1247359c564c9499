#include "harness/diagnose/audit/trial.hpp"

#include <algorithm>

#include "harness/arithmetic.hpp"
#include "solvers/physics/equations.hpp"

namespace mhdbench::audit {
namespace {

Gas draw_gas(Dice& dice, bool isothermal) {
  constexpr std::array ratios = {5.0 / 3, 5.0 / 3, 1.4, 2.0, 1.1};
  return isothermal ? Gas::isothermal(dice.decades(-0.5, 0.5))
                    : Gas::ideal(ratios[dice.below(ratios.size())]);
}

/// `spread` is in decades; the field is measured in the root of a unit pressure.
State draw_side(Dice& dice, const Gas& gas, double spread, double field, double mach) {
  State w = {};
  w.rho = dice.decades(-spread, spread);
  w.p = gas.is_isothermal() ? square(gas.sound_speed) * w.rho : dice.decades(-spread, spread);
  for (double* b : {&w.bx, &w.by, &w.bz}) *b = field * dice.between(-1.5, 1.5);
  const double speed = mach * std::sqrt(gas.gamma * w.p / w.rho);
  for (double* v : {&w.vx, &w.vy, &w.vz}) *v = speed * dice.between(-1, 1);
  return w;
}

Trial draw_ordinary(Dice& dice, bool isothermal) {
  const Gas gas = draw_gas(dice, isothermal);
  const double spread = dice.between(0, 1), mach = dice.between(0, 2);
  return completed(
      {draw_side(dice, gas, spread, 1, mach), draw_side(dice, gas, spread, 1, mach), gas});
}

Trial draw_extreme(Dice& dice, bool isothermal) {
  const Gas gas = draw_gas(dice, isothermal);
  const double spread = dice.between(0, 3), field = dice.decades(-4, 4), mach = dice.decades(-2, 2);
  return completed(
      {draw_side(dice, gas, spread, field, mach), draw_side(dice, gas, spread, field, mach), gas});
}

void scale_transverse(State& w, double factor) {
  w.by *= factor;
  w.bz *= factor;
}

/// Each takes a trial and a small factor, which is often exactly 0.
constexpr std::array<void (*)(Trial&, double), 10> degeneracies = {
    [](Trial& t, double small) { t.left.bx *= small; },
    [](Trial& t, double small) { scale_transverse(t.left, small); },
    [](Trial& t, double small) {
      scale_transverse(t.left, small);
      scale_transverse(t.right, small);
    },
    [](Trial& t, double small) {  // Sound and Alfvén speeds meet.
      t.left.bx = std::sqrt(t.gas.gamma * t.left.p) * (1 + small);
      scale_transverse(t.left, small);
    },
    [](Trial& t, double small) {  // The transverse field reverses.
      t.right.by = -t.left.by;
      t.right.bz = -t.left.bz + small;
    },
    [](Trial& t, double small) {  // At rest.
      for (State* w : {&t.left, &t.right}) {
        for (double* v : {&w->vx, &w->vy, &w->vz}) *v *= small;
      }
    },
    [](Trial& t, double small) {  // A wall.
      t.right = t.left;
      t.right.vx = -t.left.vx + small;
    },
    [](Trial& t, double small) { t.left.vx = fast_speed(t.left, t.gas) * (1 + small); },
    [](Trial& t, double small) { t.right = t.left + small * (t.right - t.left); },
    [](Trial& t, double small) {  // Coplanar.
      for (double* z : {&t.left.vz, &t.left.bz, &t.right.vz, &t.right.bz}) *z *= small;
    }};

Trial draw_degenerate(Dice& dice, bool isothermal) {
  Trial trial = draw_ordinary(dice, isothermal);
  for (std::size_t left = 1 + dice.below(3); left > 0; --left) {
    const double small = dice.below(2) == 0 ? 0 : dice.decades(-17, -2);
    degeneracies[dice.below(degeneracies.size())](trial, small);
    trial = completed(trial);
  }
  return trial;
}

constexpr int exact_digits = 17;

/// The numbers that are rounder than `value`, the roundest first.
std::vector<double> rounder_than(double value) {
  std::vector<double> ladder = {0, 1, -1};
  for (int digits = 1; digits <= exact_digits; ++digits) {
    ladder.push_back(with_digits(value, digits));
  }
  ladder.erase(std::ranges::find(ladder, value), ladder.end());
  return ladder;
}

class Shrinker {
 public:
  Shrinker(const Trial& trial, const std::function<bool(const Trial&)>& still_fails)
      : trial_(trial), still_fails_(still_fails) {}

  /// Each accepted change makes a number rounder, so this ends.
  Trial run() {
    for (Trial before = {}; !same(before, trial_);) {
      before = trial_;
      simplify_gas();
      for (const auto member : primitive_members<double>) simplify(member);
    }
    return trial_;
  }

 private:
  static bool same(const Trial& a, const Trial& b) {
    return a.left == b.left && a.right == b.right && a.gas == b.gas;
  }

  /// Takes the first rounder value for which the changed trial still fails.
  void try_rounder(double value, const std::function<void(Trial&, double)>& set) {
    for (const double candidate : rounder_than(value)) {
      Trial changed = trial_;
      set(changed, candidate);
      changed = completed(changed);
      const bool physical = changed.left.rho > 0 && changed.right.rho > 0 && changed.left.p > 0 &&
                            changed.right.p > 0;
      if (physical && !same(changed, trial_) && still_fails_(changed)) {
        trial_ = changed;
        return;
      }
    }
  }

  void simplify_gas() {
    if (trial_.gas.is_isothermal()) {
      try_rounder(trial_.gas.sound_speed, [](Trial& t, double speed) {
        if (speed > 0) t.gas.sound_speed = speed;
      });
    } else if (const Trial usual = {trial_.left, trial_.right, Gas{}}; still_fails_(usual)) {
      trial_ = usual;
    }
  }

  /// Two sides that are equal or opposite may have to stay so.
  void simplify(double State::* member) {
    if (std::abs(trial_.left.*member) == std::abs(trial_.right.*member)) {
      const double sign = trial_.left.*member == trial_.right.*member ? 1 : -1;
      try_rounder(trial_.left.*member, [=](Trial& t, double value) {
        t.left.*member = value;
        t.right.*member = sign * value + 0.0;
      });
    }
    for (const auto side : {&Trial::left, &Trial::right}) {
      try_rounder(trial_.*side.*member, [=](Trial& t, double value) { t.*side.*member = value; });
    }
  }

  Trial trial_;
  const std::function<bool(const Trial&)>& still_fails_;
};

}  // namespace

std::vector<Trial> draw_trials(Regime regime, bool isothermal, std::uint64_t seed,
                               std::size_t count) {
  Dice dice({seed & 0xffffffffU, seed >> 32U, static_cast<std::uint64_t>(regime),
             static_cast<std::uint64_t>(isothermal)});
  const auto draw = regime == Regime::ordinary  ? draw_ordinary
                    : regime == Regime::extreme ? draw_extreme
                                                : draw_degenerate;
  std::vector<Trial> trials(count);
  for (Trial& trial : trials) trial = draw(dice, isothermal);
  return trials;
}

Trial completed(Trial trial) {
  trial.right.bx = trial.left.bx;
  if (trial.gas.is_isothermal()) {
    for (State* w : {&trial.left, &trial.right}) w->p = square(trial.gas.sound_speed) * w->rho;
  }
  return trial;
}

Trial transformed(const Trial& trial, const std::function<State(State)>& change) {
  return {change(trial.left), change(trial.right), trial.gas};
}

double signal_bound(const Trial& trial) {
  return max(abs(trial.left.vx) + fast_speed(trial.left, trial.gas),
             abs(trial.right.vx) + fast_speed(trial.right, trial.gas));
}

double relative_size(const Conserved<double>& difference, const Trial& trial) {
  double rho = 0, speed = 0, energy = 0, field = 0;
  for (const State& w : {trial.left, trial.right}) {
    rho = max(rho, w.rho);
    speed = max(speed, sqrt(norm_squared(w.vx, w.vy, w.vz)) + fast_speed(w, trial.gas));
    energy = max(energy, to_conserved(w, trial.gas).energy);
    field = max(field, sqrt(2 * magnetic_pressure(w) + w.p));
  }
  const double momentum = rho * speed;
  const Conserved<double> sizes = {rho,   momentum, momentum, momentum, energy + momentum * speed,
                                   field, field,    field};
  double largest = 0;
  for (const auto member : conserved_members<double>) {
    if (trial.gas.is_isothermal() && member == &Conserved<double>::energy) continue;
    largest = larger_or_nan(largest, abs(difference.*member) / (speed * sizes.*member));
  }
  return largest;
}

Trial shrink(const Trial& trial, const std::function<bool(const Trial&)>& still_fails) {
  return Shrinker(trial, still_fails).run();
}

}  // namespace mhdbench::audit
