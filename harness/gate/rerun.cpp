#include "harness/gate/rerun.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cases/catalogue.hpp"
#include "harness/gate/baseline.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench::gate {
namespace {

ChosenScheme listed_scheme(const Case& setup, const std::string& key,
                           const std::vector<Scheme>& schemes) {
  const std::vector<ChosenScheme> found = matching_schemes(key, schemes);
  if (found.size() != 1) {
    throw InputError(
        fmt::format("there is no scheme '{}'; if it is yours, give --plugin or --program", key));
  }
  // The key has every option that is not the default, whatever the case's rules say today.
  ChosenScheme chosen = found.front();
  for (const auto& [name, value] : settings_for(setup, profile_of(chosen.scheme, setup)).options) {
    if (chosen.scheme.has_option(name))
      chosen.given.emplace(name, chosen.scheme.options.word(name));
  }
  return chosen;
}

Series listed_series(const std::shared_ptr<const PreparedCase>& prepared,
                     const std::vector<const RunRecord*>& runs, const std::vector<Scheme>& schemes,
                     bool updates) {
  const Case& setup = prepared->setup;
  Selection selection;
  bool has_findings = false;
  for (const RunRecord* run : runs) {
    selection.cells.push_back(cells_text(run->cells));
    // A failed run of a results file has the time at which it stopped, not the one it aimed at.
    if (run->ok() || run->time > run->failure->time) selection.time = run->time;
    if (!run->sampling.empty()) {
      selection.sampling = sampling_named(run->sampling);
    }
    for (const auto& entry : run->measurements) {
      has_findings = has_findings || is_gated_measurement(setup, entry.first);
    }
  }
  Series series = make_series(prepared, listed_scheme(setup, runs[0]->scheme, schemes), selection);
  if (const auto why = series.scheme.unsuited(setup.gas, series.grids.front())) {
    throw InputError(*why);
  }
  series.has_findings = has_findings || (updates && series.has_findings);
  return series;
}

}  // namespace

Rerun plan_rerun(const Results& baseline, const std::filesystem::path& folder,
                 const std::vector<Scheme>& schemes, bool updates) {
  std::map<SeriesKey, std::vector<const RunRecord*>> listed;
  for (const RunRecord& run : baseline.runs) listed[key_of(run)].push_back(&run);
  Rerun rerun;
  std::shared_ptr<const PreparedCase> prepared;
  for (const auto& [key, runs] : listed) {
    bool is_gone = true;
    try {
      if (!prepared || prepared->setup.name != key.first) {
        const std::string origin = case_origin(baseline, key.first, folder);
        std::error_code ignored;
        is_gone = !std::filesystem::is_regular_file(origin, ignored);
        Case setup = load_case(origin);
        if (setup.name != key.first) {
          is_gone = true;
          throw InputError(fmt::format("{} is now named '{}'", setup.origin, setup.name));
        }
        prepared = std::make_shared<const PreparedCase>(prepare_case(std::move(setup)));
      }
      is_gone = true;
      rerun.plan.series.push_back(listed_series(prepared, runs, schemes, updates));
    } catch (const InputError& error) {
      rerun.obstacles[key] = {error.what(), is_gone};
    }
  }
  return rerun;
}

std::set<SeriesKey> listed_matches(const Results& baseline, const Selection& selection,
                                   const std::vector<Scheme>& schemes) {
  std::vector<std::string> cases;
  for (const std::string& name : selection.cases) {
    const bool listed = std::ranges::count(baseline.cases, name, &CaseRecord::name) > 0;
    cases.push_back(listed ? name : load_case(name).name);
  }
  // Each pattern as typed, which may be the key of a scheme that is gone, or else what it selects.
  const auto picks = [&](const std::string& pattern, const std::string& key) {
    if (scheme_matches(pattern, key)) return true;
    return pattern.find(',') != std::string::npos &&
           std::ranges::any_of(select_schemes({pattern}, schemes), [&](const ChosenScheme& chosen) {
             return scheme_matches(chosen.scheme.name(), key);
           });
  };
  const std::vector<std::string>& globs = selection.schemes;
  std::set<SeriesKey> matches = series_in(baseline);
  std::erase_if(matches, [&](const SeriesKey& key) {
    const auto fits = [&](const std::string& glob) { return picks(glob, key.second); };
    return (!cases.empty() && std::ranges::count(cases, key.first) == 0) ||
           (!globs.empty() && std::ranges::none_of(globs, fits));
  });
  for (const std::string& name : cases) {
    if (std::ranges::count(matches, name, &SeriesKey::first) == 0) return {};
  }
  for (const std::string& glob : globs) {
    const auto fits = [&](const SeriesKey& key) { return picks(glob, key.second); };
    if (std::ranges::none_of(matches, fits)) return {};
  }
  return matches;
}

}  // namespace mhdbench::gate
