#include <algorithm>

#include "cases/read/catalogue.hpp"
#include "harness/measure/cell_measures.hpp"
#include "harness/measure/measure.hpp"
#include "harness/papers/papers.hpp"
#include "harness/setup/series.hpp"

namespace mhdbench {
namespace {

/// The last value before a run fails or falls back; 0 if the first does.
double scan_limit(const MeasurementSpec::Scan& scan, const Series& series, const RunRecord& run,
                  const Runner& runner) {
  const Case& setup = series.prepared->setup;
  double survived = 0;
  for (const double value : scan.values) {
    Case changed = with_constant(setup, scan.constant, value);
    changed.reference = {};
    Series trial = series;
    trial.takes_measurements = false;
    // The end time may depend on the constant.
    if (series.time == setup.time) trial.time = changed.time;
    trial.prepared = std::make_shared<const PreparedCase>(prepare_case(std::move(changed)));
    const Grid grid = grid_for(trial.prepared->setup, cells_text(run.cells));
    require_feasible(trial, plan_run(trial, grid));
    const RunRecord record =
        runner(trial, grid, *initial_fields(*trial.prepared, grid, trial.sampling), {}).record;
    if (!record.ok() || record.fallbacks > 0) break;
    survived = value;
  }
  return survived;
}

double measure_output(const std::string& name, const Case& setup, const RunOutput& output,
                      const FieldData* reference) {
  const MeasurementSpec& spec = setup.paper.measurements.at(name);
  const RunRecord& run = output.record;
  if (spec.take == MeasurementSpec::Take::completes) return run.ok() ? 1 : 0;
  if (!run.ok()) return not_measured;
  if (spec.take == MeasurementSpec::Take::fallbacks) return static_cast<double>(run.fallbacks);
  if (spec.take == MeasurementSpec::Take::steps) return static_cast<double>(run.steps);
  if (spec.take == MeasurementSpec::Take::seconds_per_update) {
    const double updates = static_cast<double>(run.steps) * output.fields.cells.size();
    return run.seconds > 0 && updates > 0 ? run.seconds / updates : not_measured;
  }
  if (spec.over_time == MeasurementSpec::OverTime::end) {
    return measure_cells(spec, setup, output.fields, reference);
  }
  return summarise_history(spec, output.history.times, output.history.values.at(name));
}

}  // namespace

void take_measurements(const Series& series, const Runner& runner, FieldStore& store,
                       std::vector<RunOutput>& outputs) {
  const Case& setup = series.prepared->setup;
  const auto& measurements = setup.paper.measurements;
  const bool has_errors = std::ranges::any_of(
      measurements, [](const auto& entry) { return is_error_norm(entry.second.take); });
  for (RunOutput& output : outputs) {
    const auto reference =
        has_errors ? reference_for(output, *series.prepared, outputs, store) : nullptr;
    for (const auto& [name, spec] : measurements) {
      // A runner that keeps no history is not at fault, as a NaN would say it is.
      const bool needs_history = spec.over_time != MeasurementSpec::OverTime::end;
      if (needs_history && output.record.ok() && !output.history.values.contains(name)) continue;
      output.record.measurements[name] = spec.scan
                                             ? scan_limit(*spec.scan, series, output.record, runner)
                                             : measure_output(name, setup, output, reference.get());
    }
  }
}

}  // namespace mhdbench
