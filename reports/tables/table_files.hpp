#pragma once

#include <filesystem>

#include "reports/records/overview.hpp"
#include "reports/tables/file_names.hpp"

namespace mhdbench {

/// Each table that has rows as CSV, Markdown and LaTeX, and all.tex with all of them.
[[nodiscard]] std::vector<OutputFile> table_files(const Overview& overview,
                                                  const std::filesystem::path& folder);

}  // namespace mhdbench
