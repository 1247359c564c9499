#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>

namespace mhdbench {

/// Makes the processes that read a file, work, and then replace it take turns, so that none undoes
/// another's change. The file need not exist yet. The lock goes with its process and leaves no
/// file.
class UpdateLock {
 public:
  /// Waits for its turn. If it has to, `note` gets a sentence that says so.
  UpdateLock(std::filesystem::path file, const std::function<void(const std::string&)>& note);
  UpdateLock(const UpdateLock&) = delete;
  UpdateLock& operator=(const UpdateLock&) = delete;
  ~UpdateLock();

  /// Call it just before replacing the file. Throws SystemError if that has changed meanwhile, as
  /// by an editor, or on a file system that has no locks.
  void require_unchanged() const;

 private:
  using Stamp = std::array<std::int64_t, 4>;

  [[nodiscard]] Stamp stamp() const;

  std::filesystem::path file_;
  int descriptor_ = -1;
  Stamp found_ = {};
};

}  // namespace mhdbench
