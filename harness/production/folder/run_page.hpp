#pragma once

#include <nlohmann/json_fwd.hpp>

#include "harness/production/folder/run_folder.hpp"
#include "harness/production/folder/time_averages.hpp"

namespace mhdbench {

[[nodiscard]] TextTable averages_table(const TimeAverages& averages, const Averaging& averaging);

/// One HTML page that needs no other file: the averages, history, spectra, PDFs and slices.
/// Throws SystemError if gnuplot is missing.
[[nodiscard]] std::string run_page(const RunFolder& folder, const RunSummary& summary,
                                   const TimeAverages& averages, const Averaging& averaging);

}  // namespace mhdbench
