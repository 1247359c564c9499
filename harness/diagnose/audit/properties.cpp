#include "harness/diagnose/audit/properties.hpp"

#include <cmath>
#include <utility>

#include "solvers/physics/equations.hpp"

namespace mhdbench::audit {
namespace {

/// For results that take a few dozen operations on the same numbers.
constexpr double round_off = 1e-12;
/// For results from inputs that were rounded apart. Near coinciding wave speeds a flux may lose
/// half its digits.
constexpr double half_the_digits = 1e-7;
/// A flux that varies as a square root still changes by 2e-7 across the last step of the search.
constexpr double visible_step = 1e-5;

Evidence compare(const Conserved<double>& found, const Conserved<double>& expected,
                 const Trial& trial) {
  return {relative_size(found - expected, trial), trial};
}

std::optional<Evidence> consistency(const FluxInfo& flux, const Trial& trial) {
  const Trial uniform = {trial.left, trial.left, trial.gas};
  return compare(flux_of(flux, uniform), physical_flux(trial.left, trial.gas), uniform);
}

std::optional<Evidence> finite(const FluxInfo& flux, const Trial& trial) {
  const double size = relative_size(flux_of(flux, trial), trial);
  return Evidence{std::isfinite(size) ? 0 : size, trial};
}

/// Whether `flux_of(image)` is the image of the flux. A flux that is not finite for either has its
/// own property to answer to.
std::optional<Evidence> symmetry(const Conserved<double>& expected, const Conserved<double>& found,
                                 const Trial& trial) {
  if (!std::isfinite(relative_size(expected, trial)) &&
      !std::isfinite(relative_size(found, trial))) {
    return std::nullopt;
  }
  return compare(found, expected, trial);
}

Trial mirrored(const Trial& trial) {
  return transformed({trial.right, trial.left, trial.gas}, [](State w) {
    w.vx = -w.vx;
    w.bx = -w.bx;
    return w;
  });
}

std::optional<Evidence> mirror_symmetry(const FluxInfo& flux, const Trial& trial) {
  Conserved<double> back = -1.0 * flux_of(flux, mirrored(trial));
  back.mx = -back.mx;
  back.bx = -back.bx;
  return symmetry(flux_of(flux, trial), back, trial);
}

template <VariableSet Set>
Set turned(const Set& set) {
  constexpr double cosine = 0.6, sine = 0.8;
  const auto& [density, x, y, z, heat, bx, by, bz] = set;
  return {density, x,  cosine * y - sine * z,   sine * y + cosine * z,
          heat,    bx, cosine * by - sine * bz, sine * by + cosine * bz};
}

std::optional<Evidence> rotation_symmetry(const FluxInfo& flux, const Trial& trial) {
  return symmetry(turned(flux_of(flux, trial)), flux_of(flux, transformed(trial, turned<State>)),
                  trial);
}

template <VariableSet Set>
Set field_reversed(Set set) {
  for (double* b : {&set.bx, &set.by, &set.bz}) *b = -*b;
  return set;
}

std::optional<Evidence> field_reversal(const FluxInfo& flux, const Trial& trial) {
  return symmetry(flux_of(flux, trial),
                  field_reversed(flux_of(flux, transformed(trial, field_reversed<State>))), trial);
}

/// Powers of two change no digit, so that only an absolute threshold can make a difference.
std::optional<Evidence> scale_invariance(const FluxInfo& flux, const Trial& trial) {
  const auto in_units = [&](double rho, double v) {
    const double p = rho * v * v, b = std::sqrt(p);
    const State units = {rho, v, v, v, p, b, b, b};
    Trial scaled = transformed(
        trial, [&](const State& w) { return map_variables(std::multiplies(), w, units); });
    scaled.gas.sound_speed *= v;
    const Conserved<double> flux_units = {rho * v, p, p, p, p * v, b * v, b * v, b * v};
    return map_variables(std::divides(), flux_of(flux, scaled), flux_units);
  };
  const Conserved<double> expected = flux_of(flux, trial);
  // Interstellar gas and a stellar core in cgs units: 8e-25 at 7e4, and 7e7 at 3e8.
  const auto thin = symmetry(expected, in_units(0x1p-80, 0x1p16), trial);
  if (thin && !(thin->defect <= round_off)) return thin;
  return symmetry(expected, in_units(0x1p26, 0x1p28), trial);
}

/// Carries the trial to the right at several times the speed that any of its waves can have.
std::optional<Evidence> upwinding(const FluxInfo& flux, const Trial& trial) {
  const auto& [left, right, gas] = trial;
  const double left_fast = fast_speed(left, gas), right_fast = fast_speed(right, gas);
  const State jump = right - left;
  const double stress_jump = jump.p + (magnetic_pressure(right) - magnetic_pressure(left));
  const double kick = sqrt(norm_squared(jump.vx, jump.vy, jump.vz)) +
                      abs(stress_jump) / (left.rho * left_fast + right.rho * right_fast);
  const double boost = std::ceil(3 * (max(left_fast, right_fast) + kick) - min(left.vx, right.vx));
  const Trial swept = transformed(trial, [&](State w) {
    w.vx += boost;
    return w;
  });
  const Evidence rightward = compare(flux_of(flux, swept), physical_flux(swept.left, gas), swept);
  if (!(rightward.defect <= round_off)) return rightward;
  const Trial back = mirrored(swept);
  return compare(flux_of(flux, back), physical_flux(back.right, gas), back);
}

/// From the flux in the face's own frame, by Galileo's transformation.
Conserved<double> through_moving_face(const FluxInfo& flux, const Trial& trial, double speed) {
  Conserved<double> f = flux_of(flux, transformed(trial, [&](State w) {
                                  w.vx -= speed;
                                  return w;
                                }));
  f.energy += speed * f.mx + 0.5 * speed * speed * f.mass;
  f.mx += speed * f.mass;
  return f;
}

/// Most fluxes sample a fan of waves with uniform states U between them. Through a face that moves
/// at w they give F - w U, which is linear in w between two waves. A star state whose energy takes
/// a wrong pressure or velocity breaks this in the energy alone, while the flux stays consistent.
std::optional<Evidence> bent_energy_flux(const FluxInfo& flux, const Trial& trial) {
  constexpr double step = 0.03;  // Of the face's speed, over the fastest signal's.
  constexpr double straight = 1e-12;
  if (trial.gas.is_isothermal()) return std::nullopt;
  const double speed = step * signal_bound(trial);
  const auto at = [&](int steps) { return through_moving_face(flux, trial, steps * speed); };
  // Two bends, since a wave that carries only energy makes one.
  double least = HUGE_VAL;
  for (const int middle : {-1, 1}) {
    Conserved<double> bend = at(middle - 1) + at(middle + 1) - 2.0 * at(middle);
    const double energy = std::exchange(bend.energy, 0);
    if (!(relative_size(bend, trial) < straight)) return Evidence{0, trial};
    least = std::fmin(least, relative_size({.energy = energy}, trial));
  }
  return Evidence{least, trial};
}

/// A discontinuity at rest has one physical flux on both sides, and stays if that is the flux.
template <std::optional<Trial> (*make_wave)(const Trial&)>
std::optional<Evidence> keeps(const FluxInfo& flux, const Trial& trial) {
  const std::optional<Trial> wave = make_wave(trial);
  if (!wave) return std::nullopt;
  return compare(flux_of(flux, *wave), physical_flux(wave->left, wave->gas), *wave);
}

}  // namespace

RowFlux flux_for(const FluxInfo& flux, const Gas& gas) {
  return flux.make(gas, Options::defaults(flux.options));
}

Conserved<double> flux_of(const FluxInfo& flux, const Trial& trial) {
  return flux_at_face(flux_for(flux, trial.gas), trial.left, trial.right);
}

const std::vector<Property>& properties() {
  static const std::vector<Property> table = {
      {"consistency", "equal states give the physical flux", round_off, consistency},
      {"finite", "no component is NaN or infinite", 0, finite},
      {"mirror_symmetry", "the mirror image gives the mirrored flux", round_off, mirror_symmetry},
      {"rotation_symmetry", "turning the states about x turns the flux", half_the_digits,
       rotation_symmetry},
      {"field_reversal", "reversing B reverses only the flux of B", round_off, field_reversal},
      {"scale_invariance", "the flux does not depend on the units", round_off, scale_invariance},
      {"upwinding", "where all waves go one way, the flux is the upstream side's", round_off,
       upwinding},
      {"continuity", "the flux has no step where the solver changes branch", visible_step,
       largest_step, 8},
      {"positivity", "first-order steps at Courant number 1/2 keep rho and p positive", round_off,
       lost_positivity, 2},
      {"entropy", "those steps never lower the total entropy", round_off, lost_entropy, 2},
      {"contact", "a jump in density at rest stays sharp", round_off, keeps<standing_contact>},
      {"tangential", "a tangential discontinuity at rest stays sharp", round_off,
       keeps<standing_tangential>},
      {"rotational", "a rotational discontinuity at rest stays sharp", half_the_digits,
       keeps<standing_rotation>},
      {"fast_shock", "a fast shock at rest stays sharp", half_the_digits,
       keeps<standing_fast_shock>},
      {"slow_shock", "a slow shock at rest stays sharp", half_the_digits,
       keeps<standing_slow_shock>},
      {"galilean", "the energy flux belongs to the same fan of waves as the other fluxes",
       half_the_digits, bent_energy_flux, 2}};
  return table;
}

}  // namespace mhdbench::audit
