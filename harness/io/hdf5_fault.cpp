#include <fmt/format.h>
#include <hdf5.h>
#include <sys/wait.h>

#include <cerrno>
#include <cmath>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <new>

#include "harness/io/hdf5_file.hpp"
#include "harness/system/child_process.hpp"
#include "harness/system/memory.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench::hdf5 {
namespace {

struct StackEntry {
  hid_t minor;
  std::string text;
};

/// Innermost first.
std::vector<StackEntry> error_stack() {
  std::vector<StackEntry> entries;
  const auto keep = [](unsigned, const H5E_error2_t* entry, void* list) -> herr_t {
    static_cast<std::vector<StackEntry>*>(list)->push_back(
        {entry->min_num, entry->desc != nullptr ? entry->desc : ""});
    return 0;
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep, &entries);
  return entries;
}

/// The library gives the errno of a failed system call only within its text. Zero if there is none.
int errno_in(const std::string& text) {
  constexpr std::string_view marker = ", errno = ";
  const std::size_t start = text.rfind(marker);
  if (start == std::string::npos) return 0;
  return static_cast<int>(std::strtol(&text[start + marker.size()], nullptr, 10));
}

/// An allocation also fails for an absurd size in a damaged file, but then a modest one succeeds.
bool is_memory_short() {
  constexpr std::size_t modest_bytes = 1 << 26;
  void* const volatile block = std::malloc(modest_bytes);
  const bool refused = block == nullptr;
  std::free(block);
  return refused;
}

/// Not if the child was killed from outside, or spent its time waiting for a slow disk.
bool blames_file(const ChildOutcome& outcome, double time_limit) {
  constexpr double least_share_of_a_loop = 0.1;
  if (outcome.late) return outcome.cpu_seconds > least_share_of_a_loop * time_limit;
  return WIFEXITED(outcome.status) || is_crash(outcome.status);
}

}  // namespace

Fault last_fault() {
  const std::vector<StackEntry> stack = error_stack();
  if (stack.empty()) return {};
  for (const StackEntry& entry : stack) {
    const int error = errno_in(entry.text);
    if (error == 0) continue;
    if (!entry.text.starts_with("unable to lock"))
      return {Fault::Kind::system, std::strerror(error)};
    if (error == EWOULDBLOCK) return {Fault::Kind::system, "another program has locked it"};
    return {Fault::Kind::no_locks,
            std::string("its file system has no locks, so unset HDF5_USE_FILE_LOCKING: ") +
                std::strerror(error)};
  }
  const auto& [minor, text] = stack.front();
  const bool starved = (minor == H5E_NOSPACE || minor == H5E_CANTALLOC) && is_memory_short();
  return {starved ? Fault::Kind::system : Fault::Kind::content, text};
}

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
