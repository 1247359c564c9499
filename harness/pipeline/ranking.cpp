#include "harness/pipeline/ranking.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "cases/read/catalogue.hpp"
#include "harness/lists.hpp"
#include "harness/setup/case_facts.hpp"
#include "reports/records/sorting.hpp"
#include "reports/tables/text_table.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

struct RankCase {
  std::string name;
  std::vector<Resolution> cells;
};

// All are exact and nonlinear, and the smooth ones oblique to the grid.
const std::vector<RankCase> smooth_cases = {{"circular-alfven-2d", {"8x16", "16x32", "32x64"}},
                                            {"isodensity-vortex", {"24", "48", "96"}},
                                            {"simple-fast-2d", {"24", "48", "96"}}};
const std::vector<RankCase> jump_cases = {{"brio-wu", {"128", "256", "512"}},
                                          {"ryu-jones-2a", {"128", "256", "512"}},
                                          {"oblique-tube-2d", {"64", "128", "256"}}};
// Near vacuum, strong shocks, low beta, the shock instabilities, and div B in a stream.
const std::vector<RankCase> hard_cases = {{"toro-2", {"128", "256"}},
                                          {"toro-3", {"128", "256"}},
                                          {"low-beta-expansion", {"128", "256"}},
                                          {"low-beta-expansion-isothermal", {"128", "256"}},
                                          {"high-mach", {"100", "200"}},
                                          {"fast-shock", {"100", "200"}},
                                          {"low-beta-blast", {"32"}},
                                          {"ill-carbuncle", {"32x16"}},
                                          {"ill-odd-even", {"240x4"}},
                                          {"field-loop", {"16", "32"}}};

using BySeries = std::map<std::string, std::vector<RunRecord>>;

BySeries runs_by_scheme(const Results& results) {
  BySeries series;
  for (const RunRecord& run : results.runs) series[run.scheme].push_back(run);
  return series;
}

/// Not measured for a run that failed.
double total_error(const RunRecord& run) {
  const auto found = run.errors.find(all_variables);
  return run.ok() && found != run.errors.end() ? found->second.l1 : not_measured;
}

Results run_alike(const RankCase& entry, const RunCase& run_case) {
  // The case's own time, so that no rule shortens it for a scheme of first order.
  const double time = settings_for(load_case(entry.name), {.order = 2}).time;
  return run_case({.cases = {entry.name}, .cells = entry.cells, .time = time});
}

double median_seconds(const BySeries& series) {
  std::vector<double> seconds;
  for (const auto& [scheme, runs] : series) seconds.push_back(runs.back().seconds);
  std::ranges::sort(seconds);
  return seconds[seconds.size() / 2];
}

std::map<std::string, RelativeError> relative_errors(const std::vector<RankCase>& cases,
                                                     const RunCase& run_case) {
  std::map<std::string, std::vector<RelativeError>> errors;
  for (const RankCase& entry : cases) {
    const BySeries series = runs_by_scheme(run_alike(entry, run_case));
    if (series.empty()) continue;
    const double budget = median_seconds(series);
    for (const auto& [scheme, runs] : series) {
      errors[scheme].push_back({total_error(runs.back()), error_in_time(runs, budget)});
    }
  }
  std::map<std::string, RelativeError> means;
  for (const auto member : {&RelativeError::per_cell, &RelativeError::per_second}) {
    double least = not_measured;
    for (const auto& [scheme, by_case] : errors) {
      double sum = by_case.size() == cases.size() ? 0 : not_measured;
      for (const RelativeError& error : by_case) sum += std::log(error.*member);
      means[scheme].*member = std::exp(sum / static_cast<double>(cases.size()));
      least = std::fmin(least, means[scheme].*member);
    }
    for (auto& [scheme, mean] : means) mean.*member /= least;
  }
  return means;
}

void add_hard_case(const Results& results, std::map<std::string, RankedScheme>& schemes) {
  for (const auto& [scheme, runs] : runs_by_scheme(results)) {
    const bool fails = std::ranges::any_of(results.checks, [&, &name = scheme](const auto& check) {
      return check.scheme == name &&
             (check.verdict == Verdict::fail || check.verdict == Verdict::known_failure);
    });
    if (fails) continue;
    ++schemes[scheme].hard_cases_passed;
    schemes[scheme].hard_cases_without_fallback +=
        std::ranges::all_of(runs, [](const RunRecord& run) { return run.fallbacks == 0; }) ? 1 : 0;
  }
}

