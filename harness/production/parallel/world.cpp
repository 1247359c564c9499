#include "harness/production/parallel/world.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <hdf5.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <mutex>
#include <optional>
#include <thread>

#include "harness/system/atomic_file.hpp"
#include "harness/system/console.hpp"
#include "harness/system/supervisor.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

/// Kept for the roll call, which must not be mistaken for a collective that other ranks are in.
MPI_Comm roll_call_handle = MPI_COMM_NULL;

/// Alone, Open MPI would start a daemon, ask for ssh and probe for networks.
void prepare_lone_start() {
  const auto is_set = [](const char* name) { return std::getenv(name) != nullptr; };
  if (std::ranges::any_of(std::array{"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK"}, is_set)) {
    return;
  }
  setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
  // All lone runs would share one, and one that ends removes it under one that starts.
  setenv("OMPI_MCA_orte_create_session_dirs", "0", 0);
  setenv("OMPI_MCA_pml", "ob1", 0);
  setenv("OMPI_MCA_btl", "self", 0);
}

/// Waits until all ranks have ended, and gives the first that failed, or the count of ranks. A rank
/// that failed gives up after a while, as the others may be waiting for it elsewhere.
std::optional<int> roll_call(const World& world, bool failed) {
  using namespace std::chrono;
  // Higher ranks wait longer, so that of several only one speaks before the abort.
  const duration<double> patience(3 + std::log2(1.0 + world.rank()));
  const auto deadline = steady_clock::now() + patience;
  static int first;  // A request that is given up still owns it.
  first = failed ? world.rank() : world.size();
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Iallreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, roll_call_handle, &request);
  while (!failed || steady_clock::now() < deadline) {
    int done = 0;
    MPI_Test(&request, &done, MPI_STATUS_IGNORE);
    if (done != 0) return first;
    std::this_thread::sleep_for(milliseconds(2));
  }
  return std::nullopt;
}

int report_error(const std::exception_ptr& error, const std::string& speaker) {
  return run_guarded(speaker, [&]() -> int { std::rethrow_exception(error); });
}

[[noreturn]] void report_and_abort(const World& world, const std::exception_ptr& error) {
  const int code = report_error(
      error, world.size() == 1 ? "mhd3d" : fmt::format("mhd3d (rank {})", world.rank()));
  announce_exit(code);
  if (world.size() > 1) MPI_Abort(MPI_COMM_WORLD, code);
  std::_Exit(code);
}

namespace fs = std::filesystem;

/// Gives errno, or 0.
int with_descriptor(const fs::path& path, int mode, const std::function<int(int)>& call) {
  const int descriptor = open(path.c_str(), mode | O_CLOEXEC);
  if (descriptor < 0) return errno;
  const int error = call(descriptor) == 0 ? 0 : errno;
  close(descriptor);
  return error;
}

/// MPI-IO reports a full disk late, in part or not at all, so the room is tried first.
void require_room(const fs::path& temporary, const fs::path& file, Index bytes) {
  constexpr Index metadata_bytes = 1 << 16;
  const int error = with_descriptor(temporary, O_WRONLY, [&](int descriptor) {
    return fallocate(descriptor, 0, 0, bytes + metadata_bytes);
  });
  if (error != ENOSPC && error != EDQUOT && error != EFBIG) return;
  throw SystemError(fmt::format("cannot write {} ({:.3g} MB): {}", file.string(), 1e-6 * bytes,
                                std::strerror(error)));
}

void write_over_mpi(const World& world, const fs::path& file, const SharedWriter& write) {
  const hdf5::Handle file_list(H5Pcreate(H5P_FILE_ACCESS));
  H5Pset_fapl_mpio(file_list.id(), world.handle(), MPI_INFO_NULL);
  const hdf5::Handle transfer_list(H5Pcreate(H5P_DATASET_XFER));
  H5Pset_dxpl_mpio(transfer_list.id(), H5FD_MPIO_COLLECTIVE);
  write(file, {file_list.id(), transfer_list.id(), world.leads(), abort_all_ranks});
}

}  // namespace

World::World(MPI_Comm handle) : handle_(handle) {
  MPI_Comm_rank(handle, &rank_);
  MPI_Comm_size(handle, &size_);
}

World World::first_ranks(int count) const {
  MPI_Comm part = MPI_COMM_NULL;
  MPI_Comm_split(handle_, rank_ < count ? 0 : 1, rank_, &part);
  return World(part);
}

