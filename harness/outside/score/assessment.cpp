#include "harness/outside/score/assessment.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "harness/judge/judge.hpp"
#include "harness/verify/drawings.hpp"
#include "harness/verify/measure/standstill.hpp"
#include "harness/verify/norms.hpp"
#include "harness/verify/promises.hpp"

namespace mhdbench {
namespace {

/// Other codes report the errors of the conserved variables.
void add_conserved_errors(RunOutput& output, const FieldData& reference) {
  const Conserved<double> l1 = conserved_errors(output.fields, reference);
  auto& measurements = output.record.measurements;
  measurements.insert({{"l1_mx", l1.mx}, {"l1_my", l1.my}, {"l1_mz", l1.mz}});
  if (!reference.header.gas.is_isothermal()) measurements["l1_energy"] = l1.energy;
}

CheckRecord check_fit(const FileSeries& series, const PreparedCase& prepared) {
  CheckRecord check = {prepared.setup.name, series.name, "fit"};
  for (const ScoredFile& file : series.files) {
    if (file.misfits.empty()) continue;
    check.reason = fmt::format("{}: {}", file.origin, fmt::join(file.misfits, "; "));
    return check;
  }
  check.verdict = prepared.has_exact_reference() ? Verdict::pass : Verdict::not_judged;
  check.reason = prepared.has_exact_reference()
                     ? "no gross error, nor a sign of other units, time, origin or gamma"
                     : "it needs an exact solution";
  return check;
}

void name_suspect(const ScoredFile& finest, Results& results) {
  const auto failed = std::ranges::find_if(results.checks, [](const CheckRecord& check) {
    return judges_accuracy(check) && check.verdict == Verdict::fail;
  });
  if (failed == results.checks.end() || finest.suspect.empty()) return;
  results.notes.push_back(fmt::format("{}: the {} fails, and the best suspect is that {}",
                                      finest.origin, failed->name, finest.suspect));
}

}  // namespace

Results assess_series(FileSeries& series, const PreparedCase& prepared, const ScoreRequest& request,
                      bool drawn) {
  const std::vector<std::string>& absent = series.files.front().absent;
  std::vector<RunOutput> outputs;
  outputs.reserve(series.files.size());
  for (ScoredFile& file : series.files) {
    file.output.record.absent = absent;
    outputs.push_back(std::move(file.output));
  }
  const double order = request.order.value_or(1);
  FieldStore store;
  measure_runs(prepared, outputs, store);
  measure_for_verdicts(prepared, order, outputs, store);
  // On the coarsest grid a scheme's own error is least likely to be lost in rounding.
  if (outputs.front().record.sampling != point_sampling) {
    measure_total_standstill(prepared, outputs.front(), store);
  }
  for (RunOutput& output : outputs) {
    if (output.record.reference == "exact" && absent.empty()) {
      add_conserved_errors(output, *reference_for(output, prepared, outputs, store));
    }
  }
  Results results = records_of(prepared, outputs);
  const Promises promises = {
      .order = order,
      .solenoidal = has_div_b(results.runs),
      .known_failures = settings_for(prepared.setup, {series.name}).known_failures};
  results.checks = judge_runs(prepared.facts, promises, results.runs);
  results.checks.insert(results.checks.begin(), check_fit(series, prepared));
  name_suspect(series.files.back(), results);

  if (drawn) add_drawings(prepared, outputs, store, results);
  for (const std::string& variable : absent) {
    for (ProfileRecord& profile : results.profiles) {
      profile.values.erase(variable);
      profile.reference.erase(variable);
    }
    std::erase_if(results.maps, [&](const MapRecord& map) { return map.variable == variable; });
  }
  return results;
}

}  // namespace mhdbench
