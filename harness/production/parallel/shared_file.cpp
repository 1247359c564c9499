#include "harness/production/parallel/shared_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <hdf5.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <optional>

#include "reports/output_file.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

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
