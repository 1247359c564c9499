#pragma once

#include "harness/io/field_data.hpp"

// The reference of a case that has no exact solution: the mean of two unlike schemes' fine runs,
// kept as means over blocks of cells.
namespace mhdbench {

inline constexpr int stored_run_format_version = 1;

struct StoredRun {
  FieldData fields;
  State disagreement = {};  ///< The L1 distance between the two runs, over the case's scales.
  std::string command;      ///< Makes it again.
};

/// The grid of blocks on which a case's run is stored.
[[nodiscard]] Grid stored_grid(const Case& setup);

/// Where `find_stored_run` looks for that of a case file: NAME.reference.json beside NAME.json.
[[nodiscard]] std::filesystem::path stored_run_file(const Case& setup);

/// The catalogue's, or the file's; nothing if there is none for the case's gas. Throws InputError
/// for one that is damaged, or was made for other initial data.
[[nodiscard]] std::optional<StoredRun> find_stored_run(const Case& setup);

[[nodiscard]] std::string stored_run_text(const Case& setup, const StoredRun& run);

}  // namespace mhdbench
