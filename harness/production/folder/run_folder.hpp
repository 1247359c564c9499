#pragma once

#include <array>
#include <filesystem>
#include <map>
#include <string>
#include <string_view>

#include "solvers/state/grid.hpp"

namespace mhdbench {

/// Of run.json and the CSV files beside it.
inline constexpr int run_folder_version = 1;

/// The quantities in pdfs.csv. Each has a column of bin centres, and one with "_pdf" added.
inline constexpr std::array<std::string_view, 4> pdf_names = {"ln_rho", "vorticity", "div_v",
                                                              "log10_magnetic_pressure"};

/// The names of what mhd3d writes.
struct RunFolder {
  std::filesystem::path path;

  [[nodiscard]] std::filesystem::path summary() const { return path / "run.json"; }
  [[nodiscard]] std::filesystem::path history() const { return path / "history.csv"; }
  [[nodiscard]] std::filesystem::path spectra() const { return path / "spectra.csv"; }
  [[nodiscard]] std::filesystem::path pdfs() const { return path / "pdfs.csv"; }
  [[nodiscard]] std::filesystem::path mean_spectra() const { return path / "spectra_mean.csv"; }
  [[nodiscard]] std::filesystem::path mean_pdfs() const { return path / "pdfs_mean.csv"; }
  [[nodiscard]] std::filesystem::path page() const { return path / "plots.html"; }
  [[nodiscard]] std::filesystem::path snapshot(Index number) const;
  [[nodiscard]] std::filesystem::path checkpoint(Index step) const;
  /// The history, the spectra and the PDFs.
  [[nodiscard]] std::array<std::filesystem::path, 3> logs() const {
    return {history(), spectra(), pdfs()};
  }

  /// Those that are there, by number or by step.
  [[nodiscard]] std::map<Index, std::filesystem::path> snapshots() const;
  [[nodiscard]] std::map<Index, std::filesystem::path> checkpoints() const;
  /// The folders within, in which restarts keep the results from after their checkpoints.
  [[nodiscard]] std::map<Index, std::filesystem::path> superseded() const;
  /// The name of the next of those.
  [[nodiscard]] RunFolder next_superseded() const;

  [[nodiscard]] bool holds_run() const;
  /// Removes what a run writes, and nothing else.
  void remove_run() const;
  /// Removes the temporary files that a killed run leaves.
  void remove_unfinished_files() const;
};

}  // namespace mhdbench
