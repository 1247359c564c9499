#include <cmath>

#include "exact/shocks.hpp"
#include "harness/diagnose/audit/properties.hpp"
#include "solvers/physics/equations.hpp"

namespace mhdbench::audit {
namespace {

double transverse_field(const State& w) { return std::hypot(w.by, w.bz); }

/// The gas enters from the right state's side if the trial's flow is leftward, else from the left.
Trial facing_flow(const Trial& trial, State ahead, State behind) {
  if (trial.left.vx >= 0) return completed({ahead, behind, trial.gas});
  for (State* w : {&ahead, &behind}) {
    w->vx = -w->vx;
    w->bx = -w->bx;
  }
  return completed({behind, ahead, trial.gas});
}

/// The gas ahead is the left state's, and the ratio of the two densities sets the strength.
std::optional<Trial> standing_shock(const Trial& trial, exact::Family family) {
  State ahead = trial.left;
  const double b = transverse_field(ahead), strength = abs(std::log(trial.right.rho / ahead.rho));
  if (b == 0 || strength == 0 || (family == exact::Family::slow && ahead.bx == 0)) {
    return std::nullopt;
  }
  const exact::Medium medium = {trial.gas.gamma, abs(ahead.bx)};
  const exact::Plasma plasma = {ahead.rho, ahead.p, b,
                                trial.gas.gamma * ahead.p - square(ahead.bx)};
  const exact::Passage shock = family == exact::Family::fast
                                   ? exact::fast_shock(medium, plasma, strength)
                                   : exact::slow_shock(medium, plasma, strength);
  ahead.vx = shock.mass_flux / ahead.rho;
  const double drag = (ahead.bx < 0 ? -1 : 1) * shock.dw / b, growth = shock.behind.b / b;
  const State behind = {shock.behind.rho,
                        shock.mass_flux / shock.behind.rho,
                        ahead.vy + drag * ahead.by,
                        ahead.vz + drag * ahead.bz,
                        shock.behind.p,
                        ahead.bx,
                        growth * ahead.by,
                        growth * ahead.bz};
  // What round-off has spoilt of the jump conditions must not be laid at the flux's door.
  constexpr double sound_enough = 1e-13;
  const Trial wave = facing_flow(trial, ahead, behind);
  const auto misfit = physical_flux(wave.left, wave.gas) - physical_flux(wave.right, wave.gas);
  return relative_size(misfit, wave) < sound_enough ? std::optional(wave) : std::nullopt;
}

}  // namespace

std::optional<Trial> standing_contact(const Trial& trial) {
  if (trial.gas.is_isothermal()) return std::nullopt;
  Trial wave = {trial.left, trial.left, trial.gas};
  wave.left.vx = wave.right.vx = 0;
  wave.right.rho = trial.right.rho;
  return wave;
}

/// The side with less total pressure is given more gas pressure.
std::optional<Trial> standing_tangential(const Trial& trial) {
  Trial wave = transformed(trial, [](State w) {
    w.vx = w.bx = 0;
    return w;
  });
  const double excess =
      (wave.left.p + magnetic_pressure(wave.left)) - (wave.right.p + magnetic_pressure(wave.right));
  State& weaker = excess > 0 ? wave.right : wave.left;
  weaker.p += abs(excess);
  if (wave.gas.is_isothermal()) weaker.rho = weaker.p / square(wave.gas.sound_speed);
  return completed(wave);
}

/// The left state's field turns to the direction of the right's.
std::optional<Trial> standing_rotation(const Trial& trial) {
  State ahead = trial.left;
  if (ahead.bx == 0 || transverse_field(trial.right) == 0) return std::nullopt;
  const double root_rho = std::sqrt(ahead.rho), sign = ahead.bx < 0 ? -1 : 1;
  const double length = transverse_field(ahead) / transverse_field(trial.right);
  ahead.vx = abs(ahead.bx) / root_rho;
  State behind = ahead;
  behind.by = length * trial.right.by;
  behind.bz = length * trial.right.bz;
  behind.vy += sign * (behind.by - ahead.by) / root_rho;
  behind.vz += sign * (behind.bz - ahead.bz) / root_rho;
  return facing_flow(trial, ahead, behind);
}

std::optional<Trial> standing_fast_shock(const Trial& trial) {
  return standing_shock(trial, exact::Family::fast);
}

std::optional<Trial> standing_slow_shock(const Trial& trial) {
  return standing_shock(trial, exact::Family::slow);
}

}  // namespace mhdbench::audit
