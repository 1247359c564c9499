#include "harness/pipeline/run_plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <numeric>
#include <thread>

#include "harness/diagnose/standstill.hpp"
#include "harness/diagnose/yardstick.hpp"
#include "harness/io/cells.hpp"
#include "harness/judge/judge.hpp"
#include "harness/measure/stored_run.hpp"
#include "harness/papers/papers.hpp"
#include "harness/pipeline/drawings.hpp"
#include "harness/system/machine.hpp"
#include "harness/system/memory.hpp"
#include "reports/records/sorting.hpp"

namespace mhdbench {
namespace {

/// A case's record has one time: the latest that any of its series reaches.
double shown_time(const Plan& plan, const PreparedCase& prepared) {
  double time = 0;
  for (const Series& series : plan.series) {
    if (series.prepared.get() == &prepared) time = std::max(time, series.time);
  }
  return time;
}

/// Which schemes did not run as the case says, and why.
std::vector<std::string> departures(const Plan& plan, const CaseRecord& record) {
  std::map<std::string, std::vector<std::string>> schemes_by_note;
  for (const Series& series : plan.series) {
    if (series.prepared->setup.name != record.name) continue;
    std::string note;
    if (series.time != record.time) {
      note = fmt::format("Stopped at t = {:.6g}, and so not ranked with the rest", series.time);
    } else if (!series.reasons.empty()) {
      note = "Not run as the case has it";
    }
    if (!series.reasons.empty()) note += fmt::format(", since {}", fmt::join(series.reasons, "; "));
    if (!note.empty()) schemes_by_note[note].push_back(series.solver.name());
  }
  std::vector<std::string> notes;
  notes.reserve(schemes_by_note.size());
  for (const auto& [note, schemes] : schemes_by_note) {
    notes.push_back(fmt::format("{}: {}.", note, fmt::join(schemes, ", ")));
  }
  return notes;
}

/// A program with few digits has a larger wave than the rest. The case shown is its first series'.
bool is_shown(const Plan& plan, const PreparedCase& prepared) {
  return std::ranges::find(plan.series, prepared.setup.name, [](const Series& series) {
           return series.prepared->setup.name;
         })->prepared.get() == &prepared;
}

void add_case_record(const Plan& plan, const PreparedCase& prepared, bool drawings,
                     Results& results) {
  CaseRecord record = describe_case(prepared, shown_time(plan, prepared));
  std::ranges::move(departures(plan, record), std::back_inserter(record.notes));
  if (drawings) add_reference_curve(prepared, record.time, results);
  results.cases.push_back(std::move(record));
}

/// The scheme's order on the case's flow, were that smooth.
double promised_order(const Series& series) {
  const MethodTraits traits = series.traits();
  if (series.prepared->setup.expect.smoothness == Smoothness::smooth_linear) {
    return traits.linear_order;
  }
  // Averages and centre values differ at second order, which only a linear problem ignores.
  return series.sampling == traits.sampling ? traits.order : std::min(traits.order, 2);
}

/// What the series' solver declares, and what its case and suite say of it.
Promises promises_of(const Series& series, const std::vector<RunRecord>& runs) {
  const MethodTraits traits = series.traits();
  Promises promises = {
      .order = promised_order(series),
      .least_order = series.least_order,
      .solenoidal = series.solver.scheme() != nullptr ? traits.staggered : has_div_b(runs),
      .known_failures = series.known_failures};
  if (series.as_described) promises.as_described_in = series.suite;
  if (!traits.conservative) return promises;
  promises.conserved = {"mass", "mx", "my", "mz"};
  if (traits.conserves_energy) promises.conserved.insert("energy");
  if (traits.staggered) promises.conserved.insert({"bx", "by", "bz"});
  return promises;
}

/// Adds what no runner knows.
void complete_record(const Series& series, const Grid& grid, RunRecord& record) {
  if (series.has_larger_wave) {
    record.amplitude = std::get<WaveSetup>(series.prepared->setup.initial).amplitude;
  }
  if (record.ok()) return;
  record.share_reached = series.time > 0 ? record.time / series.time : 0;
  const std::vector<std::int64_t>& cell = record.failure->cell;
  for (int axis = 0; axis < std::ssize(cell); ++axis) {
    const Index inside = std::clamp<Index>(cell[axis], 0, grid.cells[axis] - 1);
    record.failure->position.push_back(grid.centre(axis, inside));
  }
}

class Sweep {
 public:
  Sweep(const Plan& plan, const SweepOptions& options)
      : plan_(plan), options_(options), parts_(plan.series.size()), queue_(plan.series.size()) {
    std::vector<double> work;
    std::map<const PreparedCase*, double> case_work;
    double most_bytes = 1;
    for (const Series& series : plan.series) {
      work.push_back(0);
      for (const PlannedRun& run : series.runs) {
        require_feasible(series, run);
        most_bytes = std::max(most_bytes, run.bytes);
        work.back() += run.seconds;
      }
      require_checks_of(series.prepared->setup.known_failures);
      // A stored run that is stale is found before the runs, not after.
      if (!case_work.contains(series.prepared.get()) && !series.prepared->has_exact_reference()) {
        std::ignore = find_stored_run(series.prepared->setup);
      }
      case_work[series.prepared.get()] += work.back();
      total_work_ += work.back();
      progress_.runs += series.runs.size();
    }
    // Long jobs go first, so that no thread ends alone; a case stays together for the store.
    std::iota(queue_.begin(), queue_.end(), 0);
    sort_stably(queue_, std::greater(), [&](std::size_t i) {
      return std::pair(case_work.at(plan.series[i].prepared.get()), work[i]);
    });
    // Half the memory is left for the coarser runs of each series, the store and the system.
    const double room = std::min<double>(usable_memory() / (2 * most_bytes), queue_.size());
    workers_ = std::max(1, static_cast<int>(std::min<double>(room, options.threads)));
  }

