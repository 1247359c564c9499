#pragma once

#include <cstddef>

#include "harness/system/atomic_file.hpp"
#include "harness/system/child_process.hpp"
#include "reports/records/records.hpp"

// What every run by another program needs.
namespace mhdbench {

/// What a program prints. When it passes its cap, all but its start and its latest part go.
/// Throws SystemError.
class CappedLog {
 public:
  static constexpr std::size_t most_bytes = std::size_t{16} << 20;
  static constexpr std::size_t kept_bytes = std::size_t{1} << 20;  ///< At either end.

  explicit CappedLog(std::filesystem::path file);
  CappedLog(const CappedLog&) = delete;
  CappedLog& operator=(const CappedLog&) = delete;
  ~CappedLog();

  /// At most `kept_bytes` at a time.
  void append(std::string_view bytes) const;

 private:
  void check(int error) const;

  std::filesystem::path file_;
  int descriptor_;
};

/// Always a new one, so that no earlier run's output can be taken for this one's. It is a temporary
/// one, unless it is to stay within `keep`.
class LaunchFolder {
 public:
  LaunchFolder(const std::optional<std::filesystem::path>& keep, const RunRecord& run);

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  TemporaryPath temporary_;
  std::filesystem::path path_;
};

/// Runs a command in a folder, with a capped log there. The answer is how it went wrong, or else
/// empty. Throws InputError, after `place`, if it cannot be started.
[[nodiscard]] ChildOutcome launch(const std::vector<std::string>& command,
                                  const std::filesystem::path& folder,
                                  std::optional<double> time_limit, const std::string& place);

/// The last line that the program printed, as the end of a message.
[[nodiscard]] std::string last_words(const std::filesystem::path& folder);

}  // namespace mhdbench
