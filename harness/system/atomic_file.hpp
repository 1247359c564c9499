#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace mhdbench {

/// A new file or folder that goes with its owner, or with the process if a signal ends that.
class TemporaryPath {
 public:
  /// Both throw std::system_error. A folder's name ends in XXXXXX, which is made unique.
  [[nodiscard]] static TemporaryPath file_in(const std::filesystem::path& folder);
  [[nodiscard]] static TemporaryPath folder_like(std::string name);

  TemporaryPath() = default;
  TemporaryPath(TemporaryPath&& other) noexcept { path_.swap(other.path_); }
  TemporaryPath& operator=(TemporaryPath&& other) noexcept {
    path_.swap(other.path_);
    return *this;
  }
  ~TemporaryPath();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  /// Lets it stay.
  void keep();

 private:
  explicit TemporaryPath(std::filesystem::path path);

  std::filesystem::path path_;
};

/// From now on SIGINT, SIGTERM and SIGHUP remove every TemporaryPath before they end the process.
void remove_temporary_paths_on_signals();

/// Gives errno, or 0.
int write_fully(int descriptor, std::string_view bytes);

/// Makes a folder and its parents; throws SystemError if it cannot.
void make_folder(const std::filesystem::path& folder);

/// A file that appears whole or not at all, for writers that need a path: write to `temporary()`,
/// then `commit()`. Without a commit the temporary file goes, and an older file stays.
/// Missing folders are made. Throws SystemError.
class PendingFile {
 public:
  explicit PendingFile(const std::filesystem::path& file);

  [[nodiscard]] const std::filesystem::path& temporary() const { return temporary_.path(); }
  void commit();

 private:
  std::filesystem::path file_;
  TemporaryPath temporary_;
};

/// Replaces `file` atomically; a device or pipe is written in place. Throws SystemError, naming
/// the file and the cause, on a full disk or in a read-only folder.
void write_file(const std::filesystem::path& file, std::string_view bytes);

}  // namespace mhdbench
