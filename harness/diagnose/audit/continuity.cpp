#include <algorithm>
#include <cmath>

#include "harness/diagnose/audit/properties.hpp"

namespace mhdbench::audit {
namespace {

constexpr std::size_t pieces = 7;
/// Leaves a piece of 3e-14 of the path.
constexpr int zooms = 16;
/// A change below this needs no closer look.
constexpr double smooth_enough = 1e-6;

Trial between(const Trial& from, const Trial& to, double share) {
  return completed({from.left + share * (to.left - from.left),
                    from.right + share * (to.right - from.right), from.gas});
}

Conserved<double> median_change(const std::array<Conserved<double>, pieces>& changes) {
  Conserved<double> median = {};
  for (const auto member : conserved_members<double>) {
    std::array<double, pieces> values = {};
    std::ranges::transform(changes, values.begin(), member);
    std::ranges::nth_element(values, values.begin() + pieces / 2);
    median.*member = values[pieces / 2];
  }
  return median;
}

/// Zooms in on the piece of a straight path whose change in flux is least like the others'. That
/// of a slope or a kink shrinks with the piece; that of a step does not. Nothing if the flux is
/// not finite somewhere, which is another property's concern.
std::optional<Evidence> step_along(const RowFlux& flux, const Trial& from, const Trial& to) {
  FaceBatch faces(from.left);
  double start = 0, width = 1;
  Evidence step;
  for (int zoom = 0; zoom < zooms; ++zoom) {
    width /= pieces;
    for (std::size_t i = 0; i <= pieces; ++i) {
      const Trial point = between(from, to, start + i * width);
      faces.set(i, point.left, point.right);
    }
    faces.solve(flux, pieces + 1);
    const Trial here = between(from, to, start);
    std::array<Conserved<double>, pieces> changes = {};
    for (std::size_t i = 0; i < pieces; ++i) {
      changes[i] = faces.flux(i + 1) - faces.flux(i);
      if (!std::isfinite(relative_size(changes[i], here))) return std::nullopt;
    }
    const Conserved<double> usual = median_change(changes);
    std::array<double, pieces> oddness = {};
    for (std::size_t i = 0; i < pieces; ++i) oddness[i] = relative_size(changes[i] - usual, here);
    const auto oddest = std::ranges::max_element(oddness);
    start += width * (oddest - oddness.begin());
    step = {*oddest, between(from, to, start)};
    if (step.defect < smooth_enough) break;
  }
  return step;
}

}  // namespace

std::optional<Evidence> largest_step(const FluxInfo& flux, const Trial& trial) {
  const auto boosted = [&](double speed) {
    return transformed(trial, [=](State w) {
      w.vx += speed;
      return w;
    });
  };
  // The factor keeps the zeros of the field off the ends of the pieces.
  const auto turned_back = [&](const std::vector<double State::*>& members) {
    return transformed(trial, [&](State w) {
      for (const auto member : members) w.*member *= -0.9;
      return w;
    });
  };
  // Every wave crosses the face; bx and the transverse field pass zero; the jump grows from none.
  const double reach = 1.5 * signal_bound(trial);
  const std::array<std::pair<Trial, Trial>, 5> paths = {
      {{boosted(-reach), trial},
       {trial, boosted(reach)},
       {trial, turned_back({&State::bx})},
       {trial, turned_back({&State::by, &State::bz})},
       {{trial.left, trial.left, trial.gas}, trial}}};

  const RowFlux row_flux = flux_for(flux, trial.gas);
  std::optional<Evidence> largest;
  for (const auto& [from, to] : paths) {
    const std::optional<Evidence> step = step_along(row_flux, from, to);
    if (step && (!largest || step->defect > largest->defect)) largest = step;
  }
  return largest;
}

}  // namespace mhdbench::audit
