#pragma once

#include <optional>
#include <string>
#include <vector>

#include "reports/records.hpp"
#include "solvers/flux/flux.hpp"

// What the bench finds out about a plug-in's flux by itself, each in a child process.
namespace mhdbench {

/// The relative rounding of its arithmetic; nothing for double precision.
[[nodiscard]] std::optional<double> probe_precision(const FluxInfo& plugin, double time_limit);

/// Holds it to what every sound flux does on ordinary states, but for the `waived` properties.
void add_plugin_audit(FluxInfo plugin, std::optional<double> precision,
                      const std::vector<std::string>& waived, double time_limit, Results& results);

}  // namespace mhdbench
