#pragma once

#include "harness/run/runner.hpp"
#include "harness/setup/plan.hpp"

namespace mhdbench {

struct SweepProgress {
  std::size_t runs_done = 0, runs = 0;
  double share_done = 0;  ///< Of the estimated work.
  std::string latest;     ///< The run that has just begun.
};

struct SweepOptions {
  int threads = 1;
  Runner runner = engine_runner();
  bool drawings = true;
  bool yardsticks = true;  ///< Without them the size of an error is not judged.
  /// Sees each series with its measured runs and their fields, and may add to its records.
  /// Several threads call it at once.
  std::function<void(const Series&, const std::vector<RunOutput>&, Results&)> inspect = {};
  /// What it gives for a series stands in for its runs, and is not inspected. Several threads
  /// call it at once.
  std::function<std::optional<Results>(const Series&)> recall = {};
  /// One thread at a time calls it.
  std::function<void(const SweepProgress&)> progress = {};
};

/// Runs, measures and judges every series, several at a time. The results are in the plan's order
/// and do not depend on the threads. A failed run is a result. Throws InputError or SystemError,
/// before any run, for one that is past a limit.
[[nodiscard]] Results run_plan(const Plan& plan, const SweepOptions& options = {});

}  // namespace mhdbench
