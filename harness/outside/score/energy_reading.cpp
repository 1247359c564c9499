#include "harness/outside/score/energy_reading.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "solvers/physics/equations.hpp"

namespace mhdbench {
namespace {

/// Both over the reference's total energy.
struct EnergyFit {
  const EnergyForm* form;
  double local = 0;  ///< The mean error of the thermal energy; 0 without an exact solution.
  double total = 0;  ///< The error of the domain's total energy.

  /// Schemes smear the energy but conserve it, so the total tells more.
  [[nodiscard]] double cost() const { return local + 4 * total; }
};

EnergyFit fit_as(const EnergyForm& form, FittedFile& file, bool exact,
                 const std::vector<State>& reference, const std::vector<double>& shares) {
  const Gas& gas = file.interpretation.gas;
  file.cells.read_energy_as(form);
  double local = 0, excess = 0, whole = 0;
  for (std::size_t i = 0; i < file.rows.size(); ++i) {
    const State state = file.cells.state(file.rows[i], file.interpretation, reference[i]);
    const double energy = to_conserved(reference[i], gas).energy;
    if (exact) local += shares[i] * std::abs(state.p - reference[i].p) / (gas.gamma - 1);
    excess += shares[i] * (to_conserved(state, gas).energy - energy);
    whole += shares[i] * energy;
  }
  return {&form, local / whole, std::abs(excess) / whole};
}

}  // namespace

void settle_energy(FittedFile& file, const PreparedCase& prepared,
                   const std::vector<State>& reference, const std::vector<double>& shares) {
  // A reading must give nearly the right total, lest it be a mere coincidence.
  constexpr double most_total_error = 0.03;
  constexpr double share_within_name = 0.7, share_against_name = 0.25;
  const bool exact = prepared.has_exact_reference();
  const double rounding = 1e-12 + 10 * file.precision.value_or(0);
  const std::vector<std::string> readings = file.cells.energy_readings();
  EnergyFit chosen = fit_as(*file.cells.energy(), file, exact, reference, shares);
  std::vector<EnergyFit> others;
  for (const EnergyForm& form : energy_forms) {
    if (file.cells.column("rho") == nullptr && (form.per_mass || form.kinetic)) continue;
    const EnergyFit fit = fit_as(form, file, exact, reference, shares);
    if (fit.total < most_total_error) others.push_back(fit);
  }
  const auto beats = [&](const EnergyFit& fit, double share) {
    return fit.cost() + rounding < share * chosen.cost();
  };
  for (const EnergyFit& fit : others) {
    if (std::ranges::count(readings, fit.form->quantity) > 0 && beats(fit, share_within_name)) {
      chosen = fit;
    }
  }
  file.cells.read_energy_as(*chosen.form);

  const std::string name = file.cells.energy_name();
  const auto best = std::ranges::min_element(others, {}, &EnergyFit::cost);
  if (exact && best != others.end() && beats(*best, share_against_name)) {
    const std::string text =
        fmt::format("{} is read as {}, but looks like {}. If so, give --columns {}={}", name,
                    chosen.form->description, best->form->description, best->form->quantity,
                    file.cells.energy_number());
    // There are no readings of a column that the user has named.
    (readings.empty() ? file.notes : file.misfits).push_back(text);
  } else if (readings.size() > 1 &&
             (chosen.form->quantity != readings.front() || chosen.total >= most_total_error)) {
    file.notes.push_back(fmt::format(
        "{} can mean several energies, and is read as {}{}; to choose, give --columns KIND={}, "
        "where KIND is one of {}",
        name, chosen.form->description,
        chosen.total < most_total_error ? ", which fits the case" : "", file.cells.energy_number(),
        fmt::join(readings, ", ")));
  }
}

}  // namespace mhdbench
