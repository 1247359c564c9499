#pragma once

#include "harness/production/folder/run_folder.hpp"
#include "solvers/engine/clock.hpp"

// A plug-in fails on one rank, while the others wait for it, so there can be no last checkpoint.
// These functions see to it that the failure is told, and recorded in run.json.
namespace mhdbench {

/// From now on a plug-in that exits or crashes makes a failed run. Call it before MPI starts.
/// Without it the functions below do nothing.
void start_plugin_watch();

/// The run in `folder` has been marked as running, with these plug-ins.
void tell_plugin_watch(const RunFolder& folder, const std::string& names);
void tell_plugin_watch(const Clock& clock);

/// Marks the run as failed, and gives `cause` with the step and the checkpoint to go on from.
[[nodiscard]] std::string record_plugin_failure(const std::string& cause);

}  // namespace mhdbench
