#pragma once

#include <filesystem>

#include "harness/regression/changes.hpp"
#include "harness/setup/plan.hpp"
#include "reports/records/records.hpp"

namespace mhdbench::gate {

struct Shard {
  int number = 1;  ///< From 1 to `count`.
  int count = 1;
};

/// Reads "I/N". Throws InputError.
[[nodiscard]] Shard parse_shard(const std::string& text);

/// "shard-I-of-N.json".
[[nodiscard]] std::string shard_file_name(const Shard& shard);

/// The shard's series. Shards take about as long as each other, and are the same on any machine.
/// A case whose claims or figures join several series stays whole.
[[nodiscard]] std::set<SeriesKey> series_of_shard(const Plan& plan, const Shard& shard);

/// Writes the results, with their drawings and their place in the whole plan. Only shards of one
/// commit and one `code`, which tells what else made them, can be merged.
void write_shard(Results results, const Plan& plan, const Shard& shard, const std::string& code,
                 const std::filesystem::path& file);

/// The results of the whole sweep, from shard files or folders that hold them. Throws InputError
/// unless each shard of one sweep is there.
[[nodiscard]] Results merge_shards(const std::vector<std::filesystem::path>& places);

/// The finished series of a sweep, one results file each, for as long as the sweep is unfinished.
/// Threads may share it.
class Journal {
 public:
  /// `code` tells what results depend on beside the programs, such as plug-ins. What was kept
  /// before either changed is never recalled.
  Journal(std::filesystem::path folder, const std::string& code);

  /// Leaves out a series that is quicker to run than to store, and one with a failed run: that may
  /// be the work of the very signal that ends the sweep.
  void keep(const Series& series, const Results& results) const;

  [[nodiscard]] std::optional<Results> recall(const Series& series) const;

  /// Removes the series' file, and the folder with the last one.
  void forget(const Series& series) const;

 private:
  [[nodiscard]] std::filesystem::path file_of(const Series& series) const;

  std::filesystem::path folder_;
  std::string code_stamp_;
};

}  // namespace mhdbench::gate
