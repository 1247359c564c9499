#pragma once

#include <sys/resource.h>
#include <sys/types.h>

#include <functional>

// A keeper stands between this process and a worker. It adopts whatever the worker leaves behind,
// so that a process cannot escape its end by a group or a session of its own.
namespace mhdbench {

/// What a keeper learns of its worker.
struct WorkerEnding {
  bool known = false;  ///< Not if the keeper was killed, or could not fork.
  int fork_error = 0;
  int status = 0;
  rusage usage = {};
};

/// Forks a keeper, and gives its id, or -errno. `work` must not return, and `ending` must be in
/// shared memory. The keeper kills the worker and all that it started, and then exits, when the
/// worker ends, when the calling thread ends, or on SIGTERM.
[[nodiscard]] pid_t start_keeper(const std::function<void()>& work, WorkerEnding& ending);

}  // namespace mhdbench
