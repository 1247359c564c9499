#include "harness/system/supervisor.hpp"

#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstring>
#include <optional>

#include "harness/system/child_process.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

/// Never destroyed, since a process may end at any time.
SharedValue<std::optional<int>>* announced_code = nullptr;

/// Gives the child's status.
int relay_signals(pid_t child, const sigset_t& awaited) {
  int status = 0;
  while (waitpid(child, &status, WNOHANG) != child) {
    const int signal = sigwaitinfo(&awaited, nullptr);
    if (signal > 0 && signal != SIGCHLD) kill(child, signal);
  }
  return status;
}

}  // namespace

void supervise(const std::function<int(const std::string&)>& on_fault) {
  announced_code = new SharedValue<std::optional<int>>;
  sigset_t awaited, usual;
  sigemptyset(&awaited);
  for (const int signal : {SIGTERM, SIGINT, SIGUSR1, SIGCHLD}) sigaddset(&awaited, signal);
  std::signal(SIGCHLD, SIG_DFL);
  sigprocmask(SIG_BLOCK, &awaited, &usual);
  const pid_t parent = getpid();
  const pid_t child = fork();
  if (child < 0) {
    throw SystemError(std::string("cannot start a child process: ") + std::strerror(errno));
  }
  if (child == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent) _exit(1);
    sigprocmask(SIG_SETMASK, &usual, nullptr);
    return;
  }
  const int status = relay_signals(child, awaited);
  const std::optional<int> announced = **announced_code;
  if (WIFEXITED(status) && announced) _exit(*announced != 0 ? *announced : WEXITSTATUS(status));
  if (WIFEXITED(status) || is_crash(status)) _exit(on_fault(describe_ending(status)));
  constexpr int shells_base = 128;  // For a signal that this process survives.
  std::raise(WTERMSIG(status));
  _exit(shells_base + WTERMSIG(status));
}

void announce_exit(int code) {
  if (announced_code != nullptr) **announced_code = code;
}

}  // namespace mhdbench
