#include "harness/production/folder/run_folder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "harness/io/large_input.hpp"
#include "harness/io/viewers.hpp"
#include "harness/production/folder/number_table.hpp"
#include "harness/system/atomic_file.hpp"
#include "harness/system/console.hpp"
#include "reports/records/json_text.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

namespace fs = std::filesystem;

std::map<Index, fs::path> numbered_files(const fs::path& folder, std::string_view prefix,
                                         std::string_view suffix) {
  std::map<Index, fs::path> files;
  if (!fs::is_directory(folder)) return files;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    const std::string name = entry.path().filename();
    if (!name.starts_with(prefix)) continue;
    Index number = 0;
    const auto [rest, error] = std::from_chars(&name[prefix.size()], &name[name.size()], number);
    if (error == std::errc() && rest == suffix) files[number] = entry.path();
  }
  return files;
}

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

fs::path RunFolder::snapshot(Index number) const {
  return path / fmt::format("snapshot_{:05}.h5", number);
}

fs::path RunFolder::checkpoint(Index step) const {
  return path / fmt::format("checkpoint_{:09}.h5", step);
}

std::map<Index, fs::path> RunFolder::snapshots() const {
  return numbered_files(path, "snapshot_", ".h5");
}

std::map<Index, fs::path> RunFolder::checkpoints() const {
  return numbered_files(path, "checkpoint_", ".h5");
}

std::map<Index, fs::path> RunFolder::superseded() const {
  auto folders = numbered_files(path, "superseded_", "");
  std::erase_if(folders, [](const auto& entry) {
    return !fs::is_directory(fs::symlink_status(entry.second));
  });
  return folders;
}

RunFolder RunFolder::next_superseded() const {
  for (Index number = 1;; ++number) {
    const fs::path inner = path / fmt::format("superseded_{}", number);
    if (!fs::exists(fs::symlink_status(inner))) return {inner};
  }
}

bool RunFolder::holds_run() const {
  const auto exists = [](const fs::path& file) { return fs::exists(file); };
  const auto holds_results = [](const auto& inner) { return RunFolder{inner.second}.holds_run(); };
  return !snapshots().empty() || !checkpoints().empty() ||
         std::ranges::any_of(superseded(), holds_results) ||
         std::ranges::any_of(text_files(), exists);
}

void RunFolder::remove_run() const {
  // Checkpoints go first: what is left after a kill must not pass for a run that can go on.
  for (const auto& [step, file] : checkpoints()) fs::remove(file);
  for (const fs::directory_entry& entry : fs::directory_iterator(path)) {
    const std::string name = entry.path().filename();
    if (name.starts_with("checkpoint_") && name.ends_with(".damaged")) fs::remove(entry.path());
  }
  for (const auto& [number, file] : snapshots()) {
    fs::remove(file);
    fs::remove(xdmf_of(file));
  }
  for (const auto& [number, inner] : superseded()) {
    RunFolder{inner}.remove_run();
    if (fs::is_empty(inner)) fs::remove(inner);
  }
  for (const fs::path& file : text_files()) fs::remove(file);
  fs::remove(page());
}

void RunFolder::remove_unfinished_files() const {
  for (const fs::directory_entry& entry : fs::directory_iterator(path)) {
    const std::string name = entry.path().filename();
    // MPI-IO adds lock files, whose names go on after ".part".
    if (name.starts_with(".mhdbench-") && name.find(".part") != std::string::npos) {
      fs::remove(entry.path());
    }
  }
}

RunSummary read_run_summary(const RunFolder& folder) {
  const std::string origin = folder.summary();
  if (!std::filesystem::exists(origin)) {
    throw InputError(folder.path.string() + ": not a folder of mhd3d, for it has no run.json");
  }
  try {
    // It quotes a case file of up to 1 MiB.
    constexpr std::size_t most_bytes = std::size_t{1} << 23;
    const auto json = parse_json(read_bytes(origin, most_bytes));
    if (const int version = json.at("format_version"); version > run_folder_version) {
      throw InputError(fmt::format("{}: format {} is newer than this release reads ({})", origin,
                                   version, run_folder_version));
    }
    RunSummary run = {.case_name = json.at("case"),
                      .scheme = json.at("scheme"),
                      .units = json.at("units"),
                      .status = json.at("status"),
                      .cells = json.at("cells"),
                      .average_from = json.at("average_from"),
                      .turnover_time = json.at("turnover_time"),
                      .nyquist = json.value("nyquist", HUGE_VAL),
                      .time = json.value("time", 0.0),
                      .cpu_seconds = json.value("cpu_seconds", 0.0),
                      .steps = json.value("steps", Index{0}),
                      .fallbacks = json.value("fallbacks", Index{0}),
                      .ranks = json.value("ranks", Index{0})};
    run.document = json;
    run.stirred_up_to = json.value("stirred_up_to", usual_stirring);
    if (json.contains("div_b") && json["div_b"].is_number()) run.div_b = json["div_b"];
    if (json.contains("failure")) {
      const auto& failure = json["failure"];
      run.failure = {failure.at("cause"), failure.at("step"), failure.at("time"),
                     failure.value("cell", CellCounts{})};
    }
    return run;
  } catch (const nlohmann::json::exception& error) {
    throw DamagedSummary(fmt::format("{}: {}", origin, error.what()));
  }
}

void write_run_summary(const RunFolder& folder, const nlohmann::ordered_json& document) {
  write_file(folder.summary(), json_text(document));
}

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
