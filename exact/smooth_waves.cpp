#include "exact/smooth_waves.hpp"

#include <fmt/core.h>

#include <boost/math/tools/minima.hpp>
#include <memory>
#include <numbers>

#include "exact/checked_state.hpp"
#include "exact/conservation_law.hpp"
#include "exact/eigenvectors.hpp"
#include "exact/fan.hpp"
#include "exact/roots.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

using namespace exact;

constexpr double full_turn = 2 * std::numbers::pi;

SmoothWaveSpec checked_spec(SmoothWaveSpec spec) {
  spec.background = checked_state(spec.background, spec.gas, "the wave's background");
  if (!(spec.wavelength > 0 && std::isfinite(spec.wavelength))) {
    throw InputError(fmt::format("the wavelength is {}; it must be positive", spec.wavelength));
  }
  if (!std::isfinite(spec.amplitude)) throw InputError("the wave's amplitude must be finite");
  if (std::abs(spec.direction) != 1) {
    throw InputError(fmt::format("the wave's direction is {}; it must be -1 or 1", spec.direction));
  }
  return spec;
}

/// The change of the conserved variables that goes with a small change of the primitive ones.
Conserved<double> conserved_change(const State& s, const State& change, const Gas& gas) {
  const double energy = gas.energy_per_pressure() * change.p +
                        change.rho * (s.vx * s.vx + s.vy * s.vy + s.vz * s.vz) / 2 +
                        s.rho * (s.vx * change.vx + s.vy * change.vy + s.vz * change.vz) +
                        s.by * change.by + s.bz * change.bz;
  return {change.rho,
          change.rho * s.vx + s.rho * change.vx,
          change.rho * s.vy + s.rho * change.vy,
          change.rho * s.vz + s.rho * change.vz,
          energy,
          0,
          change.by,
          change.bz};
}

State state_with(const Conserved<double>& u, const Gas& gas) {
  State s{u.mass, u.mx / u.mass, u.my / u.mass, u.mz / u.mass, 0, u.bx, u.by, u.bz};
  s.p = gas.is_isothermal() ? gas.sound_speed * gas.sound_speed * s.rho
                            : (gas.gamma - 1) * (u.energy - law::densities(s, gas).energy);
  return s;
}

/// A family's integral curve through the background, as a function of the wave's phase. It is
/// periodic and analytic in the phase, so a short cosine series holds it to rounding error.
class WaveProfile {
 public:
  explicit WaveProfile(const SmoothWaveSpec& spec) {
    constexpr int most_terms = 1024;
    constexpr double negligible_term = 1e-14;  // Relative; the fans are no better.
    const State& s = spec.background;
    const double fast = law::speeds(s, spec.gas).fast;
    const double speed = fast + std::hypot(s.vx, s.vy, s.vz), field = fast * std::sqrt(s.rho);
    const State scale{s.rho, speed, speed, speed, s.p, field, field, field};
    for (int count = 16; count <= most_terms; count *= 2) {
      fit(spec, count);
      double tail = 0;
      for (const Term& term : {terms_[count - 2], terms_[count - 1]}) {
        for (const auto member : primitive_members<double>) {
          tail = std::max(tail, std::abs(term.state.*member) / scale.*member);
        }
      }
      if (tail < negligible_term) return;
    }
    throw InputError(fmt::format(
        "a simple wave of amplitude {} comes too near the end of its curve; lower the amplitude",
        spec.amplitude));
  }

  [[nodiscard]] State state(double phase) const { return sum(&Term::state, phase); }
  [[nodiscard]] double speed(double phase) const { return sum(&Term::speed, phase); }

  /// The slope of the speed with respect to the phase.
  [[nodiscard]] double steepening(double phase) const {
    double slope = 0;
    for (std::size_t n = 1; n < terms_.size(); ++n) {
      slope += n * terms_[n].speed * std::sin(n * (full_turn / 4 - phase));
    }
    return slope;
  }

 private:
  struct Term {
    State state{};
    double speed = 0;
  };

