#include "harness/verify/plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "cases/catalogue.hpp"
#include "harness/verify/case_fields.hpp"
#include "harness/verify/cells.hpp"
#include "harness/verify/cost.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

/// Whether a selection evaluates the case's findings: the papers suite does, and so does a run
/// outside any suite, unless the case keeps them for that suite.
bool evaluates_findings(const Case& setup, const std::string& suite) {
  return suite == "papers" || (suite.empty() && !setup.suites.contains("papers"));
}

/// What a suite spends on one run of an iterative flux.
constexpr double most_slow_seconds = 1.5;

std::vector<Case> selected_cases(const Selection& selection) {
  std::vector<Case> cases;
  if (selection.cases.empty()) {
    cases = load_catalogue();
    std::erase_if(cases,
                  [&](const Case& setup) { return !setup.suites.contains(selection.suite); });
  }
  for (const std::string& name : selection.cases) {
    Case setup = load_case(name);
    const auto twin = std::ranges::find(cases, setup.name, &Case::name);
    if (twin == cases.end()) {
      cases.push_back(std::move(setup));
    } else if (twin->text != setup.text) {
      throw InputError(fmt::format("{} and {} are both named '{}'; give one another \"name\"",
                                   twin->origin, setup.origin, setup.name));
    }
  }
  return cases;
}

std::vector<ChosenScheme> default_schemes(const Case& setup, const std::string& suite,
                                          const std::vector<Scheme>& schemes) {
  std::vector<ChosenScheme> chosen;
  const auto entry = setup.suites.find(suite);
  if (entry != setup.suites.end() && !entry->second.schemes.empty()) {
    for (const std::string& pattern : entry->second.schemes) {
      for (ChosenScheme& match : matching_schemes(pattern, schemes)) {
        const bool named = pattern.find("-" + match.scheme.flux.name) != std::string::npos;
        if (suite != "quick" || named || !is_slow(match.scheme)) chosen.push_back(std::move(match));
      }
    }
    return chosen;
  }
  const int most_dimensions_for_all = suite == "full" ? 2 : suite.empty() ? 1 : 0;
  if (setup.domain.dimensions > most_dimensions_for_all) return one_scheme_per_method(schemes);
  for (const Scheme& scheme : schemes) {
    if (suite == "full" || !is_slow(scheme)) chosen.push_back({scheme});
  }
  return chosen;
}

/// A rule's options go to those of its schemes that have them, so a misspelt one would be lost.
void check_rules(const Case& setup, const std::vector<Scheme>& schemes) {
  for (const SchemeRule& rule : setup.rules) {
    auto matches = matching_schemes(rule.scheme.substr(0, rule.scheme.find(':')), schemes);
    if (matches.empty()) continue;
    require_options(rule.options, matches,
                    fmt::format("{}: options for '{}'", setup.origin, rule.scheme));
  }
}

std::vector<Grid> grids_at(const Case& setup, const std::vector<Resolution>& resolutions) {
  std::vector<Grid> grids;
  for (const Resolution& resolution : resolutions) {
    const Grid grid = grid_for(setup, resolution);
    if (std::ranges::find(grids, grid) == grids.end()) grids.push_back(grid);
  }
  std::ranges::stable_sort(grids, {}, &Grid::cell_count);
  return grids;
}

void keep_coarse_grids(Series& series) {
  std::vector<Grid>& grids = series.grids;
  if (estimated_seconds(series, grids.back()) > most_slow_seconds) {
    series.reasons.emplace_back("a suite keeps an iterative flux to coarse grids");
  }
  while (estimated_seconds(series, grids.back()) > most_slow_seconds) {
    if (grids.size() == 1) {
      const std::optional<Grid> coarser = halved(series.prepared->setup, grids.front());
      if (!coarser) return;
      grids.insert(grids.begin(), *coarser);
    }
    grids.pop_back();
    series.as_described = false;
  }
}

void add_grid(Series& series, const Grid& grid) {
  if (std::ranges::count(series.grids, grid) > 0) return;
  series.grids.push_back(grid);
  std::ranges::stable_sort(series.grids, {}, &Grid::cell_count);
}

