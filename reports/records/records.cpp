#include "reports/records/records.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <set>

#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

template <class Record>
void move_all(std::vector<Record>& to, std::vector<Record>& from) {
  std::move(from.begin(), from.end(), std::back_inserter(to));
}

template <class Record>
bool any_spoils(const std::vector<Record>& records) {
  return std::any_of(records.begin(), records.end(),
                     [](const Record& record) { return spoils(record.verdict); });
}

}  // namespace

double ErrorNorms::get(std::string_view norm) const {
  if (norm == "l1") return l1;
  if (norm == "l2") return l2;
  if (norm == "linf") return linf;
  throw InputError(unknown_name("norm", norm, {norm_names.begin(), norm_names.end()}));
}

bool Results::passed() const {
  if (runs.empty() && checks.empty() && comparisons.empty() && claims.empty() && tables.empty()) {
    return false;
  }
  if (any_spoils(checks) || any_spoils(comparisons) || any_spoils(claims)) return false;
  return std::all_of(runs.begin(), runs.end(), [&](const RunRecord& run) {
    return fault_of(run).empty() || is_excused(run, *this);
  });
}

bool judges_accuracy(const CheckRecord& check) {
  const bool did_in_release =
      check.name == "size" || check.name == "limit" || check.name == "order";
  return check.verdict != Verdict::not_judged && check.of_accuracy.value_or(did_in_release);
}

std::vector<std::string> unjudged_schemes(const Results& results) {
  std::set<std::string> open;
  for (const RunRecord& run : results.runs) open.insert(run.scheme);
  for (const CheckRecord& check : results.checks) {
    if (judges_accuracy(check)) open.erase(check.scheme);
  }
  for (const ComparisonRecord& comparison : results.comparisons) {
    if (comparison.verdict != Verdict::not_judged) open.erase(comparison.scheme);
  }
  for (const ClaimRecord& claim : results.claims) {
    if (claim.verdict == Verdict::not_judged) continue;
    for (const std::string& scheme : claim.schemes) open.erase(scheme);
  }
  return {open.begin(), open.end()};
}

std::string_view outcome_of(const Results& results) {
  if (!results.passed()) return "failed";
  return unjudged_schemes(results).empty() ? "passed" : "not-judged";
}

bool is_excused(const RunRecord& run, const Results& results) {
  return std::any_of(results.checks.begin(), results.checks.end(), [&](const CheckRecord& check) {
    return check.verdict == Verdict::known_failure && check.case_name == run.case_name &&
           check.scheme == run.scheme;
  });
}

std::string fault_of(const RunRecord& run) {
  if (run.failure) {
    const FailureRecord& failure = *run.failure;
    std::string text = failure.cause.empty() ? "unknown cause" : failure.cause;
    if (failure.step > 0) text += fmt::format(" at step {}", failure.step);
    if (!failure.cell.empty()) text += fmt::format(" in cell ({})", fmt::join(failure.cell, ", "));
    return text;
  }
  for (const auto& [variable, norms] : run.errors) {
    if (!std::isfinite(norms.l1) || !std::isfinite(norms.l2) || !std::isfinite(norms.linf)) {
      return fmt::format("the error of {} is not finite", variable);
    }
  }
  return {};
}

bool spoils(Verdict verdict) {
  return verdict == Verdict::fail || verdict == Verdict::unexpected_pass;
}

std::string_view verdict_name(Verdict verdict) {
  return verdict_names.at(static_cast<std::size_t>(verdict));
}

std::string cells_text(const CellCounts& cells) { return fmt::format("{}", fmt::join(cells, "x")); }

void merge_results(Results& whole, Results part) {
  if (whole.title.empty()) whole.title = part.title;
  if (whole.command.empty()) whole.command = part.command;
  whole.provenance.merge(part.provenance);
  for (CaseRecord& added : part.cases) {
    const auto same = [&](const CaseRecord& other) { return other.name == added.name; };
    if (std::none_of(whole.cases.begin(), whole.cases.end(), same)) {
      whole.cases.push_back(std::move(added));
    }
  }
  for (std::string& note : part.notes) {
    if (std::find(whole.notes.begin(), whole.notes.end(), note) == whole.notes.end()) {
      whole.notes.push_back(std::move(note));
    }
  }
  move_all(whole.runs, part.runs);
  move_all(whole.rates, part.rates);
  move_all(whole.checks, part.checks);
  move_all(whole.comparisons, part.comparisons);
  move_all(whole.claims, part.claims);
  move_all(whole.tables, part.tables);
  move_all(whole.profiles, part.profiles);
  move_all(whole.maps, part.maps);
  move_all(whole.figures, part.figures);
}

}  // namespace mhdbench
