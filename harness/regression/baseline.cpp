#include "harness/regression/baseline.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cases/read/catalogue.hpp"
#include "harness/arithmetic.hpp"
#include "harness/io/report_files.hpp"
#include "harness/lists.hpp"
#include "harness/run/runner.hpp"
#include "reports/records/sorting.hpp"
#include "reports/tables/escape.hpp"

namespace mhdbench::gate {
namespace {

constexpr std::string_view case_command = "mhdbench verify ";

/// Such a case needs no file.
bool is_built_in(const std::string& origin) {
  return std::ranges::count(catalogue_names(), origin) > 0 || is_case_text(origin);
}

CaseRecord listed_case(const Case& setup, const std::filesystem::path& folder) {
  std::string origin = setup.origin;
  if (!is_built_in(origin)) {
    origin = std::filesystem::proximate(origin, folder);
    if (is_built_in(origin)) origin = "./" + origin;
  }
  return {.name = setup.name,
          .units = std::string(units_name(setup.units)),
          .dimensions = setup.domain.dimensions,
          .time = setup.time,
          .command = std::string(case_command) + quote_shell(origin)};
}

/// Undoes `quote_shell` for the first word of the text.
std::string first_shell_word(std::string_view text) {
  std::string word;
  bool quoted = false;
  for (std::size_t i = 0; i < text.size() && (quoted || text[i] != ' '); ++i) {
    if (text[i] == '\'') {
      quoted = !quoted;
      continue;
    }
    if (text[i] == '\\' && !quoted && i + 1 < text.size()) ++i;
    word += text[i];
  }
  return word;
}

RunRecord stored_run(const RunRecord& run, const Series& series, const Tolerances& tolerances) {
  constexpr int stored_digits = 4;
  constexpr int telltale_digits = 8;  // Enough to tell a changed solution from a changed norm.
  RunRecord stored = {
      .case_name = run.case_name,
      .scheme = run.scheme,
      .cells = run.cells,
      .options = options_to_store(run),
      .sampling = run.sampling,
      .units = run.units,
      .time = series.time,
      .steps = run.steps,
      .fallbacks = run.fallbacks,
      .div_b = run.div_b < round_off_limit / 2 ? 0 : with_digits(run.div_b, stored_digits),
      .least_rho = with_digits(run.least_rho, telltale_digits),
      .least_p = with_digits(run.least_p, telltale_digits)};
  if (run.failure) stored.failure = {run.failure->cause, run.failure->step};
  for (const auto& [variable, norms] : run.errors) {
    if (norms.linf > tolerances.round_off(run, variable) / 2) {
      stored.errors[variable] = {with_digits(norms.l1, stored_digits),
                                 with_digits(norms.l2, stored_digits),
                                 with_digits(norms.linf, stored_digits)};
    } else if (variable == all_variables) {
      stored.errors[variable] = {0, 0, 0};
    }
  }
  for (const auto& [name, value] : run.measurements) {
    if (is_gated_measurement(series.prepared->setup, name)) {
      stored.measurements[name] = with_digits(value, stored_digits);
    }
  }
  return stored;
}

/// A default of release 0.1.0's ppm that gave wrong results, from so many dimensions on.
struct FormerDefault {
  const char *option, *value;
  std::size_t dimensions;

