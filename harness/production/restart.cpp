#include "harness/production/restart.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>

#include <cerrno>
#include <sstream>
#include <thread>

#include "harness/production/checkpoint.hpp"
#include "harness/production/folder/run_summary.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

/// Only a fault in its content shows that a checkpoint is damaged; the system's says nothing of it.
[[noreturn]] void refuse_unread(const SystemError& error) {
  throw SystemError(fmt::format(
      "--restart: {}. That does not show damage, so nothing is changed. Try again once it can be "
      "read, or move it away to go on from the checkpoint before",
      error.what()));
}

}  // namespace

void lock_folder(const RunFolder& folder) {
  // It stays open. The lock then goes with the process, however that ends.
  const int descriptor = open(folder.path.c_str(), O_RDONLY | O_CLOEXEC);
  // The ranks of a killed mpirun take a moment to follow it.
  for (int attempt = 0; attempt < 30; ++attempt) {
    // Where the file system has no locks, the run goes without.
    if (flock(descriptor, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK) return;
    std::this_thread::sleep_for(std::chrono::milliseconds(100));
  }
  throw InputError(folder.path.string() + ": another mhd3d is running in this folder");
}

Restart::Restart(const World& world, RunFolder folder) : folder_(std::move(folder)) {
  // The leader's list counts, as other machines may see a stale one.
  std::string names;
  world.by_leader([&] {
    refuse_newer_folder(folder_);
    for (const auto& [step, file] : folder_.checkpoints()) names += file.filename().string() + ' ';
  });
  world.broadcast(names);
  std::istringstream words(names);
  for (std::string name; words >> name;) candidates_.push_back(folder_.path / name);
  if (candidates_.empty()) {
    throw InputError(fmt::format("--restart: {} holds no checkpoint; a new run needs no --restart",
                                 folder_.path.string()));
  }
  find_good_head(world);
}

void Restart::pass_over(const std::string& fault) {
  damaged_.push_back({candidates_.back(), fault});
  candidates_.pop_back();
  if (!candidates_.empty()) return;
  std::string message = "--restart: every checkpoint is damaged; --overwrite starts anew";
  for (const DamagedFile& damaged : damaged_) message += "\n  " + damaged.fault;
  throw InputError(message);
}

void Restart::find_good_head(const World& world) {
  while (true) {
    try {
      try_checkpoint(world, candidates_.back());
      state_ = read_run_state(world, candidates_.back());
      return;
    } catch (const NewerCheckpoint& error) {
      throw InputError(error.what());
    } catch (const SystemError& error) {
      refuse_unread(error);
    } catch (const InputError& error) {
      pass_over(error.what());
    }
  }
}

Resumption Restart::resume(const World& world, Simulation& simulation, double end_time) {
  while (true) {
    try {
      load_checkpoint(world, candidates_.back(), state_, simulation);
      break;
    } catch (const SystemError& error) {
      refuse_unread(error);
    } catch (const InputError& error) {
      pass_over(error.what());
      find_good_head(world);
    }
  }
  if (end_time < state_.clock.time) {
    throw InputError(fmt::format("--restart: the run is at t = {}, past the end time {}",
                                 state_.clock.time, end_time));
  }
  std::array<Index, 3> logged_steps = {};
  world.by_leader(
      [&] { logged_steps = rewind_folder(folder_, candidates_.back(), state_, damaged_); });
  world.sum(logged_steps);
  return {state_, logged_steps};
}

}  // namespace mhdbench
