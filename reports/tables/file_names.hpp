#pragma once

#include <filesystem>
#include <optional>
#include <set>
#include <string>
#include <string_view>

namespace mhdbench {

/// One file of a report, for the caller to write. With no bytes, an earlier report's is to go.
struct OutputFile {
  std::filesystem::path path;
  std::optional<std::string> bytes = {};
};

/// A short name of letters, digits, '-' and '_' that cannot leave its folder or look like a flag.
[[nodiscard]] std::string safe_file_name(std::string_view text);

/// Hands out safe names that differ from each other, even where letter case is ignored.
class FileNames {
 public:
  [[nodiscard]] std::string unique(std::string_view text);

 private:
  std::set<std::string> taken_;
};

}  // namespace mhdbench
