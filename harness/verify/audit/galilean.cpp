#include <cmath>
#include <utility>

#include "harness/verify/audit/properties.hpp"

// Most fluxes sample a fan of waves with uniform states U between them. Through a face that moves
// at w they give F - w U, which is linear in w between two waves. A star state whose energy takes
// a wrong pressure or velocity breaks this in the energy alone, while the flux stays consistent.

namespace mhdbench::audit {
namespace {

/// The face's speeds, over the fastest signal's.
constexpr double step = 0.03;
constexpr double straight = 1e-12;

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

}  // namespace

std::optional<Evidence> bent_energy_flux(const FluxInfo& flux, const Trial& trial) {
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

}  // namespace mhdbench::audit
