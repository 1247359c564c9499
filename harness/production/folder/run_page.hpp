#pragma once

#include <nlohmann/json_fwd.hpp>

#include "harness/production/folder/run_summary.hpp"
#include "harness/production/folder/time_averages.hpp"
#include "reports/text_table.hpp"

namespace mhdbench {

[[nodiscard]] TextTable averages_table(const TimeAverages& averages, const Averaging& averaging);

/// One HTML page that needs no other file: the averages, history, spectra, PDFs and slices.
/// Throws SystemError if gnuplot is missing.
[[nodiscard]] std::string run_page(const RunFolder& folder, const nlohmann::ordered_json& summary,
                                   const TimeAverages& averages, const Averaging& averaging);

}  // namespace mhdbench
