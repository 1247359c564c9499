#pragma once

#include "harness/setup/series.hpp"
#include "solvers/engine/clock.hpp"
#include "solvers/engine/driver.hpp"

namespace mhdbench {

/// What a run is asked to do. A restart inherits it.
struct Recipe {
  std::string case_name;
  std::string physics;  ///< The case's gas, box and forcing, which a restart must not change.
  double case_time = 0;
  std::string scheme, cells, sampling;
  double end_time = 0;
  double snapshot_every = 0;    ///< Zero is at the start and the end only.
  double statistics_every = 0;  ///< Zero is never.
  Index history_steps = 0;
  double average_from = 0;
  std::string start;  ///< Its initial data, which must not change either. A checkpoint may lack it.

  bool operator==(const Recipe&) const = default;
};

/// All of a checkpoint but the fields.
struct RunState {
  Recipe recipe;
  Clock clock;
  DriverState driver;
  Index snapshots = 0;                  ///< Written so far.
  std::array<Index, 3> log_bytes = {};  ///< The lengths of the history, spectra and PDFs.
};

/// Where a start of the program takes a run up.
struct Resumption {
  RunState state;
  std::array<Index, 3> logged_steps = {-1, -1, -1};  ///< Of the last row in each of those logs.
};

/// What a run is, from the command line and the case.
struct Job {
  Series series;  ///< With one run.
  Recipe recipe;

  [[nodiscard]] const Case& setup() const { return series.prepared->setup; }
  [[nodiscard]] const Grid& grid() const { return series.runs.front().grid; }
};

/// When this start of the program stops and saves. None of it changes the solution.
struct Limits {
  std::optional<Index> steps;
  std::optional<double> seconds;
  double checkpoint_seconds = 0;
  std::optional<Index> checkpoint_steps;
};

}  // namespace mhdbench