  [[nodiscard]] bool bears_on(const RunRecord& run) const {
    return run.scheme.starts_with("ppm-") && run.cells.size() >= dimensions;
  }
};

/// Centred face values let short oblique waves grow, and strict ties break a mirror symmetry.
constexpr std::array former_defaults = {FormerDefault{"faces", "centred", 2},
                                        FormerDefault{"ties", "strict", 1}};

/// The run's scheme, with the former default of each such option that the run does not state.
std::string with_former_values(const RunRecord& run) {
  const std::string base = run.scheme.substr(0, run.scheme.find(':'));
  OptionValues values = parse_option_values(run.scheme.substr(base.size()));
  bool is_former = false;
  for (const FormerDefault& former : former_defaults) {
    if (!former.bears_on(run) || run.options.contains(former.option)) continue;
    is_former = values.emplace(former.option, former.value).second || is_former;
  }
  if (!is_former) return run.scheme;
  const auto words = mapped(values, [](const auto& one) { return one.first + "=" + one.second; });
  return fmt::format("{}:{}", base, fmt::join(words, ","));
}

}  // namespace

Results list_runs(const Plan& plan, const std::filesystem::path& folder) {
  Results list;
  for (const Series& series : plan.series) {
    const Case& setup = series.prepared->setup;
    if (list.cases.empty() || list.cases.back().name != setup.name) {
      list.cases.push_back(listed_case(setup, folder));
    }
    for (const PlannedRun& planned : series.runs) {
      RunRecord& run = list.runs.emplace_back(describe_run(series, planned.grid));
      run.time = series.time;
      if (!series.takes_measurements) continue;
      for (const auto& entry : setup.paper.measurements) run.measurements[entry.first] = 0;
    }
  }
  return list;
}

void use_case_files(const std::vector<std::string>& operands, const std::filesystem::path& folder,
                    Results& listed) {
  for (const std::string& operand : operands) {
    if (std::ranges::count(listed.cases, operand, &CaseRecord::name) > 0) continue;
    const Case setup = load_case(operand);
    for (CaseRecord& record : listed.cases) {
      if (record.name == setup.name) record = listed_case(setup, folder);
    }
  }
}

std::string case_origin(const Results& baseline, const std::string& name,
                        const std::filesystem::path& folder) {
  const auto record = std::ranges::find(baseline.cases, name, &CaseRecord::name);
  if (record == baseline.cases.end() || !record->command.starts_with(case_command)) return name;
  std::string origin = first_shell_word(record->command.substr(case_command.size()));
  std::error_code ignored;
  if (is_built_in(origin) || !std::filesystem::exists(folder / origin, ignored)) return origin;
  const std::string path = std::filesystem::proximate(folder / origin);
  return is_built_in(path) ? "./" + path : path;
}

bool is_gated_measurement(const Case& setup, const std::string& name) {
  const auto spec = setup.paper.measurements.find(name);
  return spec != setup.paper.measurements.end() &&
         spec->second.take != MeasurementSpec::Take::seconds_per_update;
}

Tolerances tolerances_for(const Plan& plan, double relative) {
  std::map<std::string, const PreparedCase*> cases;
  for (const Series& series : plan.series) cases[series.prepared->setup.name] = &*series.prepared;
  return {relative, [cases](const RunRecord& run, const std::string& variable) {
            return cases.at(run.case_name)->facts.scale(variable);
          }};
}

Results as_baseline(const Results& results, const Plan& plan, const std::filesystem::path& folder) {
  std::map<SeriesKey, const Series*> planned;
  for (const Series& series : plan.series) planned[key_of(series)] = &series;
  const Tolerances tolerances = tolerances_for(plan, default_tolerance);
  Results baseline = {.cases = list_runs(plan, folder).cases};
  for (const RunRecord& run : results.runs) {
    baseline.runs.push_back(stored_run(run, *planned.at(key_of(run)), tolerances));
  }
  for (RateRecord rate : results.rates) {
    if (rate.variable != all_variables || rate.norm != "l1") continue;
    for (Order& order : rate.orders) order.value = with_digits(order.value, 3);
    baseline.rates.push_back(std::move(rate));
  }
  for (const CheckRecord& check : results.checks) {
    if (!is_failed(check) || (is_told_by_numbers(check) && check.name != run_check_name)) continue;
    baseline.checks.push_back({.case_name = check.case_name,
                               .scheme = check.scheme,
                               .name = check.name,
                               .verdict = check.verdict});
  }
  return baseline;
}

std::set<SeriesKey> series_in(const Results& results) {
  std::set<SeriesKey> keys;
  for (const RunRecord& run : results.runs) keys.insert(key_of(run));
  return keys;
}

Results only_series(Results results, const std::set<SeriesKey>& kept) {
  const auto goes = [&](const auto& record) { return !kept.contains(key_of(record)); };
  std::erase_if(results.runs, goes);
  std::erase_if(results.rates, goes);
  std::erase_if(results.checks, goes);
  std::erase_if(results.cases, [&](const CaseRecord& record) {
    return std::ranges::count(kept, record.name, &SeriesKey::first) == 0;
  });
  return results;
}

void write_baseline(Results baseline, const std::filesystem::path& file) {
  const auto key = [](const auto& record) { return key_of(record); };
  sort_stably(baseline.cases, {}, &CaseRecord::name);
  sort_stably(baseline.runs, {}, key);
  sort_stably(baseline.rates, {}, key);
  sort_stably(baseline.checks, {}, key);
  baseline.title = "baseline";
  write_results(baseline, file, {.times = false});
}

std::vector<std::string> name_former_defaults(Results& baseline) {
  std::map<SeriesKey, std::string> former;
  std::set<std::string> notes;
  for (const RunRecord& run : baseline.runs) {
    // A program, whose name may begin so too, has no div B.
    if (run.ok() && std::isnan(run.div_b)) continue;
    const std::string scheme = with_former_values(run);
    if (scheme == run.scheme) continue;
    former[key_of(run)] = scheme;
    notes.insert(fmt::format("{} the baseline's {} is today's {}, and is run as that.",
                             run.cells.size() > 1 ? "In 2D and 3D" : "In 1D", run.scheme, scheme));
  }
  const auto rename = [&](auto& records) {
    for (auto& record : records) {
      if (const auto found = former.find(key_of(record)); found != former.end())
        record.scheme = found->second;
    }
  };
  rename(baseline.runs);
  rename(baseline.rates);
  rename(baseline.checks);
  return {notes.begin(), notes.end()};
}

OptionValues options_to_store(const RunRecord& run) {
  OptionValues values;
  for (const FormerDefault& former : former_defaults) {
    const auto found = run.options.find(former.option);
    if (former.bears_on(run) && found != run.options.end()) values.insert(*found);
  }
  return values;
}

}  // namespace mhdbench::gate
