#pragma once

#include <nlohmann/json_fwd.hpp>

#include "harness/setup/prepared_case.hpp"
#include "reports/records/figure.hpp"

// How `mhdbench exact` shows a solution: in the case's units, and in the frame of its tube or wave.
namespace mhdbench {

/// `points` are values of (x - x0)/t at which to sample a tube.
[[nodiscard]] std::string exact_text(const PreparedCase& prepared,
                                     const std::vector<double>& points);

/// Without `points`, a tube is sampled in each constant state and thrice in each fan.
[[nodiscard]] nlohmann::ordered_json exact_json(const PreparedCase& prepared,
                                                const std::vector<double>& points);

/// A tube's x-t diagram and profiles at the case's time, or a wave's profiles then and at first.
[[nodiscard]] Figure exact_figure(const PreparedCase& prepared);

}  // namespace mhdbench
