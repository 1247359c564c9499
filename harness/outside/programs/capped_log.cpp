#include "harness/outside/programs/capped_log.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>

#include "reports/output_file.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {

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

}  // namespace mhdbench
