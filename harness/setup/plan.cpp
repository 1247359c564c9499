#include "harness/setup/plan.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cases/read/catalogue.hpp"
#include "harness/io/cells.hpp"
#include "reports/records/sorting.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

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

/// The quick suite takes an iterative flux or a costly method only where it names it.
bool is_quick(const Solver& solver, const std::string& pattern) {
  const Scheme* const scheme = solver.scheme();
  if (scheme == nullptr) return true;
  return (!solver.is_slow() || pattern.find("-" + scheme->flux.name) != std::string::npos) &&
         (!is_costly(solver) || pattern.starts_with(scheme->method.name + "-"));
}

std::vector<Solver> default_schemes(const Case& setup, const std::string& suite,
                                    const std::vector<Solver>& schemes) {
  std::vector<Solver> chosen;
  const auto entry = setup.suites.find(suite);
  if (entry != setup.suites.end() && !entry->second.schemes.empty()) {
    for (const std::string& pattern : entry->second.schemes) {
      for (Solver& match : matching_schemes(pattern, schemes)) {
        if (suite != "quick" || is_quick(match, pattern)) chosen.push_back(std::move(match));
      }
    }
    return chosen;
  }
  const int most_dimensions_for_all = suite == "full" ? 2 : suite.empty() ? 1 : 0;
  if (setup.domain.dimensions > most_dimensions_for_all) {
    chosen = one_scheme_per_method(schemes);
    std::erase_if(chosen,
                  [&](const Solver& one) { return suite == "quick" && !is_quick(one, ""); });
    return chosen;
  }
  // A costly method meets every flux in 1D only.
  const auto is_wanted = [&](const Solver& solver) {
    if (setup.domain.dimensions > 1 && is_costly(solver))
      return solver.scheme()->flux.name == usual_flux;
    return suite == "full" || !solver.is_slow();
  };
  std::ranges::copy_if(schemes, std::back_inserter(chosen), is_wanted);
  return chosen;
}

/// A rule's options go to those of its schemes that have them, so a misspelt one would be lost.
void check_rules(const Case& setup, const std::vector<Solver>& schemes) {
  for (const SchemeRule& rule : setup.rules) {
    auto matches = matching_schemes(rule.scheme.substr(0, rule.scheme.find(':')), schemes);
    if (matches.empty()) continue;
    require_options(rule.options, matches,
                    fmt::format("{}: options for '{}'", setup.origin, rule.scheme));
  }
}

void keep_coarse_grids(Series& series) {
  std::vector<PlannedRun>& runs = series.runs;
  if (runs.back().seconds > most_slow_seconds) {
    series.reasons.emplace_back("a suite keeps an iterative flux to coarse grids");
  }
  while (runs.back().seconds > most_slow_seconds) {
    if (runs.size() == 1) {
      const std::optional<Grid> coarser = halved(series.prepared->setup, runs.front().grid);
      if (!coarser) return;
      runs.insert(runs.begin(), plan_run(series, *coarser));
    }
    runs.pop_back();
    series.as_described = false;
  }
}

void add_grid(Series& series, const Grid& grid) {
  if (std::ranges::count(series.runs, grid, &PlannedRun::grid) > 0) return;
  series.runs.push_back(plan_run(series, grid));
  sort_stably(series.runs, {}, [](const auto& run) { return run.grid.cell_count(); });
}

/// Ties a case's published values and claims to the series that run as the case describes. Unless
/// the user chose the schemes or the grids, it adds those that they need.
void cite_series(Plan& plan, const std::shared_ptr<const PreparedCase>& prepared,
                 const Selection& selection, const std::vector<Solver>& schemes) {
  if (selection.time || selection.sampling) return;
  const Case& setup = prepared->setup;
  const Selection plain = {
      .suite = selection.suite, .cells = selection.cells, .large = selection.large};
  const bool adds = selection.schemes.empty() && selection.options.empty();
  for (const auto& [name, resolutions] : cited_schemes(setup.paper)) {
    const auto refuse = [&, &cited = name](const std::string& cause) {
      throw InputError(fmt::format("{}: the published values or claims of '{}': {}", setup.origin,
                                   cited, cause));
    };
    std::vector<Solver> found;
    try {
      found = adds ? select_schemes({name}, schemes) : matching_schemes(name, schemes);
    } catch (const InputError& error) {
      refuse(error.what());
    }
    if (found.size() > 1) refuse("name one scheme, not a pattern");
    if (found.empty()) continue;
    Series wanted = make_series(prepared, found.front(), plain);
    auto series = std::ranges::find_if(plan.series, [&](const Series& other) {
      return other.prepared->setup.name == setup.name &&
             other.solver.name() == wanted.solver.name();
    });
    if (series == plan.series.end()) {
      if (!adds) continue;
      if (const auto why = wanted.solver.unsuited(setup, wanted.runs[0].grid)) refuse(*why);
      series = plan.series.insert(series, std::move(wanted));
    }
    series->cited_as.push_back(name);
    if (!selection.cells.empty()) {
      series->cited_grid =
          make_series(prepared, found.front(), {.suite = plain.suite}).runs.back().grid;
    }
    for (const Grid& grid : grids_at(setup, resolutions)) {
      if (selection.cells.empty() && !is_large(setup, grid)) add_grid(*series, grid);
    }
  }
}

