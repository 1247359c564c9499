#pragma once

#include <nlohmann/json_fwd.hpp>

#include "harness/production/folder/run_folder.hpp"

// The file run.json.
namespace mhdbench {

/// Throws if it is there but cannot be read, is too large or is of a newer format. A restart needs
/// no more of it.
void refuse_newer_folder(const RunFolder& folder);

/// Throws InputError if it is missing, malformed or of a newer format.
[[nodiscard]] nlohmann::ordered_json read_run_summary(const RunFolder& folder);

void write_run_summary(const RunFolder& folder, const nlohmann::ordered_json& summary);

}  // namespace mhdbench
