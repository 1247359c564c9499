#include "harness/diagnose/audit/audit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <exception>

#include "harness/diagnose/audit/reconstructions.hpp"
#include "harness/lists.hpp"
#include "harness/setup/flux_table.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench::audit {
namespace {

/// The exact flux costs some thousand closed-form ones, and gets one trial in this many.
constexpr std::size_t exact_cost = 100;
/// The distance from it is measured on one trial in this many.
constexpr std::size_t distance_cost = 10;
/// Shrinking keeps the defect above this many tolerances, so that it ends on a clear case.
constexpr double clear_margin = 1e4;

constexpr std::array regimes = {Regime::ordinary, Regime::degenerate, Regime::extreme};

std::size_t share_of(std::size_t trials, std::size_t cost) { return (trials + cost - 1) / cost; }

bool lists(const FluxInfo& flux, const std::string& promise) {
  return std::ranges::count(flux.promises, promise) > 0;
}

void check_promises(const FluxInfo& flux) {
  std::vector<std::string> valid;
  for (const Property& property : properties()) {
    for (const char* gas : {"", ":ideal", ":isothermal", ":ordinary"})
      valid.push_back(property.name + gas);
  }
  for (const std::string& promise : flux.promises) {
    if (std::ranges::find(valid, promise) != valid.end()) continue;
    throw InputError(fmt::format("flux '{}' promises an {}", flux.name,
                                 unknown_name("property", promise, valid)));
  }
}

Evidence shrunk(const FluxInfo& flux, const Property& property, const Trial& trial, double defect) {
  const double clear =
      std::isnan(defect) ? defect : std::min(defect, clear_margin * property.tolerance);
  const Trial simple = shrink(trial, [&](const Trial& candidate) {
    const std::optional<Evidence> evidence = property.test(flux, candidate);
    return evidence && !(evidence->defect <= property.tolerance) && !(evidence->defect < clear);
  });
  return *property.test(flux, simple);
}

/// The counterexample is the worst of the mildest regime that has one.
Tally tally(const FluxInfo& flux, const Property& property, bool isothermal,
            const Settings& settings) {
  if (isothermal && !flux.isothermal) return {};
  const bool everywhere = lists(flux, property.name) ||
                          lists(flux, property.name + (isothermal ? ":isothermal" : ":ideal"));
  Tally result = {.promised = everywhere || lists(flux, property.name + ":ordinary"),
                  .ordinary_only = !everywhere};
  constexpr double roundings = 1000;  // As the tolerances leave to a double.
  const double tolerance = std::max(property.tolerance, roundings * settings.precision);
  const std::size_t cost = property.cost * (flux.cost >= exact_flux().cost ? exact_cost : 1);
  Trial culprit;
  for (const Regime regime : regimes) {
    if (settings.promised_only && !everywhere && (!result.promised || regime != Regime::ordinary)) {
      break;
    }
    for (const Trial& trial :
         draw_trials(regime, isothermal, settings.seed, share_of(settings.trials, cost))) {
      const std::optional<Evidence> evidence = property.test(flux, trial);
      if (!evidence) continue;
      ++result.trials;
      if (evidence->defect <= tolerance) continue;
      ++result.failures;
      if (!result.counterexample ||
          (result.mildest_failure == regime && evidence->defect > result.counterexample->defect)) {
        result.mildest_failure = regime;
        result.counterexample = evidence;
        culprit = trial;
      }
    }
  }
  if (result.counterexample && settings.shrinks) {
    result.counterexample = shrunk(flux, property, culprit, result.counterexample->defect);
  }
  return result;
}

using SolvedTrial = std::pair<Trial, Conserved<double>>;

std::vector<SolvedTrial> exactly_solved(const Settings& settings) {
  std::vector<SolvedTrial> solved;
  const std::size_t count = share_of(settings.trials, distance_cost);
  for (const Trial& trial : draw_trials(Regime::ordinary, false, settings.seed, count)) {
    const Conserved<double> flux = flux_of(exact_flux(), trial);
    if (std::isfinite(relative_size(flux, trial))) solved.emplace_back(trial, flux);
  }
  return solved;
}

Distance distance_from(const std::vector<SolvedTrial>& solved, const FluxInfo& flux) {
  std::vector<double> gaps;
  for (const auto& [trial, exact] : solved) {
    const double gap = relative_size(flux_of(flux, trial) - exact, trial);
    gaps.push_back(std::isnan(gap) ? HUGE_VAL : gap);
  }
  if (gaps.empty()) return {};
  std::ranges::sort(gaps);
  return {gaps.size(), gaps[gaps.size() / 2], gaps.back()};
}

}  // namespace

std::vector<FluxAudit> audit_fluxes(const std::vector<FluxInfo>& fluxes, const Settings& settings) {
  if (fluxes.empty()) return {};
  std::ranges::for_each(fluxes, check_promises);
  const std::vector<SolvedTrial> solved = exactly_solved(settings);
  const std::size_t count = properties().size();
  auto audits = mapped(fluxes, [&](const FluxInfo& flux) {
    return FluxAudit{flux.name, std::vector<PropertyAudit>(count), distance_from(solved, flux)};
  });

  std::exception_ptr fault;
#pragma omp parallel for schedule(dynamic) num_threads(settings.threads)
  for (std::size_t job = 0; job < fluxes.size() * count; ++job) {
    const FluxInfo& flux = fluxes[job / count];
    const Property& property = properties()[job % count];
    try {
      audits[job / count].outcomes[job % count] = {
          &property, tally(flux, property, false, settings), tally(flux, property, true, settings)};
    } catch (...) {
#pragma omp critical(audit)
      fault = std::current_exception();
    }
#pragma omp critical(audit)
    if (settings.progress) settings.progress(flux.name + ": " + property.name);
  }
  if (fault) std::rethrow_exception(fault);
  return audits;
}

void waive(const std::vector<std::string>& names, std::vector<std::string>& promises) {
  for (const std::string& name : names) {
    if (!is_reconstruction_property(name))
      std::ignore = entry_named("property", name, properties());
    std::erase_if(promises, [&](const std::string& promise) {
      return promise.substr(0, promise.find(':')) == name;
    });
  }
}

bool keeps_all_promises(const std::vector<FluxAudit>& audits) {
  return std::ranges::all_of(audits, [](const FluxAudit& audit) {
    return std::ranges::none_of(audit.outcomes, &PropertyAudit::broken);
  });
}

}  // namespace mhdbench::audit
