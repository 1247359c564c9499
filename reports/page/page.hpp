#pragma once

#include <string>
#include <vector>

#include "reports/figures/gallery.hpp"
#include "reports/records/overview.hpp"

namespace mhdbench {

/// The text of report.html, which needs no other file. `notes` tell what it lacks.
[[nodiscard]] std::string report_page(const Overview& overview, const Gallery& gallery,
                                      const std::vector<std::string>& notes);

}  // namespace mhdbench