/// Ties a case's published values and claims to the series that run as the case describes. Unless
/// the user chose the schemes or the grids, it adds those that they need.
void cite_series(Plan& plan, const std::shared_ptr<const PreparedCase>& prepared,
                 const Selection& selection, const std::vector<Scheme>& schemes) {
  if (selection.time || selection.sampling) return;
  const Case& setup = prepared->setup;
  const Selection plain = {
      .suite = selection.suite, .cells = selection.cells, .large = selection.large};
  const bool adds = selection.schemes.empty() && selection.options.empty();
  for (const auto& [name, resolutions] : cited_schemes(setup.findings)) {
    const auto refuse = [&, &cited = name](const std::string& cause) {
      throw InputError(fmt::format("{}: the published values or claims of '{}': {}", setup.origin,
                                   cited, cause));
    };
    std::vector<ChosenScheme> found;
    try {
      found = adds ? select_schemes({name}, schemes) : matching_schemes(name, schemes);
    } catch (const InputError& error) {
      refuse(error.what());
    }
    if (found.size() > 1) refuse("name one scheme, not a pattern");
    if (found.empty()) continue;
    Series wanted = make_series(prepared, found.front(), plain);
    auto series = std::ranges::find_if(plan.series, [&](const Series& other) {
      return other.prepared == prepared && other.scheme.name() == wanted.scheme.name();
    });
    if (series == plan.series.end()) {
      if (!adds) continue;
      if (const auto why = wanted.scheme.unsuited(setup.gas, wanted.grids.front())) refuse(*why);
      series = plan.series.insert(series, std::move(wanted));
    }
    series->cited_as.push_back(name);
    if (!selection.cells.empty()) {
      series->cited_grid =
          make_series(prepared, found.front(), {.suite = plain.suite}).grids.back();
    }
    for (const Grid& grid : grids_at(setup, resolutions)) {
      if (selection.cells.empty() && !is_large(setup, grid)) add_grid(*series, grid);
    }
  }
}

/// Keeps the series that are one of `named`, with at least the options given there.
void keep_named(Plan& plan, const std::vector<ChosenScheme>& named) {
  std::erase_if(plan.series, [&](const Series& series) {
    return std::ranges::none_of(named, [&](const ChosenScheme& chosen) {
      return chosen.scheme.base_name() == series.scheme.base_name() &&
             std::ranges::includes(series.scheme.options.values, chosen.given);
    });
  });
  plan.notes.emplace_back(
      "the papers suite runs each paper's own schemes; name a CASE to try others");
}

void add_case(Plan& plan, const std::shared_ptr<const PreparedCase>& prepared,
              const std::vector<ChosenScheme>& schemes, const Selection& selection) {
  const bool in_suite = !selection.suite.empty() && selection.cells.empty();
  std::set<std::string> names;
  for (const ChosenScheme& chosen : schemes) {
    Series series = make_series(prepared, chosen, selection);
    if (!names.insert(series.scheme.name()).second) continue;
    if (const auto why = series.scheme.unsuited(prepared->setup.gas, series.grids.front())) {
      if (!selection.schemes.empty()) {
        plan.notes.push_back(fmt::format("{} is left out of {}: {}", series.scheme.name(),
                                         prepared->setup.name, *why));
      }
      continue;
    }
    if (in_suite && is_slow(series.scheme)) keep_coarse_grids(series);
    plan.series.push_back(std::move(series));
  }
}

}  // namespace

SchemeProfile profile_of(const Scheme& scheme, const Case& setup) {
  return {scheme.name(), scheme.traits(setup.domain.dimensions).order, scheme.flux.cost};
}

std::optional<Grid> halved(const Case& setup, const Grid& grid) {
  constexpr Index fewest_cells = 8;
  CellCounts cells = cell_counts(grid);
  for (Index& count : cells) count = count >= 2 * fewest_cells ? count / 2 : count;
  if (cells == cell_counts(grid)) return std::nullopt;
  try {
    return grid_for(setup, cells_text(cells));
  } catch (const InputError&) {
    return std::nullopt;
  }
}

