#include "harness/production/folder/run_folder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "harness/io/viewers.hpp"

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
         std::ranges::any_of(
             std::array{summary(), history(), spectra(), pdfs(), mean_spectra(), mean_pdfs()},
             exists);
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
  for (const fs::path& file :
       {summary(), history(), spectra(), pdfs(), mean_spectra(), mean_pdfs(), page()}) {
    fs::remove(file);
  }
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

}  // namespace mhdbench
