#include "harness/production/folder/superseded.hpp"

#include <algorithm>

#include "harness/io/viewers.hpp"
#include "harness/production/folder/number_table.hpp"

namespace mhdbench {
namespace {

namespace fs = std::filesystem;

bool is_snapshot_file(const fs::path& file) { return file.extension() == ".h5"; }

std::optional<double> latest_time_in(const fs::path& file) try {
  if (is_snapshot_file(file)) return time_in_xdmf(file);
  const NumberTable rows = read_number_table(file);
  return rows.rows() == 0 ? 0 : rows["time"].back();
} catch (const std::runtime_error&) {
  return std::nullopt;
}

bool replaces(const fs::path& file, double time, const fs::path& held, double held_time) {
  if (is_snapshot_file(held)) return is_snapshot_file(file) && time == held_time;
  return file.filename() == held.filename() && time >= held_time;
}

}  // namespace

Superseded::Superseded(const RunFolder& folder) {
  const auto add = [&](const fs::path& file) {
    if (const auto time = latest_time_in(file)) times_[file] = *time;
  };
  for (const auto& [number, path] : folder.superseded()) {
    const RunFolder inner = {path};
    for (const auto& [place, file] : inner.snapshots()) add(file);
    for (const fs::path& file : inner.logs()) add(file);
  }
}

bool Superseded::is_replaced_by(const fs::path& file, double time) const {
  return std::ranges::any_of(
      times_, [&](const auto& held) { return replaces(file, time, held.first, held.second); });
}

void Superseded::remove_replaced_by(const fs::path& file, double time) {
  std::erase_if(times_, [&](const auto& entry) {
    const auto& [held, held_time] = entry;
    if (!replaces(file, time, held, held_time)) return false;
    // What cannot be removed may stay, and a folder that holds more does.
    std::error_code ignored;
    fs::remove(held, ignored);
    if (is_snapshot_file(held)) fs::remove(xdmf_of(held), ignored);
    fs::remove(held.parent_path(), ignored);
    return true;
  });
}

}  // namespace mhdbench
