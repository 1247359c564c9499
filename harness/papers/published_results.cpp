#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "harness/io/cells.hpp"
#include "harness/papers/papers.hpp"

namespace mhdbench {
namespace {

std::string tolerance_words(const PublishedSeries& published) {
  const double least = published.least_ratio, most = published.most_ratio;
  if (least == 0) return fmt::format("at most {:.6g} times", most);
  if (std::abs(least + most - 2) > 1e-12) return fmt::format("within a factor of {:.6g}", most);
  return fmt::format("within {:.6g}%", 100 * (most - 1));
}

/// `known` explains a miss in a measured figure, never the lack of a figure.
template <class Record>
void give_verdict(Record& record, bool holds, bool measured, const std::string& known,
                  bool must_show) {
  record.verdict = holds ? Verdict::pass : Verdict::fail;
  if (!measured) {
    record.reason = "it could not be measured";
  } else if (!known.empty() && (!holds || must_show)) {
    record.verdict = holds ? Verdict::unexpected_pass : Verdict::known_failure;
    record.reason = known;
  }
}

class PaperJudge {
 public:
  PaperJudge(const Plan& plan, const PreparedCase& prepared, Results& results)
      : setup_(prepared.setup), results_(results) {
    for (const Series& series : plan.series) {
      if (series.prepared.get() != &prepared || !series.takes_measurements) continue;
      for (const std::string& name : series.cited_as) cited_[name] = &series;
    }
  }

  void compare(const PublishedSeries& published) {
    if (!cited_.contains(published.scheme)) return;
    const Series& series = *cited_.at(published.scheme);
    const MeasurementSpec& spec = setup_.paper.measurements.at(published.measurement);
    for (const PublishedSeries::Row& row : published.rows) {
      ComparisonRecord record = {
          .case_name = setup_.name,
          .scheme = series.solver.name(),
          .cells = cell_counts(grid_for(setup_, row.resolution)),
          .quantity = spec.description.empty() ? published.measurement : spec.description,
          .source = published.source,
          .published = row.value,
          .tolerance = tolerance_words(published),
          .verdict = Verdict::not_judged};
      const RunRecord* run = run_of(series, row.resolution);
      record.reason = obstacle(series, published.measurement, run, row.resolution);
      if (record.reason.empty()) {
        record.measured = run->measurements.at(published.measurement);
        const double ratio = record.measured / row.value;
        give_verdict(record,
                     (published.least_ratio == 0 || ratio >= published.least_ratio) &&
                         ratio <= published.most_ratio,
                     std::isfinite(ratio), row.known_miss, series.as_described);
        if (record.reason.empty() && is_error_norm(spec.take) &&
            run->reference == Reference::finest) {
          record.reason = "against our run on " + cells_text(finest_good_run(series)->cells);
        }
      }
      results_.comparisons.push_back(std::move(record));
    }
  }

  void judge(const Claim& claim) {
    const auto is_run = [&](const auto& term) { return cited_.contains(term.second.scheme); };
    if (std::ranges::none_of(claim.terms, is_run)) return;
    ClaimRecord record = {.case_name = setup_.name,
                          .statement = claim.statement,
                          .source = claim.source,
                          .verdict = Verdict::not_judged};
    std::vector<std::string> numbers;
    bool measured = true, as_described = true;
    for (const auto& [name, term] : claim.terms) {
      if (!cited_.contains(term.scheme)) {
        record.reason = term.scheme + " was not run";
        continue;
      }
      const Series& series = *cited_.at(term.scheme);
      if (std::ranges::count(record.schemes, series.solver.name()) == 0)
        record.schemes.push_back(series.solver.name());
      const RunRecord* run = run_of(series, term.resolution);
      if (const std::string why = obstacle(series, term.measurement, run, term.resolution);
          !why.empty()) {
        record.reason = why;
        continue;
      }
      const double value = record.values[name] = run->measurements.at(term.measurement);
      numbers.push_back(fmt::format("{} = {:.5g}", name, value));
      measured = measured && std::isfinite(value);
      as_described = as_described && series.as_described;
    }
    record.evidence = fmt::format("{}, where {}", claim.condition, fmt::join(numbers, ", "));
    if (record.reason.empty()) {
      const bool holds = claim_holds(claim, record.values, setup_.symbols.constants);
      give_verdict(record, holds, measured, claim.known_false, as_described);
      if (holds) excuse_foretold_failures(claim, record.values);
    }
    results_.claims.push_back(std::move(record));
  }

