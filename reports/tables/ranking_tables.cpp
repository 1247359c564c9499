#include "reports/tables/ranking_tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "reports/records/joined_results.hpp"
#include "reports/records/sorting.hpp"
#include "reports/tables/result_tables.hpp"
#include "reports/tables/text_table.hpp"

namespace mhdbench {
namespace {

TableCell bounded_cell(TableCell cell, const CostReading& reading) {
  if (reading.is_bound) cell.text = "≤ " + cell.text;
  return cell;
}

TableCell reach_cell(const CostReading& reading) {
  return bounded_cell(number_cell(reading.value, 3), reading);
}

double from_stored_run(const SchemeOnCase& entry) {
  const RunRecord* run = entry.runs.empty() ? nullptr : entry.runs.back();
  const bool has_it = run != nullptr && run->size && run->size->reference == Reference::stored;
  return has_it ? run->size->error : not_measured;
}

/// The scheme that is soonest at the error; null if none reaches it.
const SchemeOnCase* soonest(const CaseRanking& ranking, double error) {
  const SchemeOnCase* winner = nullptr;
  double least = HUGE_VAL;
  for (const Standing& standing : ranking.standings) {
    const double seconds = seconds_to_reach(*standing.entry, ranking.kind, error).value;
    if (!standing.races || !(seconds < least)) continue;
    least = seconds;
    winner = standing.entry;
  }
  return winner;
}

/// What keeps the most accurate scheme from being a clear winner.
std::string doubt_about(const Standing& best, const CaseRanking& ranking) {
  const auto& [variable, norm] = ranking.kind;
  if (best.entry->order_at(best.run, variable, norm).at_floor) return "its error is at the floor";
  const auto firsts = std::ranges::count(ranking.standings, 1, &Standing::rank);
  return firsts > 1 ? fmt::format("{} schemes share the least error", firsts) : "";
}

/// With every digit that the reader gave, since costs are read at just that error.
std::string target_text(double error) {
  int digits = 2;
  while (digits < ranked_digits && rounded(error, digits) != error) ++digits;
  return scientific_cell(error, digits - 1).text;
}

std::vector<TableCell> best_cells(const CaseOverview& view, const CaseRanking& ranking) {
  const Standing* best = ranking.best();
  if (best == nullptr) {
    const bool is_exact = view.info.reference == Reference::exact;
    return {{is_exact ? "none is ranked" : "no exact solution", Tone::muted}};
  }
  std::vector<TableCell> cells = {best->entry->scheme, scientific_cell(best->error),
                                  ranking.kind.variable, cells_text(ranking.cells)};
  const double error = ranking.usual_error();
  if (const SchemeOnCase* winner = soonest(ranking, error)) {
    cells.insert(cells.end(), {winner->scheme, scientific_cell(error, 1),
                               reach_cell(seconds_to_reach(*winner, ranking.kind, error))});
  } else {
    cells.insert(cells.end(), {TableCell(), TableCell(), TableCell()});
  }
  cells.emplace_back(doubt_about(*best, ranking), Tone::muted);
  return cells;
}

std::vector<TableCell> lone_cells(const CaseRanking& ranking) {
  if (ranking.standings.empty()) return {};
  const auto& [entry, run, error, rank, remark, races] = ranking.standings.front();
  return {scientific_cell(error),
          order_cell(entry->order_at(run, ranking.kind.variable, ranking.kind.norm)),
          ranking.kind.variable, grid_text(*entry, run), seconds_cell(run)};
}

/// The finest runs of one grid that both have errors on; else those that lead them.
std::array<const RunRecord*, 2> like_runs(const SchemeOnCase& a, const SchemeOnCase& b) {
  std::array<const RunRecord*, 2> pair = {a.lead_run(), b.lead_run()};
  for (const RunRecord* run : a.runs) {
    const auto other = std::ranges::find(b.runs, run->cells, &RunRecord::cells);
    if (other != b.runs.end() && !run->errors.empty() && !(*other)->errors.empty()) {
      pair = {run, *other};
    }
  }
  return pair;
}

/// Its error falls towards a stored run, and no more can be said of it.
bool passes_slightly(const SchemeOnCase& entry) {
  return std::ranges::count_if(entry.checks, [](const CheckRecord* check) {
           return check->verdict == Verdict::not_judged &&
                  (check->name == "size" || check->name == "order");
         }) == 2;
}

struct DifferenceRow {
  double weight;
  std::vector<TableCell> cells;
};

DifferenceRow difference_row(const CaseOverview& view, const SchemeOnCase& first,
                             const SchemeOnCase& entry, std::string_view norm) {
  const auto [old_run, run] = like_runs(first, entry);
  const std::string& variable = view.info.variable;
  const double before = error_of(old_run, variable, norm), after = error_of(run, variable, norm);
  std::string remark;
  if (old_run->cells != run->cells) remark = "no grid in common";
  if (is_earlier(run->time, old_run->time) || is_earlier(old_run->time, run->time)) {
    remark = fmt::format("t = {:.4g} against {:.4g}", run->time, old_run->time);
  }
  const auto ratio = [&](double a, double b) {
    return remark.empty() && b > 0 ? a / b : not_measured;
  };
  const double change = std::fmax(std::abs(std::log(ratio(after, before))), 0);
  return {spoils(first.verdict) != spoils(entry.verdict) ? HUGE_VAL : change,
          {view.info.name, entry.scheme, first.scheme, variable, cells_text(run->cells),
           scientific_cell(after), scientific_cell(before), fixed_cell(ratio(after, before), 3),
           fixed_cell(ratio(run->seconds > 0 ? run->seconds : not_measured, old_run->seconds)),
           verdict_cell(entry.verdict), verdict_cell(first.verdict), remark}};
}

}  // namespace

TextTable case_ranking_table(const CaseOverview& view, const CaseRanking& ranking,
                             const RaceTargets& targets) {
  const auto& [variable, norm] = ranking.kind;
  const double target = targets.error.value_or(ranking.usual_error());
  const double budget = targets.seconds.value_or(ranking.usual_seconds());
  TextTable table = {fmt::format("{}: schemes by their {} error of {}", view.info.name,
                                 norm_label(norm), variable_label(variable)),
                     {"rank", "scheme", "verdict", "cells", norm_label(norm) + " error", "order",
                      "CPU seconds", "seconds to reach " + target_text(target),
                      fmt::format("error within {} s", number_cell(budget, ranked_digits).text),
                      "from the stored run", "not ranked"}};
  std::vector<Standing> standings = ranking.standings;
  sort_stably(standings, {},
              [](const Standing& one) { return std::pair(one.rank == 0, one.rank); });
  for (const auto& [entry, run, error, rank, remark, races] : standings) {
    const CostReading time = races ? seconds_to_reach(*entry, ranking.kind, target) : CostReading{};
    const CostReading least = races ? error_within(*entry, ranking.kind, budget) : CostReading{};
    table.rows.push_back({number_cell(rank > 0 ? rank : not_measured),
                          entry->scheme,
                          verdict_cell(entry->verdict),
                          grid_text(*entry, run),
                          scientific_cell(error),
                          order_cell(entry->order_at(run, variable, norm)),
                          seconds_cell(run),
                          reach_cell(time),
                          bounded_cell(scientific_cell(least.value), least),
                          scientific_cell(from_stored_run(*entry)),
                          {remark, Tone::muted}});
  }
  return table;
}

TextTable best_table(const Overview& overview, std::string_view norm) {
  const bool is_lone = overview.schemes.size() == 1;
  const std::string error = norm_label(norm) + " error";
  TextTable table = {
      is_lone ? overview.schemes.front() + " on each case" : "The best scheme for each case",
      {"case", "verdict", "most accurate", error, "variable", "cells", "soonest", "to an error of",
       "CPU seconds", "remark"}};
  if (is_lone)
    table.header = {"case", "verdict", error, "order", "variable", "cells", "CPU seconds"};
  for (const CaseOverview& view : overview.cases) {
    const CaseRanking ranking =
        rank_on_case(view, every_scheme(view), {view.info.variable, std::string(norm)});
    std::vector<TableCell> row = is_lone ? lone_cells(ranking) : best_cells(view, ranking);
    row.insert(row.begin(), {view.info.name, case_verdict_cell(view)});
    table.rows.push_back(std::move(row));
  }
  return table;
}

TextTable differences_table(const Overview& overview, std::string_view norm) {
  std::vector<DifferenceRow> rows;
  for (const CaseOverview& view : overview.cases) {
    std::map<std::string, const SchemeOnCase*> firsts;
    for (const SchemeOnCase& entry : view.schemes) {
      if (entry.runs.empty()) continue;
      const auto [first, is_first] = firsts.emplace(without_source(entry.scheme), &entry);
      if (!is_first) rows.push_back(difference_row(view, *first->second, entry, norm));
    }
  }
  sort_stably(rows, std::greater(), &DifferenceRow::weight);
  TextTable table = {"Differences, the largest first",
                     {"case", "scheme", "against", "variable", "cells", norm_label(norm) + " error",
                      "was", "ratio", "ratio of times", "verdict", "verdict was", "not compared"}};
  for (DifferenceRow& row : rows) table.rows.push_back(std::move(row.cells));
  return table;
}

TableCell case_verdict_cell(const CaseOverview& view) {
  std::map<Verdict, std::size_t> counts;
  for (const SchemeOnCase& entry : view.schemes) {
    ++counts[spoils(entry.verdict) ? Verdict::fail : entry.verdict];
  }
  TableCell cell = verdict_cell(view.verdict);
  if (view.verdict == Verdict::not_judged) cell.text = "accuracy not judged";
  if (counts.size() < 2) {
    const auto slight = std::ranges::count_if(view.schemes, passes_slightly);
    if (view.verdict != Verdict::pass || slight == 0) return cell;
    const std::string text = "pass, but size and order not judged";
    if (slight == std::ssize(view.schemes)) return text;
    return fmt::format("{} for {} of {}", text, slight, view.schemes.size());
  }
  if (counts.contains(Verdict::fail)) {
    cell.text = fmt::format("{} of {} fail", counts[Verdict::fail], view.schemes.size());
  } else if (!spoils(view.verdict)) {
    std::vector<std::string> parts;
    parts.reserve(counts.size());
    for (const auto& [verdict, count] : counts) {
      parts.push_back(verdict == Verdict::known_failure
                          ? counted(count, "known failure")
                          : fmt::format("{} {}", count, verdict_name(verdict)));
    }
    cell = {fmt::format("{}", fmt::join(parts, ", ")),
            view.verdict == Verdict::known_failure ? Tone::warning : Tone::plain};
  }
  return cell;
}

std::string grid_text(const SchemeOnCase& entry, const RunRecord* run) {
  if (run == nullptr) return {};
  const auto finest = std::find_if(entry.runs.rbegin(), entry.runs.rend(),
                                   [](const RunRecord* other) { return other->ok(); });
  const bool is_own = run->reference == Reference::finest && !run->errors.empty() &&
                      finest != entry.runs.rend() && *finest != run;
  return cells_text(run->cells) + (is_own ? " against " + cells_text((*finest)->cells) : "");
}

}  // namespace mhdbench
