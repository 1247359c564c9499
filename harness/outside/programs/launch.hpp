#pragma once

#include <filesystem>
#include <optional>

#include "harness/io/child_process.hpp"
#include "reports/records.hpp"
#include "reports/temporary_path.hpp"

// What every run by another program needs.
namespace mhdbench {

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
