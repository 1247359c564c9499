#include "harness/production/plugin_watch.hpp"

#include <fmt/format.h>

#include <climits>

#include "harness/system/child_process.hpp"
#include "harness/system/console.hpp"
#include "harness/system/supervisor.hpp"

namespace mhdbench {
namespace {

/// What the supervisor knows of its rank's run.
struct WatchedRun {
  using Text = std::array<char, PATH_MAX>;

  Text folder = {}, names = {};  ///< Empty until the run is marked as running.
  Clock clock;
};

/// Never destroyed, since a process may end at any time.
SharedValue<WatchedRun>* watched = nullptr;

void copy_text(const std::string& text, WatchedRun::Text& place) {
  place = {};
  text.copy(place.data(), place.size() - 1);
}

int report_lost_rank(const std::string& ending) {
  return run_guarded("mhd3d", [&]() -> int {
    const std::string names = (*watched)->names.data();
    throw FailedRunError(record_plugin_failure(
        fmt::format("the plug-in {}{}", names.empty() ? "" : names + " ", ending)));
  });
}

}  // namespace

void start_plugin_watch() {
  watched = new SharedValue<WatchedRun>;
  supervise(report_lost_rank);
}

void tell_plugin_watch(const RunFolder& folder, const std::string& names) {
  if (watched == nullptr) return;
  copy_text(folder.path, (*watched)->folder);
  copy_text(names, (*watched)->names);
}

void tell_plugin_watch(const Clock& clock) {
  if (watched != nullptr) (*watched)->clock = clock;
}

std::string record_plugin_failure(const std::string& cause) {
  if (watched == nullptr || (*watched)->folder[0] == '\0') return cause;
  const RunFolder folder = {(*watched)->folder.data()};
  const Clock& clock = (*watched)->clock;
  std::string message = fmt::format("{}. The run ends at step {}", cause, clock.steps);
  try {
    // Another rank may have been first.
    if (RunSummary summary = read_run_summary(folder); summary.status == "running") {
      nlohmann::ordered_json& run = summary.document;
      run["status"] = "failed";
      run["steps"] = clock.steps;
      run["time"] = clock.time;
      run["fallbacks"] = clock.fallbacks;
      run["failure"] = {{"cause", cause}, {"step", clock.steps + 1}, {"time", clock.time}};
      write_run_summary(folder, run);
    }
    if (const auto saved = folder.checkpoints(); !saved.empty()) {
      message +=
          fmt::format("; --restart goes on from the checkpoint at step {}", saved.rbegin()->first);
    }
  } catch (const std::exception& error) {
    message += fmt::format("; {}", error.what());
  }
  return message;
}

}  // namespace mhdbench