  /// The state on the curve with a given density, and its characteristic speed.
  static Term point_at(const SmoothWaveSpec& spec, double compression) {
    const State& s = spec.background;
    const Medium medium{spec.gas.gamma, std::abs(s.bx)};
    const double b = std::hypot(s.by, s.bz);
    const double ey = b > 0 ? s.by / b : 0, ez = b > 0 ? s.bz / b : 0;
    const double stand_in = 1e-24 * std::sqrt(s.p);  // The curves need some field to scale.
    const Plasma start{s.rho, s.p, std::max(b, stand_in), medium.gamma * s.p - s.bx * s.bx};
    const FanCurve curve(medium, start, spec.mode == WaveMode::fast ? Family::fast : Family::slow);
    const auto excess = [&](double strength) {
      return std::log(curve.follow(strength).behind.rho / (s.rho * compression));
    };
    constexpr double farthest = 20;  // By then the transverse field has all but switched off.
    const double strength = root_near(excess, 0, -farthest, farthest, 0);
    if (std::abs(strength) == farthest) {
      throw InputError(fmt::format(
          "no simple wave of amplitude {} exists on this background: the transverse field would "
          "vanish first",
          spec.amplitude));
    }
    const Passage wave = curve.follow(strength);
    const double vx = s.vx + spec.direction * wave.du;
    const double kick = -spec.direction * (s.bx < 0 ? -wave.dw : wave.dw);
    return {{wave.behind.rho, vx, s.vy + kick * ey, s.vz + kick * ez, wave.behind.p, s.bx,
             wave.behind.b * ey, wave.behind.b * ez},
            vx + spec.direction * curve.speed(wave.behind)};
  }

  /// Chebyshev interpolation in sin(phase), of the departure from the background.
  void fit(const SmoothWaveSpec& spec, int count) {
    const Term mean = point_at(spec, 1);
    terms_.assign(count, {});
    for (int i = 0; i < count; ++i) {
      const double angle = std::numbers::pi * (i + 0.5) / count;
      const Term point = point_at(spec, 1 + spec.amplitude * std::cos(angle));
      for (int n = 0; n < count; ++n) {
        const double weight = (n == 0 ? 1.0 : 2.0) / count * std::cos(n * angle);
        terms_[n].state = terms_[n].state + weight * (point.state - mean.state);
        terms_[n].speed += weight * (point.speed - mean.speed);
      }
    }
    terms_[0] = {terms_[0].state + mean.state, terms_[0].speed + mean.speed};
  }

  /// Clenshaw's recurrence.
  template <class Value>
  [[nodiscard]] Value sum(Value Term::* member, double phase) const {
    const double x = std::sin(phase);
    Value next{}, after{};
    for (std::size_t n = terms_.size() - 1; n > 0; --n) {
      after = std::exchange(next, terms_[n].*member + 2 * x * next - after);
    }
    return terms_[0].*member + (x * next - after);
  }

  std::vector<Term> terms_;
};

/// Characteristics first cross after 1 / (the steepest fall of their speed with x).
double breaking_time_of(const WaveProfile& profile, double wavenumber) {
  constexpr int scan_points = 256;
  constexpr double spacing = full_turn / scan_points;
  const auto slope = [&](double phase) { return profile.steepening(phase); };
  double steepest = 0;
  for (int i = 1; i < scan_points; ++i) {
    if (slope(i * spacing) < slope(steepest)) steepest = i * spacing;
  }
  const double fall =
      -boost::math::tools::brent_find_minima(slope, steepest - spacing, steepest + spacing,
                                             std::numeric_limits<double>::digits)
           .second;
  return fall > 0 ? 1 / (wavenumber * fall) : std::numeric_limits<double>::infinity();
}

