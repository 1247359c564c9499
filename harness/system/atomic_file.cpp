#include "harness/system/atomic_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <semaphore.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <csignal>
#include <mutex>
#include <set>
#include <system_error>
#include <thread>

#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

namespace fs = std::filesystem;

struct LivePaths {
  std::mutex mutex;
  std::set<fs::path> paths;
};

/// Never destroyed, since a signal may come while the process exits.
LivePaths& live_paths() {
  static auto* const live = new LivePaths;
  return *live;
}

sem_t signal_came;
std::atomic<int> fatal_signal = 0;
pid_t watching_process = 0;

void end_by(int signal) {
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

/// A handler may not touch the list, so it wakes a thread. A forked child has no such thread.
void wake_watcher(int signal) {
  if (getpid() != watching_process) return end_by(signal);
  fatal_signal = signal;
  sem_post(&signal_came);
}

void watch_for_signal() {
  while (sem_wait(&signal_came) != 0) {
  }
  // Held to the end, so that no other thread makes a new path.
  const std::scoped_lock lock(live_paths().mutex);
  for (const fs::path& path : live_paths().paths) {
    // Other threads and programs may still add files to a folder, or take some.
    constexpr int most_attempts = 100;
    std::error_code error;
    for (int attempt = 0; attempt < most_attempts; ++attempt) {
      fs::remove_all(path, error);
      if (!error) break;
    }
  }
  end_by(fatal_signal);
}

namespace fs = std::filesystem;

[[noreturn]] void cannot_write(const fs::path& file, int error) {
  throw SystemError(
      fmt::format("cannot write {}: {}", file.string(), std::generic_category().message(error)));
}

/// Returns errno, or 0.
int write_bytes(const fs::path& file, std::string_view bytes) {
  const int descriptor = open(file.c_str(), O_WRONLY | O_CLOEXEC);
  if (descriptor < 0) return errno;
  int error = write_fully(descriptor, bytes);
  if (close(descriptor) != 0 && error == 0) error = errno;
  return error;
}

/// Renaming over a symbolic link would replace the link, not the file that the user means.
fs::path link_target(const fs::path& file) {
  std::error_code error;
  if (!fs::is_symlink(file, error)) return file;
  const fs::path target = fs::canonical(file, error);
  return error ? file : target;
}

}  // namespace

TemporaryPath::TemporaryPath(fs::path path) : path_(std::move(path)) {
  live_paths().paths.insert(path_);
}

TemporaryPath TemporaryPath::file_in(const fs::path& folder) {
  const std::scoped_lock lock(live_paths().mutex);
  static unsigned serial = 0;
  while (true) {
    // Not mkstemp, whose files ignore the umask.
    const fs::path file = folder / fmt::format(".mhdbench-{}-{}.part", getpid(), serial++);
    const int descriptor = open(file.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor >= 0) {
      close(descriptor);
      return TemporaryPath(file);
    }
    if (errno != EEXIST) throw std::system_error(errno, std::generic_category());
  }
}

TemporaryPath TemporaryPath::folder_like(std::string name) {
  const std::scoped_lock lock(live_paths().mutex);
  if (mkdtemp(name.data()) == nullptr) throw std::system_error(errno, std::generic_category());
  return TemporaryPath(fs::absolute(name));
}

TemporaryPath::~TemporaryPath() {
  if (path_.empty()) return;
  std::error_code ignored;
  fs::remove_all(path_, ignored);
  keep();
}

void TemporaryPath::keep() {
  const std::scoped_lock lock(live_paths().mutex);
  live_paths().paths.erase(path_);
  path_.clear();
}

void remove_temporary_paths_on_signals() {
  watching_process = getpid();
  sem_init(&signal_came, 0, 0);
  std::thread(watch_for_signal).detach();
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    // One that is ignored, as under nohup, stays so.
    if (std::signal(signal, wake_watcher) == SIG_IGN) std::signal(signal, SIG_IGN);
  }
}

int write_fully(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return errno;
    if (written > 0) bytes.remove_prefix(written);
  }
  return 0;
}

void make_folder(const fs::path& folder) {
  std::error_code error;
  if (!folder.empty()) fs::create_directories(folder, error);
  if (error) {
    throw SystemError(
        fmt::format("cannot make the folder {}: {}", folder.string(), error.message()));
  }
}

PendingFile::PendingFile(const fs::path& file) : file_(link_target(file)) {
  if (std::error_code ignored; fs::is_other(file_, ignored)) {
    throw InputError(file.string() + ": this format needs a plain file, not a device or a pipe");
  }
  if (std::error_code ignored; fs::is_directory(file_, ignored)) cannot_write(file, EISDIR);
  make_folder(file_.parent_path());
  try {
    temporary_ = TemporaryPath::file_in(file_.parent_path());
  } catch (const std::system_error& error) {
    cannot_write(file, error.code().value());
  }
}

void PendingFile::commit() {
  std::error_code error;
  const fs::file_status old = fs::status(file_, error);
  if (fs::is_regular_file(old)) fs::permissions(temporary(), old.permissions(), error);
  fs::rename(temporary(), file_, error);
  if (error) cannot_write(file_, error.value());
  temporary_.keep();
}

void write_file(const fs::path& file, std::string_view bytes) {
  std::error_code ignored;
  if (fs::is_other(file, ignored)) {
    if (const int error = write_bytes(file, bytes)) cannot_write(file, error);
    return;
  }
  PendingFile pending(file);
  if (const int error = write_bytes(pending.temporary(), bytes)) cannot_write(file, error);
  pending.commit();
}

}  // namespace mhdbench
