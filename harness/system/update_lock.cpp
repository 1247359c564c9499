#include "harness/system/update_lock.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <utility>

#include "harness/system/atomic_file.hpp"
#include "reports/tables/escape.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

/// The file, or its folder while there is no file.
int open_to_lock(const std::filesystem::path& file) {
  if (std::error_code ignored; !exists(file, ignored)) {
    const std::filesystem::path folder = absolute(file).parent_path();
    make_folder(folder);
    return open(folder.c_str(), O_RDONLY | O_CLOEXEC);
  }
  // NFS locks only what is open for writing, but a read-only file can still be replaced.
  const int descriptor = open(file.c_str(), O_RDWR | O_NONBLOCK | O_CLOEXEC);
  return descriptor >= 0 ? descriptor : open(file.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC);
}

}  // namespace

UpdateLock::UpdateLock(std::filesystem::path file,
                       const std::function<void(const std::string&)>& note)
    : file_(std::move(file)) {
  // A pipe would stay open for its reader; it is refused when it is to be replaced.
  if (std::error_code ignored; is_other(file_, ignored)) return;
  for (bool has_waited = false;;) {
    found_ = stamp();
    descriptor_ = open_to_lock(file_);
    if (flock(descriptor_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
      if (!std::exchange(has_waited, true)) {
        note("Waiting for another program that has locked " + escape_terminal(file_.string()) +
             (found_ == Stamp{} ? "'s folder." : "."));
      }
      while (flock(descriptor_, LOCK_EX) != 0 && errno == EINTR) {
      }
    }
    // The one before us may have put a new file there, which this lock does not cover.
    if (stamp() == found_) return;
    close(descriptor_);
  }
}

UpdateLock::~UpdateLock() {
  if (descriptor_ >= 0) close(descriptor_);
}

UpdateLock::Stamp UpdateLock::stamp() const {
  struct stat status = {};
  if (stat(file_.c_str(), &status) != 0) return {};
  return {static_cast<std::int64_t>(status.st_ino), status.st_size, status.st_mtim.tv_sec,
          status.st_mtim.tv_nsec};
}

void UpdateLock::require_unchanged() const {
  if (stamp() == found_) return;
  throw SystemError(file_.string() +
                    ": another program changed it meanwhile, so it is left as it is; try again");
}

}  // namespace mhdbench
