#pragma once

#include "harness/production/outputs.hpp"
#include "harness/production/parallel/decomposition.hpp"

namespace mhdbench {

/// From now on SIGTERM, SIGINT and SIGUSR1 ask the run to stop, and `--walltime` counts.
void watch_for_stop();

/// How this start of the program ended.
struct Ending {
  std::string stopped_by;  ///< Such as "--steps" or "SIGTERM"; empty at the end time or a failure.
  std::optional<RunFailure> failure;
  Index steps = 0;
  double seconds = 0;      ///< Wall time in the steps and their forcing, without output.
  double cpu_seconds = 0;  ///< The same for this rank's threads.
  HaloExchange::Traffic traffic;
};

/// Steps until the end time, a limit, a signal or a failure, and then writes a checkpoint.
/// Throws SystemError, which says what is safe, if a file cannot be written.
[[nodiscard]] Ending run_steps(const World& world, const HaloExchange& halos,
                               Simulation& simulation, Outputs& outputs, double end_time,
                               const Limits& limits);

/// run.json: what a run is and where it stands. All ranks call each function together.
class Summary {
 public:
  Summary(const Flow& flow, const Job& job, RunFolder folder, int threads);

  /// Marks the run as under way.
  void begin() const;
  /// Writes it and the time averages, and shows it as text or as JSON.
  void finish(const Ending& ending, bool json) const;

 private:
  Flow flow_;
  const Job& job_;
  RunFolder folder_;
  int threads_;
};

}  // namespace mhdbench
