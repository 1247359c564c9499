#pragma once

#include <cstddef>
#include <filesystem>
#include <string_view>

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

}  // namespace mhdbench
