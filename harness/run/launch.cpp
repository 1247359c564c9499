#include "harness/run/launch.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <spawn.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <fstream>

#include "harness/io/words.hpp"
#include "reports/tables/escape.hpp"
#include "reports/tables/file_names.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

namespace fs = std::filesystem;

constexpr const char* program_log = "log.txt";

/// Copies what a program prints until it ends, and gives its status. What it leaves running may
/// hold the pipe open, so the end of the pipe is not waited for.
int log_until_end(pid_t program, int output, const CappedLog& log) {
  constexpr int patience_ms = 20;
  std::string chunk(std::size_t{1} << 16, '\0');
  const auto copy = [&] {
    const ssize_t count = read(output, chunk.data(), chunk.size());
    if (count > 0) log.append(std::string_view(chunk).substr(0, count));
    return count;
  };
  int status = 0;
  bool is_open = true;
  while (waitpid(program, &status, is_open ? WNOHANG : 0) != program) {
    pollfd watched = {.fd = output, .events = POLLIN};
    if (is_open && poll(&watched, 1, patience_ms) > 0) is_open = copy() != 0;
  }
  int unread = 0;
  ioctl(output, FIONREAD, &unread);
  while (unread > 0) unread -= static_cast<int>(std::max<ssize_t>(copy(), 1));
  return status;
}

/// For a child process, whose end closes the pipe. Gives how the command went wrong, or else
/// nothing.
std::string start_and_wait(std::vector<std::string> command, const fs::path& folder,
                           const std::string& place) {
  if (chdir(folder.c_str()) != 0) throw SystemError("cannot enter " + folder.string());
  const CappedLog log(fs::current_path() / program_log);
  std::array<int, 2> output = {};
  if (pipe2(output.data(), O_CLOEXEC) != 0) {
    throw SystemError(fmt::format("cannot make a pipe: {}", std::strerror(errno)));
  }
  posix_spawn_file_actions_t streams;
  posix_spawn_file_actions_init(&streams);
  posix_spawn_file_actions_addopen(&streams, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_adddup2(&streams, output[1], STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&streams, STDOUT_FILENO, STDERR_FILENO);
  std::vector<char*> words;
  words.reserve(command.size() + 1);
  for (std::string& word : command) words.push_back(word.data());
  words.push_back(nullptr);

  pid_t child = 0;
  const int fault = posix_spawnp(&child, words[0], &streams, nullptr, words.data(), environ);
  posix_spawn_file_actions_destroy(&streams);
  if (fault != 0) {
    throw InputError(
        fmt::format("{}: cannot start '{}': {}", place, command.front(), std::strerror(fault)));
  }
  close(output[1]);
  const int status = log_until_end(child, output[0], log);
  return status == 0 ? "" : describe_ending(status);
}

}  // namespace

CappedLog::CappedLog(std::filesystem::path file)
    : file_(std::move(file)),
      descriptor_(open(file_.c_str(), O_RDWR | O_CREAT | O_APPEND | O_CLOEXEC, 0644)) {
  if (descriptor_ < 0) check(errno);
}

CappedLog::~CappedLog() { close(descriptor_); }

void CappedLog::check(int error) const {
  if (error == 0) return;
  throw SystemError(fmt::format("cannot write {}: {}", file_.string(), std::strerror(error)));
}

void CappedLog::append(std::string_view bytes) const {
  const off_t size = lseek(descriptor_, 0, SEEK_END);
  if (size < 0) check(errno);
  // The file is kept up to date, since a time limit ends this process without notice.
  if (size + bytes.size() > most_bytes) {
    std::string latest(kept_bytes, '\0');
    if (pread(descriptor_, latest.data(), kept_bytes, size - kept_bytes) < 0) check(errno);
    if (ftruncate(descriptor_, kept_bytes) != 0) check(errno);
    check(write_fully(descriptor_,
                      fmt::format("\n[mhdbench: the log passed {} MiB; its middle is left out]\n{}",
                                  most_bytes >> 20, latest)));
  }
  check(write_fully(descriptor_, bytes));
}

LaunchFolder::LaunchFolder(const std::optional<fs::path>& keep, const RunRecord& run) {
  const fs::path parent = fs::absolute(keep ? *keep : fs::temp_directory_path());
  make_folder(parent);
  const std::string name =
      parent / fmt::format("{}-{}-{}-XXXXXX", safe_file_name(run.scheme),
                           safe_file_name(run.case_name), cells_text(run.cells));
  try {
    temporary_ = TemporaryPath::folder_like(name);
  } catch (const std::system_error& error) {
    throw SystemError(fmt::format("cannot make {}: {}", name, error.code().message()));
  }
  path_ = temporary_.path();
  if (keep) temporary_.keep();
}

ChildOutcome launch(const std::vector<std::string>& command, const fs::path& folder,
                    std::optional<double> time_limit, const std::string& place) {
  return run_in_child([&] { return start_and_wait(command, folder, place); }, time_limit);
}

std::string last_words(const fs::path& folder) {
  constexpr std::streamoff longest = 200;
  std::ifstream log(folder / program_log, std::ios::binary | std::ios::ate);
  if (!log) return "";
  log.seekg(std::max<std::streamoff>(log.tellg() - longest, 0));
  const std::string tail(std::istreambuf_iterator<char>(log), {});
  const std::string_view text = trimmed(tail);
  return text.empty() ? ""
                      : "; it last said: " + escape_terminal(text.substr(text.rfind('\n') + 1));
}

}  // namespace mhdbench
