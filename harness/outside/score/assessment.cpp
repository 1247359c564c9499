#include "harness/outside/score/assessment.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "harness/verify/drawings.hpp"
#include "harness/verify/norms.hpp"
#include "harness/verify/rates.hpp"
#include "harness/verify/stagnation.hpp"

namespace mhdbench {
namespace {

/// Other codes report the errors of the conserved variables.
void add_conserved_errors(RunOutput& output, const FieldData& reference) {
  const Conserved<double> l1 = conserved_errors(output.fields, reference);
  auto& measurements = output.record.measurements;
  measurements.insert({{"l1_mx", l1.mx}, {"l1_my", l1.my}, {"l1_mz", l1.mz}});
  if (!reference.header.gas.is_isothermal()) measurements["l1_energy"] = l1.energy;
}

/// The error of all variables, from those that the record still has.
ErrorNorms joined_errors(const RunRecord& record, const PreparedCase& prepared) {
  ErrorNorms all = {0, 0, 0};
  for (const auto& [variable, norms] : record.errors) {
    if (variable == all_variables) continue;
    const double scale = error_scale(prepared, variable);
    all = {std::hypot(all.l1, norms.l1 / scale), std::hypot(all.l2, norms.l2 / scale),
           std::hypot(all.linf, norms.linf / scale)};
  }
  return all;
}

/// What a file lacks was filled in from the exact solution, or else from the initial data. It must
/// count neither for nor against the code.
void strike_absent(const std::vector<std::string>& absent, const PreparedCase& prepared,
                   RunRecord& record) {
  if (absent.empty()) return;
  for (const std::string& variable : absent) {
    record.errors.erase(variable);
    if (variable == "rho") record.least_rho = not_measured;
    if (variable == "p") record.least_p = not_measured;
    std::erase_if(record.waves, [&](const WaveError& wave) { return wave.variable == variable; });
  }
  record.measurements.erase("conserved_l1");
  if (!record.errors.empty()) record.errors[all_variables] = joined_errors(record, prepared);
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

/// A file cannot be made again to an earlier time, so only a standstill of every variable on the
/// coarsest grid counts: there a scheme's own error is least likely to be lost in rounding.
void judge_standstill(const RunOutput& coarsest, const PreparedCase& prepared, FieldStore& store,
                      Results& results) {
  const FieldHeader& header = coarsest.fields.header;
  const auto initial = initial_fields(prepared, header.grid, header.sampling);
  const Standstill standstill = find_standstill(prepared, coarsest, *initial, store);
  if (!standstill.total) return;
  results.checks.push_back(standstill_check(coarsest.record, standstill));
  results.checks.back().reason += "; if your code is that exact, score it at another time";
}

void name_suspect(const ScoredFile& finest, Results& results) {
  const auto order = std::ranges::find(results.checks, "order", &CheckRecord::name);
  if (order == results.checks.end() || order->verdict != Verdict::fail) return;
  if (finest.suspect.empty()) return;
  results.notes.push_back(fmt::format("{}: the order fails, and the best suspect is that {}",
                                      finest.origin, finest.suspect));
}

}  // namespace

Results assess_series(FileSeries& series, const PreparedCase& prepared, const ScoreRequest& request,
                      bool drawn) {
  const std::vector<std::string>& absent = series.files.front().absent;
  std::vector<RunOutput> outputs;
  outputs.reserve(series.files.size());
  for (ScoredFile& file : series.files) outputs.push_back(std::move(file.output));
  FieldStore store;
  measure_runs(prepared, outputs, store);

  Results results;
  for (RunOutput& output : outputs) {
    const FieldHeader& header = output.fields.header;
    if (output.record.reference == "exact" && absent.empty()) {
      add_conserved_errors(output,
                           *store.reference(prepared, header.grid, header.sampling, header.time));
    }
    strike_absent(absent, prepared, output.record);
    results.runs.push_back(output.record);
  }
  results.rates = convergence_rates(prepared, results.runs);
  results.checks = judge_runs(
      prepared,
      {.least_order = least_order_for(prepared, request.order.value_or(1)), .absent = absent},
      results.runs);
  // A file tells nothing of these.
  std::erase_if(results.checks, [](const CheckRecord& check) {
    return check.name == "conservation" || check.name == "div_b";
  });
  for (CheckRecord& check : results.checks) {
    if (check.name != "order" || results.runs.back().time > 0) continue;
    check = {.case_name = check.case_name,
             .scheme = check.scheme,
             .name = "order",
             .verdict = Verdict::not_judged,
             .reason = "the files hold the initial data"};
  }
  results.checks.insert(results.checks.begin(), check_fit(series, prepared));
  fail_stalled_variable(prepared, results);
  judge_standstill(outputs.front(), prepared, store, results);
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