  ForetoldFailures foretold;

 private:
  [[nodiscard]] std::vector<const RunRecord*> runs_of(const Series& series) const {
    const std::string scheme = series.solver.name();
    std::vector<const RunRecord*> runs;
    for (const RunRecord& run : results_.runs) {
      if (run.case_name == setup_.name && run.scheme == scheme) runs.push_back(&run);
    }
    return runs;
  }

  /// An empty resolution means the case's finest.
  [[nodiscard]] const RunRecord* run_of(const Series& series, const Resolution& resolution) const {
    const CellCounts cells =
        cell_counts(resolution.empty() ? series.cited_grid.value_or(series.runs.back().grid)
                                       : grid_for(setup_, resolution));
    for (const RunRecord* run : runs_of(series)) {
      if (run->cells == cells) return run;
    }
    return nullptr;
  }

  [[nodiscard]] const RunRecord* finest_good_run(const Series& series) const {
    const RunRecord* finest = nullptr;
    for (const RunRecord* run : runs_of(series)) finest = run->ok() ? run : finest;
    return finest;
  }

  /// Why the selection gives no such measurement; empty if it does.
  [[nodiscard]] std::string obstacle(const Series& series, const std::string& measurement,
                                     const RunRecord* run, const Resolution& resolution) const {
    if (run == nullptr) {
      return !resolution.empty() && is_large(setup_, grid_for(setup_, resolution))
                 ? "this grid needs --large"
                 : "this grid was not run";
    }
    if (!run->measurements.contains(measurement)) return "this run was not followed through time";
    const MeasurementSpec& spec = setup_.paper.measurements.at(measurement);
    if (!is_error_norm(spec.take) || !run->ok() ||
        setup_.reference.kind != CaseReference::Kind::finest)
      return "";
    if (run->reference == Reference::none) return "its error needs a finer run";
    // A coarser reference would flatter it.
    if (series.cited_grid && finest_good_run(series)->cells < cell_counts(*series.cited_grid)) {
      return "its error needs the run on " + cells_text(*series.cited_grid) + " cells";
    }
    return "";
  }

  /// The terms that stand for a run which did not complete.
  [[nodiscard]] std::vector<std::string> failed_terms(const Claim& claim) const {
    std::vector<std::string> names;
    for (const auto& [name, term] : claim.terms) {
      const MeasurementSpec& spec = setup_.paper.measurements.at(term.measurement);
      if (spec.take == MeasurementSpec::Take::completes && !spec.scan &&
          !run_of(*cited_.at(term.scheme), term.resolution)->ok()) {
        names.push_back(name);
      }
    }
    return names;
  }

  /// A claim foretells a failure if it needs that one, or if that one alone would make it true.
  void excuse_foretold_failures(const Claim& claim, const std::map<std::string, double>& values) {
    const auto holds_with = [&](std::map<std::string, double> terms, const std::string& name,
                                double value) {
      terms[name] = value;
      return claim_holds(claim, terms, setup_.symbols.constants);
    };
    const std::vector<std::string> failed = failed_terms(claim);
    std::map<std::string, double> none_failed = values;
    for (const std::string& name : failed) none_failed[name] = 1;
    for (const std::string& name : failed) {
      if (!holds_with(values, name, 1) ||
          (holds_with(none_failed, name, 0) && !holds_with(none_failed, name, 1))) {
        excuse(claim.terms.at(name), claim.statement);
      }
    }
  }

  /// A term that names its grid says nothing of coarser ones.
  void excuse(const Claim::Term& term, const std::string& statement) {
    const Series& series = *cited_.at(term.scheme);
    const std::vector<const RunRecord*> runs = runs_of(series);
    const RunRecord* first_failed = *std::ranges::find(runs, false, &RunRecord::ok);
    if (!term.resolution.empty() && first_failed != run_of(series, term.resolution)) return;
    foretold.try_emplace(&series, KnownFailure{.check = run_check_name, .reason = statement});
  }

  const Case& setup_;
  Results& results_;
  std::map<std::string, const Series*> cited_;
};

}  // namespace

ForetoldFailures judge_published_results(const Plan& plan, const PreparedCase& prepared,
                                         Results& results) {
  PaperJudge judge(plan, prepared, results);
  for (const PublishedSeries& published : prepared.setup.paper.published) {
    judge.compare(published);
  }
  for (const Claim& claim : prepared.setup.paper.claims) judge.judge(claim);
  return judge.foretold;
}

}  // namespace mhdbench