Series make_series(std::shared_ptr<const PreparedCase> prepared, ChosenScheme chosen,
                   const Selection& selection) {
  const Case& setup = prepared->setup;
  add_options(chosen, selection.options);
  const bool has_own_options = !chosen.given.empty();
  try {
    add_options(chosen,
                settings_for(setup, profile_of(chosen.scheme, setup), selection.suite).options);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", setup.origin, error.what()));
  }
  CaseSettings settings = settings_for(setup, profile_of(chosen.scheme, setup), selection.suite);

  Series series = {std::move(prepared), chosen.scheme, chosen.scheme.base_name()};
  char separator = ':';
  for (const auto& [name, value] : chosen.given) {
    series.scheme_argument += fmt::format("{}{}={}", std::exchange(separator, ','), name, value);
  }
  if (selection.large && setup.suites.contains(selection.suite)) {
    const std::vector<Resolution>& large = setup.suites.at(selection.suite).large_resolutions;
    settings.resolutions.insert(settings.resolutions.end(), large.begin(), large.end());
  }
  series.has_findings = evaluates_findings(setup, selection.suite);
  series.grids = grids_at(setup, selection.cells.empty() ? settings.resolutions : selection.cells);
  series.sampling =
      selection.sampling.value_or(settings.sampling.value_or(series.traits().sampling));
  series.time = selection.time.value_or(settings.time);
  series.least_order = settings.least_order;
  series.suite = selection.suite;
  const CaseSettings common = settings_for(setup, {}, selection.suite);
  if ((!selection.time && settings.time != common.time) ||
      (selection.cells.empty() && !selection.large && settings.resolutions != common.resolutions)) {
    series.reasons = settings.reasons;
  }
  series.known_failures = std::move(settings.known_failures);
  series.as_described = selection.cells.empty() && !selection.sampling && !selection.time &&
                        selection.options.empty() && !selection.large &&
                        (!has_own_options || selection.schemes.empty());
  // A wave that breaks too early is refused before any run.
  if (series.prepared->wave && series.prepared->has_exact_reference()) {
    static_cast<void>(
        exact_fields(*series.prepared, series.grids[0], series.sampling, series.time));
  }
  return series;
}

Plan make_plan(const Selection& selection, const std::vector<Scheme>& schemes) {
  Selection asked = selection;
  asked.suite = selection.suite_in_force();
  if (asked.large && (asked.suite.empty() || !asked.cells.empty())) {
    throw InputError("--large adds to a suite's grids: give --suite, and no --cells");
  }
  const std::vector<ChosenScheme> named = select_schemes(asked.schemes, schemes);
  require_options(asked.options, named.empty() ? matching_schemes("*", schemes) : named,
                  "--option");

  // A paper's cases are sized for its own schemes, so there a pattern only picks among those.
  const bool picks = asked.suite == "papers" && asked.cases.empty() && !named.empty();
  if (picks) asked.schemes.clear();

  Plan plan;
  std::vector<std::string> names;
  for (Case& setup : selected_cases(asked)) {
    names.push_back(setup.name);
    check_rules(setup, schemes);
    const auto chosen =
        asked.schemes.empty() ? default_schemes(setup, asked.suite, schemes) : named;
    const auto prepared = std::make_shared<const PreparedCase>(prepare_case(std::move(setup)));
    add_case(plan, prepared, chosen, asked);
    if (evaluates_findings(prepared->setup, asked.suite))
      cite_series(plan, prepared, asked, schemes);
  }
  if (picks) keep_named(plan, named);
  plan.title =
      asked.cases.empty() ? asked.suite + " suite" : fmt::format("{}", fmt::join(names, ", "));
  if (plan.series.empty()) {
    throw InputError("the selection matches no run" +
                     (plan.notes.empty() ? "" : ": " + plan.notes.front()));
  }
  return plan;
}

bool is_large(const Case& setup, const Grid& grid) {
  const auto entry = setup.suites.find("papers");
  return entry != setup.suites.end() &&
         std::ranges::count(grids_at(setup, entry->second.large_resolutions), grid) > 0;
}

}  // namespace mhdbench
