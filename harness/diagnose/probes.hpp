#pragma once

#include "harness/run/program.hpp"

// What the bench finds out about the user's code by itself, from a few tiny runs or fluxes.
namespace mhdbench {

/// The relative rounding of its numbers, from what it makes of a uniform state; nothing for double
/// precision, or if that run fails.
[[nodiscard]] std::optional<double> probe_precision(const Program& program);

/// Whether its cell values stand for averages or for centre values, which differ at second order:
/// from the error of a steepening wave under each.
[[nodiscard]] Sampling probe_sampling(const Program& program);

/// The relative rounding of a plug-in's arithmetic; nothing for double precision.
[[nodiscard]] std::optional<double> probe_precision(const FluxInfo& plugin, double time_limit);

}  // namespace mhdbench