/// The transverse field turns and keeps its length, so nothing is compressed and nothing steepens.
SmoothWave rotating_wave(const SmoothWaveSpec& wave) {
  const State& mean = wave.background;
  if (mean.bx == 0 || (mean.by == 0 && mean.bz == 0)) {
    throw InputError("a simple Alfvén wave needs a field both along x and across it");
  }
  const double speed = mean.vx + wave.direction * std::abs(mean.bx) / std::sqrt(mean.rho);
  const double kick = -wave.direction * std::copysign(1 / std::sqrt(mean.rho), mean.bx);
  const auto state = [=](double x, double t) {
    const double angle = wave.amplitude * std::sin(full_turn * (x - speed * t) / wave.wavelength);
    State s = mean;
    s.by = mean.by * std::cos(angle) - mean.bz * std::sin(angle);
    s.bz = mean.by * std::sin(angle) + mean.bz * std::cos(angle);
    s.vy += kick * (s.by - mean.by);
    s.vz += kick * (s.bz - mean.bz);
    return s;
  };
  return {state, speed};
}

}  // namespace

SmoothWave linear_wave(const SmoothWaveSpec& spec) {
  const SmoothWaveSpec wave = checked_spec(spec);
  if (wave.mode == WaveMode::entropy && wave.gas.is_isothermal()) {
    throw InputError("isothermal gas has no entropy wave");
  }
  const LinearMode mode = linear_mode(wave.background, wave.gas.gamma, wave.mode, wave.direction);
  const Conserved<double> mean = law::densities(wave.background, wave.gas);
  const Conserved<double> swing =
      wave.amplitude * conserved_change(wave.background, mode.change, wave.gas);
  for (const State& extreme :
       {state_with(mean - swing, wave.gas), state_with(mean + swing, wave.gas)}) {
    if (!(extreme.rho > 0 && extreme.p > 0)) {
      throw InputError(fmt::format("a linear wave of amplitude {} makes the {} negative",
                                   wave.amplitude, extreme.rho > 0 ? "pressure" : "density"));
    }
  }
  const auto state = [=](double x, double t) {
    const double phase = full_turn * (x - mode.speed * t) / wave.wavelength;
    return state_with(mean + std::sin(phase) * swing, wave.gas);
  };
  return {state, mode.speed};
}

SmoothWave simple_wave(const SmoothWaveSpec& spec) {
  const SmoothWaveSpec wave = checked_spec(spec);
  if (wave.mode == WaveMode::alfven) return rotating_wave(wave);
  if (wave.mode == WaveMode::entropy) {
    throw InputError("an entropy wave does not steepen; the linear one is exact");
  }
  if (std::abs(wave.amplitude) >= 1) {
    throw InputError(
        fmt::format("a simple wave of amplitude {} makes the density negative", wave.amplitude));
  }
  const State& mean = wave.background;
  if (wave.mode == WaveMode::slow && mean.bx == 0) {
    throw InputError("a slow simple wave needs a field along x; with bx = 0 it does not travel");
  }
  const bool sound_is_fast = wave.gas.gamma * mean.p > mean.bx * mean.bx;
  if (mean.by == 0 && mean.bz == 0 && sound_is_fast != (wave.mode == WaveMode::fast)) {
    throw InputError(fmt::format(
        "with no transverse field only the {} wave, which is sound, changes the density",
        sound_is_fast ? "fast" : "slow"));
  }

  const auto profile = std::make_shared<const WaveProfile>(wave);
  const double wavenumber = full_turn / wave.wavelength;
  const double speed = linear_mode(mean, wave.gas.gamma, wave.mode, wave.direction).speed;
  // Each state keeps to its straight characteristic: find the phase from which that set out.
  const auto state = [=](double x, double t) {
    const double phase = std::remainder(wavenumber * (x - speed * t), full_turn);
    const auto overshoot = [&](double start) {
      return start + wavenumber * t * (profile->speed(start) - speed) - phase;
    };
    constexpr double rounding = 2e-15;
    return profile->state(root_near(overshoot, phase, -2 * full_turn, 2 * full_turn, rounding));
  };
  return {state, speed, breaking_time_of(*profile, wavenumber)};
}

}  // namespace mhdbench
