#include "reports/records/ranking.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "reports/records/joined_results.hpp"
#include "reports/records/sorting.hpp"

namespace mhdbench {
namespace {

/// As many as there are colours; and as many as make no tangle.
constexpr std::size_t most_shown_whole = 8, most_featured = 6;

/// Why the scheme's errors are not those of the others' problem; empty if they are.
std::string unlike_problem(const RunRecord& run, const ErrorKind& kind, double latest) {
  if (is_earlier(run.time, latest)) return fmt::format("only to t = {:.4g}", run.time);
  if (run.amplitude) return "on a larger wave";
  if (kind.variable == "all" && !run.absent.empty()) return "lacks variables";
  return {};
}

/// The finest grid that over half the racers have, or else the finest that the most have.
CellCounts common_grid(const CaseRanking& ranking) {
  std::map<CellCounts, std::size_t> counts;
  std::size_t racers = 0;
  for (const Standing& standing : ranking.standings) {
    if (!standing.races) continue;
    ++racers;
    for (const RunRecord* run : standing.entry->runs) {
      if (std::isfinite(error_of(run, ranking.kind.variable, ranking.kind.norm))) {
        ++counts[run->cells];
      }
    }
  }
  const auto merit = [&](const auto& grid) {
    return std::pair(std::min(grid.second, racers / 2 + 1), total_cells(grid.first));
  };
  return counts.empty() ? CellCounts{} : std::ranges::max_element(counts, {}, merit)->first;
}

/// For one number, the finest grid with so many cells along x, if there is any.
CellCounts named_grid(const SchemeList& schemes, const CellCounts& cells) {
  std::set<CellCounts> grids;
  for (const SchemeOnCase* entry : schemes) {
    for (const RunRecord* run : entry->runs) {
      if (cells.size() == 1 && !run->cells.empty() && run->cells.front() == cells.front())
        grids.insert(run->cells);
    }
  }
  return grids.empty() ? cells : *grids.rbegin();
}

void move_to_grid(Standing& standing, const CaseRanking& ranking) {
  for (const RunRecord* run : standing.entry->runs) {
    const double error = error_of(run, ranking.kind.variable, ranking.kind.norm);
    if (run->cells != ranking.cells || !std::isfinite(error)) continue;
    standing.run = run;
    standing.error = error;
  }
  if (standing.races && standing.run->cells != ranking.cells) {
    standing.remark = "on " + cells_text(standing.run->cells) + " cells";
  }
}

double above_median(const CaseRanking& ranking, const auto& value_of) {
  constexpr double margin = 1.05;  // The most that rounding to two digits takes away.
  std::vector<double> values;
  for (const Standing& standing : ranking.standings) {
    if (standing.rank > 0 && value_of(standing) > 0) values.push_back(value_of(standing));
  }
  if (values.empty()) return not_measured;
  std::ranges::sort(values);
  return rounded(margin * values[values.size() / 2], 2);
}

struct CostPoint {
  double seconds, error;
};

std::vector<CostPoint> cost_curve(const SchemeOnCase& entry, const ErrorKind& kind) {
  std::vector<CostPoint> points;
  for (const RunRecord* run : entry.runs) {
    const double error = error_of(run, kind.variable, kind.norm);
    if (run->seconds > 0 && std::isfinite(error)) points.push_back({run->seconds, error});
  }
  return points;
}

double power_law(double x, double x0, double y0, double x1, double y1) {
  return y0 * std::pow(y1 / y0, std::log(x / x0) / std::log(x1 / x0));
}

std::string method_of(const std::string& scheme) { return scheme.substr(0, scheme.find('-')); }

/// Adds the scheme, and its namesakes from other folders, if there is room for them all.
void feature(std::set<const SchemeOnCase*>& chosen, const CaseOverview& view,
             const SchemeOnCase& entry, std::size_t room) {
  std::set<const SchemeOnCase*> more = chosen;
  for (const SchemeOnCase& other : view.schemes) {
    if (without_source(other.scheme) == without_source(entry.scheme)) more.insert(&other);
  }
  if (more.size() <= room || chosen.empty()) chosen = std::move(more);
}

}  // namespace

const Standing* CaseRanking::best() const {
  const auto found = std::ranges::find(standings, 1, &Standing::rank);
  return found == standings.end() ? nullptr : &*found;
}

double CaseRanking::usual_error() const {
  return above_median(*this, [](const Standing& standing) { return standing.error; });
}

double CaseRanking::usual_seconds() const {
  return above_median(*this, [](const Standing& standing) { return standing.run->seconds; });
}

double rounded(double value, int digits) {
  return std::strtod(fmt::format("{:.{}g}", value, digits).c_str(), nullptr);
}

CaseRanking rank_on_case(const CaseOverview& view, const SchemeList& schemes, const ErrorKind& kind,
                         const CellCounts& cells) {
  CaseRanking ranking = {kind};
  double latest = 0;
  for (const SchemeOnCase* entry : schemes) {
    const RunRecord* run = entry->lead_run();
    ranking.standings.push_back({entry, run, error_of(run, kind.variable, kind.norm)});
    if (std::isfinite(ranking.standings.back().error)) latest = std::max(latest, run->time);
  }
  for (Standing& standing : ranking.standings) {
    if (spoils(standing.entry->verdict)) {
      standing.remark = "fails";
    } else if (!std::isfinite(standing.error)) {
      if (standing.run != nullptr && !standing.run->ok()) standing.remark = "stops";
    } else if (!view.ranks_schemes()) {
      standing.remark = "from its own finest run";
    } else {
      standing.remark = unlike_problem(*standing.run, kind, latest);
      standing.races = standing.remark.empty();
    }
  }
  ranking.cells = cells.empty() ? common_grid(ranking) : named_grid(schemes, cells);
  for (Standing& standing : ranking.standings) move_to_grid(standing, ranking);
  const auto is_ranked = [](const Standing& one) { return one.races && one.remark.empty(); };
  std::multiset<double> errors;
  for (const Standing& standing : ranking.standings) {
    if (is_ranked(standing)) errors.insert(rounded(standing.error, ranked_digits));
  }
  for (Standing& standing : ranking.standings) {
    if (!is_ranked(standing)) continue;
    const auto first_equal = errors.find(rounded(standing.error, ranked_digits));
    standing.rank = 1 + static_cast<int>(std::distance(errors.begin(), first_equal));
  }
  return ranking;
}

CostReading seconds_to_reach(const SchemeOnCase& entry, const ErrorKind& kind, double error) {
  const std::vector<CostPoint> points = cost_curve(entry, kind);
  const auto at = std::ranges::find_if(points, [&](auto point) { return point.error <= error; });
  if (at == points.end()) return {};
  if (at == points.begin() || at->error == 0) return {at->seconds, true};
  return {power_law(error, at[-1].error, at[-1].seconds, at->error, at->seconds)};
}

CostReading error_within(const SchemeOnCase& entry, const ErrorKind& kind, double seconds) {
  const std::vector<CostPoint> points = cost_curve(entry, kind);
  const auto at = std::find_if(points.rbegin(), points.rend(),
                               [&](auto point) { return point.seconds <= seconds; });
  if (at == points.rend()) return {};
  if (at == points.rbegin() || at->error == 0 || at[-1].error == 0) return {at->error, true};
  return {power_law(seconds, at->seconds, at->error, at[-1].seconds, at[-1].error)};
}

SchemeList featured_schemes(const CaseOverview& view) {
  SchemeList all = every_scheme(view);
  if (all.size() <= most_shown_whole) return all;
  std::vector<Standing> standings = rank_on_case(view, all, {view.info.variable}).standings;
  sort_stably(standings, {}, [](const Standing& standing) {
    return std::pair(standing.rank == 0, standing.rank);
  });
  std::set<const SchemeOnCase*> chosen;
  const auto choose = [&](std::size_t room, const auto& wanted) {
    for (const Standing& standing : standings) {
      if (chosen.size() < room && wanted(standing)) feature(chosen, view, *standing.entry, room);
    }
  };
  const int last = std::ranges::max(standings, {}, &Standing::rank).rank;
  choose(most_featured - 2, [](const Standing& one) { return spoils(one.entry->verdict); });
  for (const int rank : {1, last}) {
    const Standing& first = *std::ranges::find(standings, std::min(rank, last), &Standing::rank);
    feature(chosen, view, *first.entry, most_featured);
  }
  choose(most_featured, [&](const Standing& one) {
    return std::ranges::none_of(chosen, [&](const SchemeOnCase* other) {
      return method_of(other->scheme) == method_of(one.entry->scheme);
    });
  });
  choose(most_featured, [](const Standing& /*any*/) { return true; });
  return {chosen.begin(), chosen.end()};
}

std::vector<std::string> leading_schemes(const Overview& overview) {
  constexpr std::size_t most_columns = 12, most_failing = 4;
  if (overview.schemes.size() <= most_columns) return overview.schemes;
  std::map<std::string, int> cases;
  std::set<std::string> chosen;
  for (const CaseOverview& view : overview.cases) {
    for (const SchemeOnCase& entry : view.schemes) {
      ++cases[without_source(entry.scheme)];
      if (spoils(entry.verdict) && chosen.size() < most_failing) {
        chosen.insert(without_source(entry.scheme));
      }
    }
  }
  std::map<std::string, std::string> by_method;
  for (const std::string& full : overview.schemes) {
    const std::string scheme = without_source(full);
    std::string& held = by_method.emplace(method_of(scheme), scheme).first->second;
    if (cases[scheme] > cases[held]) held = scheme;
  }
  for (const auto& item : by_method) chosen.insert(item.second);
  std::vector<std::string> schemes = overview.schemes;
  std::erase_if(schemes, [&](const auto& name) { return !chosen.contains(without_source(name)); });
  return schemes;
}

}  // namespace mhdbench
