#include "harness/io/process_keeper.hpp"

#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <vector>

namespace mhdbench {
namespace {

/// In a group of its own a process misses Ctrl-C, so its parent's death must tell it instead.
void leave_group_of(pid_t parent) {
  if (setpgid(0, 0) != 0) _exit(1);
  prctl(PR_SET_PDEATHSIG, SIGTERM);
  if (getppid() != parent) _exit(1);
}

/// Whether there is such a child, alive or not. `ended` gets one that has ended, which stays there.
bool has_child(idtype_t kind, pid_t id, siginfo_t& ended) {
  ended = {};
  return waitid(kind, id, &ended, WEXITED | WNOHANG | WNOWAIT) == 0;
}

/// Returns when the worker has ended, or at SIGTERM. Orphans that end meanwhile are reaped.
void wait_for_worker(pid_t worker) {
  sigset_t awaited;
  sigemptyset(&awaited);
  sigaddset(&awaited, SIGTERM);
  sigaddset(&awaited, SIGCHLD);
  while (sigwaitinfo(&awaited, nullptr) != SIGTERM) {
    for (siginfo_t ended; has_child(P_ALL, 0, ended) && ended.si_pid != 0;) {
      if (ended.si_pid == worker) return;
      waitpid(ended.si_pid, nullptr, 0);
    }
  }
}

/// Only our own children are killed, whose ids can name no other process until they are reaped.
std::vector<pid_t> kill_children() {
  std::vector<pid_t> killed;
  std::error_code error;
  for (std::filesystem::directory_iterator entry("/proc", error), end; entry != end;
       entry.increment(error)) {
    const auto id = static_cast<pid_t>(std::strtol(entry->path().filename().c_str(), nullptr, 10));
    siginfo_t ignored;
    if (id > 0 && has_child(P_PID, id, ignored) && kill(id, SIGKILL) == 0) killed.push_back(id);
  }
  return killed;
}

/// The children of each generation become ours as it dies.
void end_descendants() {
  for (siginfo_t ignored; has_child(P_ALL, 0, ignored);) {
    const std::vector<pid_t> killed = kill_children();
    if (killed.empty()) return;
    for (const pid_t id : killed) waitpid(id, nullptr, 0);
  }
}

/// All signals are blocked; `usual` are those that were before.
[[noreturn]] void be_keeper(const std::function<void()>& work, const sigset_t& usual,
                            WorkerEnding& ending) noexcept {
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  std::signal(SIGCHLD, SIG_DFL);
  const pid_t keeper = getpid();
  const pid_t worker = fork();
  if (worker < 0) {
    ending.fork_error = errno;
    _exit(1);
  }
  if (worker == 0) {
    leave_group_of(keeper);
    std::signal(SIGTERM, [](int) { kill(-getpid(), SIGKILL); });
    std::signal(SIGTTOU, SIG_IGN);
    pthread_sigmask(SIG_SETMASK, &usual, nullptr);
    work();
    _exit(1);
  }
  setpgid(worker, worker);
  wait_for_worker(worker);
  // Until the worker is reaped, its id can name no other group.
  kill(-worker, SIGKILL);
  kill(worker, SIGKILL);
  ending.known = wait4(worker, &ending.status, 0, &ending.usage) == worker;
  end_descendants();
  _exit(0);
}

}  // namespace

pid_t start_keeper(const std::function<void()>& work, WorkerEnding& ending) {
  sigset_t all, usual;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &usual);
  const pid_t parent = getpid();
  const pid_t keeper = fork();
  if (keeper == 0) {
    leave_group_of(parent);
    be_keeper(work, usual, ending);
  }
  const int error = errno;
  pthread_sigmask(SIG_SETMASK, &usual, nullptr);
  return keeper > 0 ? keeper : -error;
}

}  // namespace mhdbench