int World::ranks_on_this_machine() const {
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(handle_, MPI_COMM_TYPE_SHARED, rank_, MPI_INFO_NULL, &machine);
  const int count = World(machine).size();
  MPI_Comm_free(&machine);
  return count;
}

void World::maximum(std::span<double> values) const {
  MPI_Allreduce(MPI_IN_PLACE, values.data(), values.size(), MPI_DOUBLE, MPI_MAX, handle_);
}

void World::sum(std::span<Index> values) const {
  // Unsigned addition gives the same bits, and may wrap, which checksums need.
  MPI_Allreduce(MPI_IN_PLACE, values.data(), values.size(), MPI_UINT64_T, MPI_SUM, handle_);
}

void World::sum(std::span<double> values) const {
  MPI_Allreduce(MPI_IN_PLACE, values.data(), values.size(), MPI_DOUBLE, MPI_SUM, handle_);
}

void World::broadcast(std::string& text, int from) const {
  Index length = std::ssize(text);
  MPI_Bcast(&length, 1, MPI_INT64_T, from, handle_);
  text.resize(length);
  MPI_Bcast(text.data(), length, MPI_CHAR, from, handle_);
}

void World::together(const std::function<void()>& work) const {
  constexpr char input_mark = 'i', system_mark = 's';
  std::string fault;
  try {
    work();
  } catch (const InputError& error) {
    fault = input_mark + std::string(error.what());
  } catch (const std::exception& error) {
    fault = system_mark + std::string(error.what());
  }
  int first = fault.empty() ? size_ : rank_;
  MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, handle_);
  if (first == size_) return;
  broadcast(fault, first);
  const std::string message = fault.substr(1) + (first > 0 ? fmt::format(" (rank {})", first) : "");
  if (fault[0] == input_mark) throw InputError(message);
  throw SystemError(message);
}

void World::by_leader(const std::function<void()>& work) const {
  together([&] {
    if (leads()) work();
  });
}

void World::note(const std::string& line) const {
  if (leads()) print_note(line);
}

int run_on_all_ranks(const std::function<int(const World&)>& body) {
  prepare_lone_start();
  int thread_support = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &thread_support);
  MPI_Comm_dup(MPI_COMM_WORLD, &roll_call_handle);
  const World world(MPI_COMM_WORLD);
  if (!world.leads()) std::ignore = std::freopen("/dev/null", "w", stdout);
  std::set_new_handler([] {
    std::set_new_handler(nullptr);
    abort_all_ranks(std::make_exception_ptr(std::bad_alloc()));
  });

  std::exception_ptr error;
  int code = run_guarded("mhd3d", [&] {
    try {
      return body(world);
    } catch (...) {
      error = std::current_exception();
      return 0;
    }
  });
  const std::optional<int> first_failed = roll_call(world, error != nullptr);
  if (!first_failed) report_and_abort(world, error);
  if (*first_failed == world.rank()) code = report_error(error, "mhd3d");
  MPI_Allreduce(MPI_IN_PLACE, &code, 1, MPI_INT, MPI_MAX, roll_call_handle);
  announce_exit(code);
  MPI_Finalize();
  return code;
}

void abort_all_ranks(const std::exception_ptr& error) {
  static std::mutex one_thread;
  one_thread.lock();
  const World world(MPI_COMM_WORLD);
  const int speaker = roll_call(world, true).value_or(world.rank());
  if (speaker != world.rank()) std::this_thread::sleep_for(std::chrono::minutes(1));
  report_and_abort(world, error);
}

void flush_to_disk(const fs::path& path) {
  const int error = with_descriptor(path, O_RDONLY, fsync);
  if (error == 0 || error == EINVAL) return;  // Some file systems have nothing to flush.
  throw SystemError(fmt::format("cannot write {}: {}", path.string(), std::strerror(error)));
}

void write_shared_file(const World& world, const fs::path& file, Index bytes,
                       const SharedWriter& write, const SharedCheck& check) {
  std::optional<PendingFile> pending;
  std::string temporary;
  world.by_leader([&] {
    temporary = fs::absolute(pending.emplace(file).temporary());
    require_room(temporary, file, bytes);
  });
  world.broadcast(temporary);
  if (world.size() == 1) {
    write(temporary, {});
  } else {
    write_over_mpi(world, temporary, write);
  }
  world.together([&] { flush_to_disk(temporary); });
  if (check) check(temporary);
  world.by_leader([&] {
    pending->commit();
    flush_to_disk(file.parent_path());
  });
}

}  // namespace mhdbench
