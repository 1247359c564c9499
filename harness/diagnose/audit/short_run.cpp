#include <cmath>

#include "harness/arithmetic.hpp"
#include "harness/diagnose/audit/properties.hpp"
#include "solvers/physics/equations.hpp"

// Positivity and the entropy inequality belong to a flux within a scheme, so each trial is run as a
// shock tube: a few steps of Godunov's first-order scheme, with no floor and no fallback.

namespace mhdbench::audit {
namespace {

constexpr double courant_number = 0.5;
constexpr std::size_t steps = 8;
/// One more on each side than the steps can reach.
constexpr std::size_t tube_cells = 2 * steps + 2;

class ShortTube {
 public:
  ShortTube(const FluxInfo& flux, const Trial& trial)
      : flux_(flux_for(flux, trial.gas)), gas_(trial.gas), faces_(trial.left) {
    for (std::size_t i = 0; i < tube_cells; ++i) {
      states_[i] = i < tube_cells / 2 ? trial.left : trial.right;
      totals_[i] = to_conserved(states_[i], gas_);
      largest_[i] = totals_[i];
    }
  }

  [[nodiscard]] bool finished() const { return steps_done_ == steps; }
  [[nodiscard]] const std::array<State, tube_cells>& states() const { return states_; }

  /// Updates the cells that the jump has reached, and returns dt / dx; nothing if a flux is not
  /// finite, which is another property's concern.
  std::optional<double> step() {
    const std::size_t first = tube_cells / 2 - 1 - steps_done_, count = 2 * steps_done_ + 1;
    for (std::size_t k = 0; k < count; ++k)
      faces_.set(k, states_[first + k], states_[first + k + 1]);
    faces_.solve(flux_, count);
    double fastest = 0;
    for (const State& w : states_) fastest = max(fastest, abs(w.vx) + fast_speed(w, gas_));
    for (std::size_t k = 0; k < count; ++k) {
      const Trial face = {states_[first + k], states_[first + k + 1], gas_};
      if (!std::isfinite(relative_size(faces_.flux(k), face))) return std::nullopt;
      if (std::isfinite(faces_.signal_speed(k))) fastest = max(fastest, faces_.signal_speed(k));
    }
    const double ratio = courant_number / fastest;
    for (std::size_t k = 0; k <= count; ++k) {
      const Conserved<double> own = physical_flux(states_[first + k], gas_);
      const Conserved<double> inflow = k == 0 ? own : faces_.flux(k - 1);
      update(first + k, ratio * (inflow - (k == count ? own : faces_.flux(k))));
    }
    ++steps_done_;
    return ratio;
  }

  /// The most negative density or internal energy, over the largest that a cell and its
  /// neighbours have had of mass or total energy: the scale of the round-off in it.
  [[nodiscard]] double deficit() const {
    double largest = 0;
    for (std::size_t i = 1; i + 1 < tube_cells; ++i) {
      largest = larger_or_nan(largest, -states_[i].rho / nearby(i, &Conserved<double>::mass));
      if (gas_.is_isothermal()) continue;
      largest = larger_or_nan(largest, -gas_.energy_per_pressure() * states_[i].p /
                                           nearby(i, &Conserved<double>::energy));
    }
    return largest;
  }

  [[nodiscard]] bool physical() const { return std::ranges::all_of(states_, is_physical<double>); }

 private:
  void update(std::size_t i, const Conserved<double>& change) {
    totals_[i] = totals_[i] + change;
    states_[i] = to_primitive(totals_[i], gas_);
    largest_[i] =
        map_variables([](double a, double b) { return max(a, b); }, largest_[i], totals_[i]);
  }

  [[nodiscard]] double nearby(std::size_t i, double Conserved<double>::* member) const {
    return max(largest_[i].*member, max(largest_[i - 1].*member, largest_[i + 1].*member));
  }

  RowFlux flux_;
  Gas gas_;
  FaceBatch faces_;
  std::array<State, tube_cells> states_ = {};
  std::array<Conserved<double>, tube_cells> totals_ = {}, largest_ = {};
  std::size_t steps_done_ = 0;
};

/// Entropy per volume, its flux, and the size of the round-off in it.
struct Entropy {
  double density, flux, noise;
};

/// That of isothermal gas is minus its free energy, which shocks radiate away.
Entropy entropy_of(const State& w, const Gas& gas) {
  const double energy = to_conserved(w, gas).energy;
  if (gas.is_isothermal()) {
    const double stored = w.p * std::log(w.rho);
    return {-(energy + stored), -(physical_flux(w, gas).energy + stored * w.vx),
            energy + abs(stored) + w.p};
  }
  const double density = w.rho * (std::log(w.p) - gas.gamma * std::log(w.rho));
  return {density, density * w.vx, abs(density) + w.rho * energy / w.p};
}

}  // namespace

std::optional<Evidence> lost_positivity(const FluxInfo& flux, const Trial& trial) {
  ShortTube tube(flux, trial);
  while (!tube.finished() && tube.physical()) {
    if (!tube.step()) return std::nullopt;
  }
  return Evidence{tube.deficit(), trial};
}

std::optional<Evidence> lost_entropy(const FluxInfo& flux, const Trial& trial) {
  const double inflow =
      entropy_of(trial.left, trial.gas).flux - entropy_of(trial.right, trial.gas).flux;
  ShortTube tube(flux, trial);
  const auto total = [&] {
    Entropy sum = {};
    for (const State& w : tube.states()) {
      const Entropy cell = entropy_of(w, trial.gas);
      sum.density += cell.density;
      sum.noise += cell.noise;
    }
    return sum;
  };
  std::optional<Evidence> worst;
  for (Entropy before = total(); !tube.finished();) {
    const std::optional<double> ratio = tube.step();
    // Without positivity there is no entropy to judge.
    if (!ratio || !tube.physical()) break;
    const Entropy after = total();
    const double loss = before.density + *ratio * inflow - after.density;
    worst = {larger_or_nan(worst ? worst->defect : 0, loss / (before.noise + after.noise)), trial};
    before = after;
  }
  return worst;
}

}  // namespace mhdbench::audit
