#include "harness/diagnose/standstill.hpp"

#include <algorithm>
#include <cmath>

#include "harness/arithmetic.hpp"
#include "harness/io/cells.hpp"
#include "harness/measure/norms.hpp"
#include "harness/measure/rates.hpp"
#include "solvers/physics/equations.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

/// A share of the end time from the golden ratio, so that it is no whole number of periods.
constexpr double probe_share = 0.3819660112501051;

/// The variables that are within rounding of their initial values in every cell.
std::vector<std::string> unchanged_variables(const PreparedCase& prepared, const RunOutput& output,
                                             const InitialData& initial) {
  constexpr double conversion_roundings = 32;
  const RunRecord& run = output.record;
  double rounding = std::numeric_limits<double>::epsilon() * (conversion_roundings + run.steps);
  if (run.measurements.contains("precision")) rounding += run.measurements.at("precision");

  const FieldHeader& header = output.fields.header;
  const auto excess = [](double now, double before, double scale) {
    return std::abs(now - before) / std::max(scale, std::abs(before));
  };
  State change = {};
  for_each_index(header.grid.cells, [&](const Index3& index) {
    const State& now = output.fields.cells[flat_index(header.grid.cells, index)];
    const State before = to_primitive(initial.cell(index), header.gas);
    change =
        map_variables(larger_or_nan, change, map_variables(excess, now, before, prepared.scales));
  });
  std::vector<std::string> names;
  for (int v = 0; v < variable_count; ++v) {
    if (change.*primitive_members<double>[v] <= rounding) names.emplace_back(primitive_names[v]);
  }
  return names;
}

/// The measured variables that the exact solution changes far above the floor during the run.
std::vector<std::string> moving_variables(const PreparedCase& prepared, const RunOutput& output,
                                          FieldStore& store) {
  constexpr double floor_multiple = 100;
  const FieldHeader& header = output.fields.header;
  // Both times are past 0, where a point on a jump at rest may belong to its other side.
  const auto exact_at = [&](double share) {
    return store.reference(prepared, header.grid, Sampling::centre, share * header.time);
  };
  std::map<std::string, ErrorNorms> motion;
  try {
    motion =
        error_norms(*exact_at(1 - probe_share), *exact_at(1 - 2 * probe_share), prepared.scales);
  } catch (const InputError&) {
    return {};  // Formulas can have averages, yet no value at some centre.
  }
  const double least = floor_multiple * error_floor(prepared.facts, output.record);
  std::vector<std::string> names;
  for (const std::string_view variable : primitive_names) {
    const std::string name(variable);
    if (output.record.errors.contains(name) &&
        motion.at(name).l1 > least * prepared.facts.scale(name)) {
      names.push_back(name);
    }
  }
  return names;
}

void keep_only(std::vector<std::string>& names, const std::vector<std::string>& allowed) {
  std::erase_if(names, [&](const auto& name) { return std::ranges::count(allowed, name) == 0; });
}

/// Those that stand still, and all that should move.
std::pair<std::vector<std::string>, std::vector<std::string>> find_standstill(
    const PreparedCase& prepared, const RunOutput& output, const InitialData& initial,
    FieldStore& store) {
  std::vector<std::string> still = unchanged_variables(prepared, output, initial);
  if (still.empty()) return {};
  const std::vector<std::string> moving = moving_variables(prepared, output, store);
  keep_only(still, moving);
  return {still, moving};
}

}  // namespace

void measure_standstill(const Series& series, const Runner& runner, std::vector<RunOutput>& outputs,
                        FieldStore& store) {
  const PreparedCase& prepared = *series.prepared;
  for (RunOutput& output : outputs) {
    if (output.record.reference != Reference::exact) continue;
    const Grid& grid = output.fields.header.grid;
    const auto initial = store.initial(prepared, grid, series.sampling);
    std::vector<std::string> still = find_standstill(prepared, output, *initial, store).first;
    if (still.empty()) continue;
    Series shorter = series;
    shorter.time *= probe_share;
    shorter.takes_measurements = false;
    if (const RunOutput early = runner(shorter, grid, *initial, {.threads = 1});
        early.record.ok()) {
      keep_only(still, unchanged_variables(prepared, early, *initial));
    }
    output.record.unmoved = still;
    if (!still.empty()) return;
  }
}

void measure_total_standstill(const PreparedCase& prepared, RunOutput& output, FieldStore& store) {
  if (output.record.reference != Reference::exact) return;
  const FieldHeader& header = output.fields.header;
  const auto [still, moving] = find_standstill(
      prepared, output, *store.initial(prepared, header.grid, header.sampling), store);
  if (still == moving) output.record.unmoved = still;
}

}  // namespace mhdbench
