#pragma once

#include <functional>
#include <memory>

#include "harness/io/field_data.hpp"
#include "harness/verify/history.hpp"
#include "harness/verify/plan.hpp"
#include "reports/records.hpp"
#include "solvers/engine/simulation.hpp"

namespace mhdbench {

struct RunOutput {
  RunRecord record;              ///< All but what `measure_runs` adds.
  FieldData fields;              ///< After a failure: the last good state, or no cells.
  MeasuredHistory history = {};  ///< Empty from a program or mhd3d, which give only the end.
};

/// The last whose record has no fault; null if there is none.
[[nodiscard]] const RunOutput* finest_good_output(const std::vector<RunOutput>& outputs);

/// Takes one run of a series to its end. A failed run is a record, not an exception.
using Runner =
    std::function<RunOutput(const Series&, const Grid&, const InitialData&, const Execution&)>;

/// Called after every step.
using StepObserver = std::function<void(const Simulation&)>;

/// The runner for our own schemes, in this process and on one block.
[[nodiscard]] RunOutput run_in_process(const Series& series, const Grid& grid,
                                       const InitialData& initial, const Execution& execution,
                                       const StepObserver& observer = {});

/// A record that says which run this is, and nothing yet of how it went.
[[nodiscard]] RunRecord describe_run(const Series& series, const Grid& grid);

/// Throws InputError if the case's field has divergence on this grid, and as Simulation does.
[[nodiscard]] std::unique_ptr<Simulation> start_simulation(const Series& series, const Grid& grid,
                                                           const InitialData& initial,
                                                           const Execution& execution);

/// As many of `threads` as the grid keeps busy.
[[nodiscard]] int useful_threads(const Grid& grid, int threads);

}  // namespace mhdbench