/// Keeps the series that are one of `named`, with at least the options given there.
void keep_named(Plan& plan, const std::vector<Solver>& named) {
  std::erase_if(plan.series, [&](const Series& series) {
    return std::ranges::none_of(named, [&](const Solver& chosen) {
      return chosen.base_name() == series.solver.base_name() &&
             std::ranges::includes(series.solver.options().values, chosen.given);
    });
  });
  plan.notes.emplace_back(
      "the papers suite runs each paper's own schemes; name a CASE to try others");
}

void add_case(Plan& plan, const std::shared_ptr<const PreparedCase>& prepared,
              const std::vector<Solver>& schemes, const Selection& selection) {
  const bool in_suite = !selection.suite.empty() && selection.cells.empty();
  std::set<std::string> names;
  for (const Solver& chosen : schemes) {
    Series series = make_series(prepared, chosen, selection);
    if (!names.insert(series.solver.name()).second) continue;
    if (const auto why = series.solver.unsuited(prepared->setup, series.runs[0].grid)) {
      if (!selection.schemes.empty()) {
        plan.notes.push_back(fmt::format("{} is left out of {}: {}", series.solver.name(),
                                         prepared->setup.name, *why));
      }
      continue;
    }
    if (in_suite && series.solver.is_slow()) keep_coarse_grids(series);
    // A suite's known failures say as much.
    for (const std::string& warning :
         selection.suite.empty() ? warnings_of(series) : std::vector<std::string>{}) {
      if (std::ranges::count(plan.notes, warning) == 0) plan.notes.push_back(warning);
    }
    plan.series.push_back(std::move(series));
  }
}

void note_larger_waves(Plan& plan) {
  std::set<std::string> told;
  for (const Series& series : plan.series) {
    if (!series.has_larger_wave || !told.insert(series.solver.owner).second) continue;
    plan.notes.push_back(
        fmt::format("{} rounds to {:.1g}, so it gets larger waves, which are exact, in place of "
                    "the linear ones",
                    series.solver.owner, *series.solver.precision));
  }
}

}  // namespace

bool is_costly(const Solver& solver) {
  return solver.scheme() != nullptr && solver.scheme()->method.cost > 1;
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

Plan make_plan(const Selection& selection, const std::vector<Solver>& schemes) {
  Selection asked = selection;
  asked.suite = selection.suite_in_force();
  if (asked.large && (asked.suite.empty() || !asked.cells.empty())) {
    throw InputError("--large adds to a suite's grids: give --suite, and no --cells");
  }
  const std::vector<Solver> named = select_schemes(asked.schemes, schemes);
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
    if (takes_measurements(prepared->setup, asked.suite))
      cite_series(plan, prepared, asked, schemes);
  }
  if (picks) keep_named(plan, named);
  note_larger_waves(plan);
  plan.title =
      asked.cases.empty() ? asked.suite + " suite" : fmt::format("{}", fmt::join(names, ", "));
  if (plan.series.empty()) {
    throw InputError((plan.notes.empty() ? "" : plan.notes.front() + "; so ") +
                     "the selection matches no run");
  }
  return plan;
}

bool is_large(const Case& setup, const Grid& grid) {
  const auto entry = setup.suites.find("papers");
  return entry != setup.suites.end() &&
         std::ranges::count(grids_at(setup, entry->second.large_resolutions), grid) > 0;
}

}  // namespace mhdbench
