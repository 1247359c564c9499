#include "harness/io/child_process.hpp"

#include <fmt/format.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <future>
#include <memory>

#include "harness/io/process_keeper.hpp"
#include "harness/io/shared_value.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

/// The last byte of a reply, so that one which was cut short has none.
enum ReplyKind : char { reply_answer = 'A', reply_input_error = 'I', reply_system_error = 'S' };

/// Only a child that has written its whole reply ends with this code.
constexpr int replied_code = 113;

/// Seconds; a longer wait would overflow the clock.
constexpr double longest_wait = 1e9;

using ReplyFile = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

[[noreturn]] void refuse_child(int error) {
  throw SystemError(fmt::format("cannot start a child process: {}", std::strerror(error)));
}

/// A file in memory. A pipe would stay open in the children that other threads fork meanwhile.
ReplyFile open_reply_file() {
  const int descriptor = memfd_create("mhdbench-reply", MFD_CLOEXEC);
  ReplyFile file(descriptor < 0 ? nullptr : fdopen(descriptor, "w+b"), std::fclose);
  if (!file) refuse_child(errno);
  return file;
}

std::string reply_of(const std::function<std::string()>& work) {
  try {
    return work() + static_cast<char>(reply_answer);
  } catch (const InputError& error) {
    return std::string(error.what()) + static_cast<char>(reply_input_error);
  } catch (const std::exception& error) {
    return std::string(error.what()) + static_cast<char>(reply_system_error);
  }
}

[[noreturn]] void be_child(const std::function<std::string()>& work, std::FILE* file) noexcept {
  dup2(STDERR_FILENO, STDOUT_FILENO);
  const std::string reply = reply_of(work);
  const bool whole = std::fwrite(reply.data(), 1, reply.size(), file) == reply.size();
  std::fflush(stdout);
  _exit(whole && std::fflush(file) == 0 ? replied_code : 1);
}

/// Tells the keeper's id, and returns once it has ended, without reaping it.
void fork_and_wait(const std::function<std::string()>& work, std::FILE* file, WorkerEnding& ending,
                   std::promise<pid_t>& started) {
  std::fflush(stdout);
  const pid_t keeper = start_keeper([&] { be_child(work, file); }, ending);
  started.set_value(keeper);
  siginfo_t ignored = {};
  while (keeper > 0 && waitid(P_PID, keeper, &ignored, WEXITED | WNOWAIT) != 0 && errno == EINTR) {
  }
}

std::string read_reply(std::FILE* file) {
  std::fseek(file, 0, SEEK_END);
  std::string reply(std::max(std::ftell(file), 0L), '\0');
  std::fseek(file, 0, SEEK_SET);
  reply.resize(std::fread(reply.data(), 1, reply.size(), file));
  return reply;
}

double seconds_in(const timeval& time) {
  return static_cast<double>(time.tv_sec) + 1e-6 * static_cast<double>(time.tv_usec);
}

}  // namespace

std::string describe_ending(int status) {
  if (WIFEXITED(status)) return fmt::format("exited with code {}", WEXITSTATUS(status));
  const int signal = WTERMSIG(status);
  if (sigabbrev_np(signal) == nullptr) return fmt::format("crashed (signal {})", signal);
  return fmt::format("crashed (SIG{}: {})", sigabbrev_np(signal), sigdescr_np(signal));
}

bool is_crash(int status) {
  constexpr std::array faults = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGTRAP, SIGSYS};
  return WIFSIGNALED(status) && std::ranges::count(faults, WTERMSIG(status)) > 0;
}

ChildOutcome run_in_child(const std::function<std::string()>& work,
                          std::optional<double> time_limit) {
  const ReplyFile file = open_reply_file();
  const SharedValue<WorkerEnding> ending;
  std::promise<pid_t> started;
  std::future<pid_t> id = started.get_future();
  // A new thread forks: OpenMP hangs in the copy of a thread that has had a team.
  const std::future<void> ended =
      std::async(std::launch::async, [&] { fork_and_wait(work, file.get(), *ending, started); });
  const pid_t keeper = id.get();
  if (keeper < 0) refuse_child(-keeper);
  const bool late = time_limit && ended.wait_for(std::chrono::duration<double>(std::min(
                                      *time_limit, longest_wait))) == std::future_status::timeout;
  if (late) kill(keeper, SIGTERM);
  ended.wait();
  int status = 0;
  waitpid(keeper, &status, 0);
  if (ending->fork_error != 0) refuse_child(ending->fork_error);
  if (ending->known) status = ending->status;

  const rusage& usage = ending->usage;
  ChildOutcome outcome = {.cpu_seconds = seconds_in(usage.ru_utime) + seconds_in(usage.ru_stime),
                          .late = late,
                          .status = status};
  std::string reply = read_reply(file.get());
  if (!WIFEXITED(status) || WEXITSTATUS(status) != replied_code || reply.empty()) {
    outcome.fault = late ? fmt::format("was stopped at its time limit of {} s", *time_limit)
                         : describe_ending(status);
    return outcome;
  }
  const char kind = reply.back();
  reply.pop_back();
  if (kind == reply_input_error) throw InputError(reply);
  if (kind != reply_answer) throw SystemError(reply);
  outcome.answer = std::move(reply);
  return outcome;
}

}  // namespace mhdbench
