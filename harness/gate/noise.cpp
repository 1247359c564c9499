#include "harness/gate/noise.hpp"

#include <algorithm>
#include <set>

#include "harness/gate/baseline.hpp"
#include "harness/judge/facts.hpp"

namespace mhdbench::gate {
namespace {

/// A few trials see only a part of the spread.
constexpr double spread_multiple = 3;

/// Round-off may tip a limiter in only one trial of several. Once `fewest_trials` have left many
/// series unexplained, the change is real and no more are made.
constexpr int fewest_trials = 2, most_trials = 16;
constexpr std::size_t few_series = 12;

/// The same data with more gas, by a few roundings. That keeps every symmetry and div B, yet
/// changes how each later operation rounds.
class JostledData final : public InitialData {
 public:
  JostledData(const InitialData& source, double factor) : source_(source), factor_(factor) {}

  [[nodiscard]] Conserved<double> cell(const Index3& index) const override {
    Conserved<double> u = source_.cell(index);
    for (double* q : {&u.mass, &u.mx, &u.my, &u.mz, &u.energy}) *q *= factor_;
    return u;
  }
  [[nodiscard]] double face_field(int axis, const Index3& index) const override {
    return source_.face_field(axis, index);
  }

 private:
  const InitialData& source_;
  double factor_;
};

std::set<SeriesKey> moved_series(const std::vector<Change>& changes) {
  std::set<SeriesKey> moved;
  for (const Change& change : changes) moved.insert(key_of(change));
  return moved;
}

void widen(Noise& noise, const RunRecord& run, const RunRecord& again,
           const Tolerances& tolerances) {
  std::map<std::string, double>& spreads = noise[{key_of(run), run.cells}];
  const auto take = [&](std::string_view what, double change) {
    double& spread = spreads[std::string(what)];
    spread = std::fmax(spread, spread_multiple * std::abs(change));
  };
  for (const auto& [variable, norms] : run.errors) {
    if (!again.errors.contains(variable)) continue;
    for (const std::string_view norm : norm_names) {
      take(norm, (again.errors.at(variable).get(norm) - norms.get(norm)) /
                     tolerances.scale(run, variable));
    }
  }
  take("fallbacks", static_cast<double>(again.fallbacks - run.fallbacks));
  take("div B", again.div_b - run.div_b);
  for (const auto& [name, value] : run.measurements) {
    if (again.measurements.contains(name)) {
      take("measurement " + name, again.measurements.at(name) - value);
    }
  }
}

void widen_orders(Noise& noise, const Results& results, const RateRecord& again) {
  if (again.variable != all_variables || again.norm != "l1") return;
  const auto rate = std::ranges::find_if(results.rates, [&](const RateRecord& one) {
    return key_of(one) == key_of(again) && one.variable == again.variable && one.norm == again.norm;
  });
  if (rate == results.rates.end()) return;
  double& spread = noise[{key_of(again), {}}]["order"];
  for (std::size_t pair = 0; pair < again.orders.size(); ++pair) {
    const double change = again.orders[pair].value - rate->orders.at(pair).value;
    spread = std::fmax(spread, spread_multiple * std::abs(change));
  }
}

}  // namespace

RealChanges find_real_changes(const Results& before, const Results& after, const Plan& plan,
                              Tolerances tolerances, const SweepOptions& options) {
  std::vector<Change> changes = find_changes(before, after, tolerances);
  const std::size_t at_first = moved_series(changes).size();
  std::map<std::pair<SeriesKey, CellCounts>, const RunRecord*> runs;
  for (const RunRecord& run : after.runs) runs[{key_of(run), run.cells}] = &run;

  for (int trial = 1; trial <= most_trials; ++trial) {
    std::set<SeriesKey> doubtful = moved_series(changes);
    if (trial > fewest_trials && doubtful.size() > few_series) break;
    // Round-off explains a number that has moved, but no run that fails or is missing.
    for (const Change& change : changes) {
      if (std::isnan(change.before)) doubtful.erase(key_of(change));
    }
    Plan part;
    std::ranges::copy_if(plan.series, std::back_inserter(part.series),
                         [&](const Series& series) { return doubtful.contains(key_of(series)); });
    if (part.series.empty()) break;
    SweepOptions jostled = options;
    jostled.runner = [&](const Series& series, const Grid& grid, const InitialData& initial,
                         const Execution& execution) {
      const double rounding = std::max(2 * std::numeric_limits<double>::epsilon(),
                                       series.precision.value_or(0) / most_trials);
      return options.runner(series, grid, JostledData(initial, 1 + trial * rounding), execution);
    };
    const Results rerun = run_plan(part, jostled);
    for (const RunRecord& again : rerun.runs) {
      if (!again.ok()) continue;
      widen(tolerances.noise, *runs.at({key_of(again), again.cells}), again, tolerances);
    }
    for (const RateRecord& again : rerun.rates) widen_orders(tolerances.noise, after, again);
    changes = find_changes(before, after, tolerances);
  }
  return {changes, at_first - moved_series(changes).size()};
}

}  // namespace mhdbench::gate
