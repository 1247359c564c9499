#include "harness/io/hdf5_trial.hpp"

#include <fmt/format.h>
#include <sys/wait.h>

#include <cmath>
#include <csignal>
#include <new>

#include "harness/io/child_process.hpp"
#include "harness/io/memory.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench::hdf5 {
namespace {

/// Not if the child was killed from outside, or spent its time waiting for a slow disk.
bool blames_file(const ChildOutcome& outcome, double time_limit) {
  constexpr double least_share_of_a_loop = 0.1;
  if (outcome.late) return outcome.cpu_seconds > least_share_of_a_loop * time_limit;
  return WIFEXITED(outcome.status) || is_crash(outcome.status);
}

}  // namespace

void try_in_child(const std::filesystem::path& file, const std::function<void()>& read) {
  constexpr double least_seconds = 60, slowest_bytes_per_second = 1e6;
  std::error_code missing;
  const auto size = static_cast<double>(file_size(file, missing));
  const auto trial = [&]() -> std::string {
    // In mhd3d these handlers would call MPI, which a copy of a rank must not do.
    std::set_new_handler(nullptr);
    for (const int signal : {SIGSEGV, SIGBUS, SIGFPE, SIGABRT}) std::signal(signal, SIG_DFL);
    try {
      read();
    } catch (const std::bad_alloc&) {
      out_of_memory(file.string() + ": reading it");
    }
    return {};
  };
  const double time_limit =
      least_seconds + (missing ? 0 : std::floor(size / slowest_bytes_per_second));
  const ChildOutcome outcome = run_in_child(trial, time_limit);
  if (outcome.answer) return;
  if (!blames_file(outcome, time_limit)) {
    throw SystemError(fmt::format("{}: the process that read it {}", file.string(), outcome.fault));
  }
  throw InputError(fmt::format("{}: the HDF5 library {} in reading it; is it damaged?",
                               file.string(), outcome.fault));
}

}  // namespace mhdbench::hdf5
