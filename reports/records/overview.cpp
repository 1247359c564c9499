#include "reports/records/overview.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include "reports/records/commands.hpp"
#include "reports/records/sorting.hpp"

namespace mhdbench {
namespace {

Verdict worse_of(Verdict a, Verdict b) {
  for (const Verdict verdict :
       {Verdict::fail, Verdict::unexpected_pass, Verdict::known_failure, Verdict::pass}) {
    if (a == verdict || b == verdict) return verdict;
  }
  return Verdict::not_judged;
}

CaseOverview& case_named(Overview& overview, const std::string& name) {
  for (CaseOverview& known : overview.cases) {
    if (known.info.name == name) return known;
  }
  CaseOverview& added = overview.cases.emplace_back();
  added.info.name = name;
  for (const CaseRecord& info : overview.results.cases) {
    if (info.name == name) added.info = info;
  }
  added.info.command = case_command(overview.results.command, added.info.command);
  return added;
}

SchemeOnCase& entry_for(Overview& overview, const auto& record) {
  std::vector<SchemeOnCase>& entries = case_named(overview, record.case_name).schemes;
  for (SchemeOnCase& known : entries) {
    if (known.scheme == record.scheme) return known;
  }
  std::vector<std::string>& schemes = overview.schemes;
  if (std::find(schemes.begin(), schemes.end(), record.scheme) == schemes.end()) {
    schemes.push_back(record.scheme);
  }
  return entries.emplace_back(SchemeOnCase{.scheme = record.scheme});
}

void add_failure(Overview& overview, ListedFailure failure) {
  if (failure.verdict == Verdict::unexpected_pass) {
    failure.what = "listed as a known failure, but passes: " + failure.what;
  }
  if (spoils(failure.verdict)) {
    overview.failures.push_back(std::move(failure));
  } else if (failure.verdict == Verdict::known_failure) {
    overview.known_failures.push_back(std::move(failure));
  }
}

std::string with_reason(const std::string& text, const std::string& reason) {
  return reason.empty() ? text : text + (text.find(':') == text.npos ? ": " : "; ") + reason;
}

std::string check_text(const CheckRecord& check) {
  if (std::isnan(check.limit)) return with_reason(check.name, check.reason);
  const int digits = telling_digits(check);
  const std::string measured =
      std::isnan(check.measured) ? "no value" : fmt::format("{:.{}g}", check.measured, digits);
  return with_reason(
      fmt::format("{}: {}, needs {} {:.{}g}", check.name, measured,
                  check.bound == Bound::at_most ? "at most" : "at least", check.limit, digits),
      check.reason);
}

std::string position_text(const std::vector<double>& position) {
  if (position.size() == 1) return fmt::format("x = {:.3g}", position.front());
  return fmt::format("({:.3g})", fmt::join(position, ", "));
}

/// Such as ", by the contact", if a wave of a tube lies within a few cells.
std::string wave_near(const CaseRecord& info, const RunRecord& run,
                      const std::vector<double>& position) {
  constexpr double most_cells = 4;
  for (std::size_t axis = 0; info.tube && axis < std::min(position.size(), run.cells.size());
       ++axis) {
    const TubeWaves& tube = *info.tube;
    if (tube.axis != axis_name(axis)) continue;
    const double offset = position[axis] - tube.origin;
    const auto distance = [&](const WaveTrack& wave) {
      return std::max(
          {wave.left_speed * run.time - offset, offset - wave.right_speed * run.time, 0.0});
    };
    const auto nearest = std::ranges::min_element(tube.waves, {}, distance);
    const double width = (tube.span[1] - tube.span[0]) / static_cast<double>(run.cells[axis]);
    if (nearest != tube.waves.end() && distance(*nearest) < most_cells * width) {
      return ", by the " + nearest->name;
    }
  }
  return {};
}

/// Where the run stopped, or else where its error is largest.
FaultPlace place_in(const CaseRecord& info, const RunRecord& run) {
  const auto at = [&](const std::vector<double>& position) {
    return position_text(position) + wave_near(info, run, position);
  };
  if (run.failure && !run.failure->position.empty()) {
    const std::vector<double>& position = run.failure->position;
    return {fmt::format("On {} cells it stopped at t = {:.3g} and {}.", cells_text(run.cells),
                        run.failure->time, at(position)),
            "", position};
  }
  if (!run.size || run.size->position.empty()) return {};
  return {fmt::format("On {} cells most of the error is in {}, and it peaks at {}.",
                      cells_text(run.cells), run.size->variable, at(run.size->position)),
          run.size->variable, run.size->position};
}

/// `shown` is the entry's first faulty run, or else its leading one; null if it has no run.
ListedFailure failure_of(const CheckRecord& check, const CaseRecord& info,
                         const SchemeOnCase& entry, const RunRecord* shown) {
  ListedFailure failure = {info.name, entry.scheme, check_text(check), check.verdict, info.command};
  if (shown != nullptr) {
    const bool stopped = check.name == run_check_name;
    failure.command = stopped ? shown->command : series_command(entry.runs, *entry.lead_run());
    failure.diagnosis = diagnosis_for(*shown);
    if (stopped) failure.place = place_in(info, *shown);
    const auto sound = std::find_if(entry.runs.rbegin(), entry.runs.rend(),
                                    [](const RunRecord* run) { return run->size.has_value(); });
    if (judges_accuracy(check) && sound != entry.runs.rend())
      failure.place = place_in(info, **sound);
  }
  if (!check.command.empty()) failure.command = check.command;
  return failure;
}

/// Settles the entry's verdict. A faulty run is listed unless a check already tells of it.
void judge_entry(Overview& overview, const CaseRecord& info, SchemeOnCase& entry) {
  const auto faulty = std::find_if(entry.runs.begin(), entry.runs.end(),
                                   [](const RunRecord* run) { return !fault_of(*run).empty(); });
  const RunRecord* shown = faulty != entry.runs.end() ? *faulty : entry.lead_run();
  const bool is_compared = entry.verdict != Verdict::not_judged;
  bool told = false;
  for (const CheckRecord* check : entry.checks) {
    entry.verdict = worse_of(entry.verdict, check->verdict);
    if (check->verdict == Verdict::pass || check->verdict == Verdict::not_judged) continue;
    add_failure(overview, failure_of(*check, info, entry, shown));
    told = told || (spoils(check->verdict) && shown != nullptr && shown->failure &&
                    check->reason.find(shown->failure->cause) != std::string::npos);
  }
  // A run that merely ends, positive and conserving, may still be wrong.
  if (entry.verdict == Verdict::pass && !is_compared && !entry.runs.empty() &&
      std::ranges::none_of(entry.checks, [](auto* check) { return judges_accuracy(*check); })) {
    entry.verdict = Verdict::not_judged;
  }
  if (faulty == entry.runs.end() || told || is_excused(*shown, overview.results)) return;
  entry.verdict = Verdict::fail;
  const std::string what = fmt::format("{} cells: {}", cells_text(shown->cells), fault_of(*shown));
  add_failure(overview, {info.name, entry.scheme, what, Verdict::fail, shown->command,
                         place_in(info, *shown), diagnosis_for(*shown)});
}

void settle_case(Overview& overview, CaseOverview& view) {
  std::map<std::string, bool> measured;
  for (SchemeOnCase& entry : view.schemes) {
    sort_stably(entry.runs, [](const auto* a, const auto* b) {
      return total_cells(a->cells) < total_cells(b->cells);
    });
    judge_entry(overview, view.info, entry);
    view.verdict = worse_of(view.verdict, entry.verdict);
    if (const RunRecord* run = entry.lead_run()) {
      for (const auto& error : run->errors) measured[error.first] = true;
    }
  }
  if (!measured.empty() && !measured.contains(view.info.variable)) {
    view.info.variable = variables_in(measured).front();
  }
}

}  // namespace

const RunRecord* SchemeOnCase::lead_run() const {
  const auto found = std::find_if(runs.rbegin(), runs.rend(),
                                  [](const RunRecord* run) { return !run->errors.empty(); });
  if (found != runs.rend()) return *found;
  return runs.empty() ? nullptr : runs.back();
}

Order SchemeOnCase::order_at(const RunRecord* run, const std::string& variable,
                             std::string_view norm) const {
  const auto index =
      static_cast<std::size_t>(std::find(runs.begin(), runs.end(), run) - runs.begin());
  for (const RateRecord* rate : rates) {
    if (rate->variable == variable && rate->norm == norm && index >= 1 &&
        index <= rate->orders.size()) {
      return rate->orders[index - 1];
    }
  }
  return {};
}

bool is_earlier(double time, double latest) {
  constexpr double least_share = 0.95;  // Other codes overshoot the end by a few per cent.
  return time < least_share * latest;
}

SchemeList every_scheme(const CaseOverview& view) {
  SchemeList schemes;
  for (const SchemeOnCase& entry : view.schemes) schemes.push_back(&entry);
  return schemes;
}

SchemeList schemes_named(const CaseOverview& view, const std::vector<std::string>& names) {
  SchemeList schemes;
  for (const std::string& name : names) {
    const auto found = std::ranges::find(view.schemes, name, &SchemeOnCase::scheme);
    if (found != view.schemes.end()) schemes.push_back(&*found);
  }
  return schemes;
}

bool CaseOverview::ends_early(const RunRecord& run) const {
  return std::ranges::any_of(schemes, [&](const SchemeOnCase& entry) {
    const RunRecord* other = entry.lead_run();
    return other != nullptr && other->ok() && is_earlier(run.time, other->time);
  });
}

Overview::Overview(const Results& all) : results(all) {
  for (const RunRecord& run : all.runs) entry_for(*this, run).runs.push_back(&run);
  for (const RateRecord& rate : all.rates) entry_for(*this, rate).rates.push_back(&rate);
  for (const CheckRecord& check : all.checks) entry_for(*this, check).checks.push_back(&check);
  for (const ComparisonRecord& comparison : all.comparisons) {
    SchemeOnCase& entry = entry_for(*this, comparison);
    entry.verdict = worse_of(entry.verdict, comparison.verdict);
    const std::string grid = comparison.cells.empty() ? "" : " at " + cells_text(comparison.cells);
    const std::string what = fmt::format("{}{}: {:.4g}, published {:.4g}", comparison.quantity,
                                         grid, comparison.measured, comparison.published);
    add_failure(*this,
                {comparison.case_name, comparison.scheme, with_reason(what, comparison.reason),
                 comparison.verdict, case_named(*this, comparison.case_name).info.command});
  }
  for (CaseOverview& view : cases) settle_case(*this, view);
  for (const ClaimRecord& claim : all.claims) {
    std::string command;
    for (CaseOverview& view : cases) {
      if (view.info.name != claim.case_name) continue;
      view.verdict = worse_of(view.verdict, claim.verdict);
      command = view.info.command;
    }
    const std::string what = with_reason("claim: " + claim.statement, claim.evidence);
    add_failure(*this,
                {claim.case_name, "", with_reason(what, claim.reason), claim.verdict, command});
  }
}

std::string Overview::tally() const {
  std::map<Verdict, std::size_t> counts;
  for (const CheckRecord& check : results.checks) ++counts[check.verdict];
  for (const ComparisonRecord& comparison : results.comparisons) ++counts[comparison.verdict];
  for (const ClaimRecord& claim : results.claims) ++counts[claim.verdict];
  std::string text = failures.empty() ? "" : counted(failures.size(), "failure") + ", ";
  text += counted(counts[Verdict::pass], "check") + " passed";
  if (!known_failures.empty()) text += ", " + counted(known_failures.size(), "known failure");
  if (counts[Verdict::not_judged] > 0) {
    text += fmt::format(", {} not judged", counts[Verdict::not_judged]);
  }
  return fmt::format("{}; {} of {} on {}", text, counted(results.runs.size(), "run"),
                     counted(schemes.size(), "scheme"), counted(cases.size(), "case"));
}

double total_cells(const CellCounts& cells) {
  return std::accumulate(cells.begin(), cells.end(), 1.0, std::multiplies());
}

double error_of(const RunRecord* run, const std::string& variable, std::string_view norm) {
  if (run == nullptr) return not_measured;
  const auto found = run->errors.find(variable);
  return found == run->errors.end() ? not_measured : found->second.get(norm);
}

int telling_digits(const CheckRecord& check) {
  constexpr int most_digits = 17;
  for (int digits = 3; digits <= most_digits; ++digits) {
    if (fmt::format("{:.{}g}", check.measured, digits) !=
        fmt::format("{:.{}g}", check.limit, digits))
      return digits;
  }
  return 3;
}

std::string axis_name(std::size_t axis) { return axis == 1 ? "y" : axis == 2 ? "z" : "x"; }

std::string norm_label(std::string_view norm) {
  return norm == "linf" ? "L∞" : norm == "l2" ? "L2" : "L1";
}

std::string variable_label(const std::string& variable) {
  return variable == "all" ? "all variables" : variable;
}

std::string units_label(const std::string& units) {
  return (units == "heaviside"  ? "Heaviside-Lorentz"
          : units == "gaussian" ? "Gaussian"
                                : units) +
         " units";
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

}  // namespace mhdbench
