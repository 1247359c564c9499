#pragma once

#include <filesystem>
#include <map>

#include "harness/production/folder/run_folder.hpp"

namespace mhdbench {

/// The results that restarts have taken out of a run's folder. Each stays until the run has
/// written what replaces it, and one that cannot be read stays for good.
class Superseded {
 public:
  Superseded() = default;
  explicit Superseded(const RunFolder& folder);

  /// Whether `file`, just written for `time`, replaces any. A snapshot replaces those of its time,
  /// and a log the rows of its kind if it has reached the last of them.
  [[nodiscard]] bool is_replaced_by(const std::filesystem::path& file, double time) const;
  /// Removes those, and a folder that they leave empty.
  void remove_replaced_by(const std::filesystem::path& file, double time);

 private:
  std::map<std::filesystem::path, double> times_;  ///< Of a snapshot, or of a log's last row.
};

}  // namespace mhdbench