  std::vector<Results> run() && {
    {
      std::vector<std::jthread> others;
      for (int worker = 1; worker < workers_; ++worker) others.emplace_back([this] { work(); });
      work();
    }
    if (fault_) std::rethrow_exception(fault_);
    return std::move(parts_);
  }

 private:
  void work() {
    try {
      for (std::size_t next = next_++; next < queue_.size(); next = next_++) {
        parts_[queue_[next]] = run_series(plan_.series[queue_[next]]);
      }
    } catch (...) {
      next_ = queue_.size();
      const std::scoped_lock lock(mutex_);
      if (!fault_) fault_ = std::current_exception();
    }
  }

  Results run_series(const Series& series) {
    if (auto known = options_.recall ? options_.recall(series) : std::nullopt) {
      for (const PlannedRun& run : series.runs) count_as_done(run);
      return std::move(*known);
    }
    const PreparedCase& prepared = *series.prepared;
    std::vector<RunOutput> outputs;
    for (const PlannedRun& run : series.runs) {
      const Grid& grid = run.grid;
      announce(series, grid);
      const Execution execution = {.threads = useful_threads(grid, options_.threads / workers_)};
      const auto initial = store_.initial(prepared, grid, series.sampling);
      outputs.push_back(options_.runner(series, grid, *initial, execution));
      complete_record(series, grid, outputs.back().record);
      count_as_done(run);
    }
    if (series.takes_measurements) take_measurements(series, options_.runner, store_, outputs);
    measure_runs(prepared, outputs, store_);
    measure_for_verdicts(prepared, outputs, store_);
    if (options_.yardsticks) measure_sizes(prepared, promised_order(series), outputs, store_);
    measure_standstill(series, options_.runner, outputs, store_);
    Results results = records_of(prepared, outputs);
    if (options_.drawings && series.takes_measurements)
      results.figures = figure_parts(series, outputs);
    if (options_.drawings && is_shown(plan_, prepared)) {
      add_drawings(prepared, outputs, store_, results);
    }
    if (options_.inspect) options_.inspect(series, outputs, results);
    return results;
  }

  void count_as_done(const PlannedRun& run) {
    const std::scoped_lock lock(mutex_);
    ++progress_.runs_done;
    progress_.share_done += run.seconds / total_work_;
  }

  void announce(const Series& series, const Grid& grid) {
    if (!options_.progress) return;
    const std::scoped_lock lock(mutex_);
    progress_.latest = fmt::format("{} {} {}", series.prepared->setup.name, series.solver.name(),
                                   cells_text(grid));
    options_.progress(progress_);
  }

  const Plan& plan_;
  const SweepOptions& options_;
  std::vector<Results> parts_;
  std::vector<std::size_t> queue_;
  std::atomic<std::size_t> next_ = 0;
  int workers_ = 1;
  double total_work_ = 0;
  FieldStore store_;
  std::mutex mutex_;
  SweepProgress progress_;
  std::exception_ptr fault_;
};

}  // namespace

Results run_plan(const Plan& plan, const SweepOptions& options) {
  std::vector<Results> parts = Sweep(plan, options).run();
  Results results = {.title = plan.title, .provenance = provenance(), .notes = plan.notes};
  std::vector<const PreparedCase*> cases;
  std::map<const PreparedCase*, std::vector<std::vector<FigureRecord>>> figures;
  std::vector<std::vector<RunRecord>> runs;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const PreparedCase& prepared = *plan.series[i].prepared;
    if (!figures.contains(&prepared)) {
      cases.push_back(&prepared);
      if (is_shown(plan, prepared)) add_case_record(plan, prepared, options.drawings, results);
    }
    figures[&prepared].push_back(std::exchange(parts[i].figures, {}));
    runs.push_back(parts[i].runs);
    merge_results(results, std::move(parts[i]));
  }

  // Claims come first, since one may foretell that a run fails.
  ForetoldFailures foretold;
  for (const PreparedCase* prepared : cases) {
    foretold.merge(judge_published_results(plan, *prepared, results));
    compare_with_theory(plan, *prepared, results);
    std::ranges::move(joined_figures(figures.at(prepared)), std::back_inserter(results.figures));
  }
  for (std::size_t i = 0; i < runs.size(); ++i) {
    if (runs[i].empty()) continue;
    const Series& series = plan.series[i];
    Promises promises = promises_of(series, runs[i]);
    if (foretold.contains(&series)) promises.known_failures.push_back(foretold.at(&series));
    std::ranges::move(judge_runs(series.prepared->facts, promises, runs[i]),
                      std::back_inserter(results.checks));
  }
  return results;
}

}  // namespace mhdbench