struct Column {
  std::string name, heading;
  double (*value)(const RankedScheme&);  ///< The less, the better.
};

const std::vector<Column> ranking_columns = {
    {"smooth-per-cell", "smooth, per cell",
     [](const RankedScheme& s) { return s.smooth.per_cell; }},
    {"smooth-per-second", "per second", [](const RankedScheme& s) { return s.smooth.per_second; }},
    {"jumps-per-cell", "jumps, per cell", [](const RankedScheme& s) { return s.jumps.per_cell; }},
    {"jumps-per-second", "per second", [](const RankedScheme& s) { return s.jumps.per_second; }},
    {"robustness", "hard cases, no fallback", [](const RankedScheme& s) {
       // The cases without a fallback only break ties.
       return -(s.hard_cases_passed + s.hard_cases_without_fallback / 100.0);
     }}};

bool is_better(double a, double b) { return a < b || (std::isnan(b) && !std::isnan(a)); }

}  // namespace

double error_in_time(const std::vector<RunRecord>& runs, double seconds) {
  // Short runs are timed badly, so all take the finest run's time for each cell and step.
  const auto work = [](const RunRecord& run) {
    double updates = static_cast<double>(run.steps > 0 ? run.steps : run.cells[0]);
    for (const std::int64_t cells : run.cells) updates *= static_cast<double>(cells);
    return updates;
  };
  if (runs.size() < 2 || !(runs.back().seconds > 0)) return not_measured;
  const double wanted = work(runs.back()) * seconds / runs.back().seconds;
  std::size_t fine = 1;
  while (fine + 1 < runs.size() && work(runs[fine]) < wanted) ++fine;
  const RunRecord &a = runs[fine - 1], &b = runs[fine];
  const double power = std::log(total_error(b) / total_error(a)) / std::log(work(b) / work(a));
  return total_error(b) * std::pow(wanted / work(b), power);
}

Ranking rank_schemes(const RunCase& run_case) {
  std::map<std::string, RankedScheme> schemes;
  for (const auto& [name, error] : relative_errors(smooth_cases, run_case))
    schemes[name].smooth = error;
  for (const auto& [name, error] : relative_errors(jump_cases, run_case))
    schemes[name].jumps = error;
  for (const RankCase& entry : hard_cases) add_hard_case(run_alike(entry, run_case), schemes);
  Ranking ranking = {mapped(smooth_cases, &RankCase::name), mapped(jump_cases, &RankCase::name),
                     mapped(hard_cases, &RankCase::name)};
  for (auto& [name, scheme] : schemes) {
    scheme.name = name;
    ranking.schemes.push_back(scheme);
  }
  return ranking;
}

std::vector<std::string> ranking_keys() { return mapped(ranking_columns, &Column::name); }

void sort_ranking(Ranking& ranking, const std::string& key) {
  sort_stably(ranking.schemes, is_better, entry_named("key", key, ranking_columns).value);
}

TextTable ranking_table(const Ranking& ranking) {
  TextTable table = {"Errors over the least, and hard cases passed; each with its place",
                     {"scheme"}};
  for (const Column& column : ranking_columns) table.header.push_back(column.heading);
  for (const RankedScheme& scheme : ranking.schemes) {
    std::vector<TableCell>& row = table.rows.emplace_back(1, scheme.name);
    for (const Column& column : ranking_columns) {
      const double value = column.value(scheme);
      const auto place = 1 + std::ranges::count_if(ranking.schemes, [&](const RankedScheme& other) {
                           return is_better(column.value(other), value);
                         });
      TableCell cell = fixed_cell(value, value < 10 ? 2 : value < 100 ? 1 : 0);
      if (&column == &ranking_columns.back()) {
        cell.text =
            fmt::format("{}, {}", scheme.hard_cases_passed, scheme.hard_cases_without_fallback);
      }
      if (!std::isnan(value)) cell.text += fmt::format(" {:>4}", fmt::format("({})", place));
      cell.tone = place == 1 && !std::isnan(value) ? Tone::good : Tone::plain;
      row.push_back(cell);
    }
  }
  table.note = fmt::format(
      "Smooth: {}.\nJumps: {}.\nHard, of {}: {}.\nA dash means that a case stopped the scheme, or "
      "does not suit it.",
      fmt::join(ranking.smooth_cases, ", "), fmt::join(ranking.jump_cases, ", "),
      ranking.hard_cases.size(), fmt::join(ranking.hard_cases, ", "));
  return table;
}

}  // namespace mhdbench
