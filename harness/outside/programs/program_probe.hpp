#pragma once

#include <optional>

#include "harness/outside/programs/program.hpp"
#include "harness/verify/plan.hpp"

// What the bench finds out about a program by itself, from a few tiny runs.
namespace mhdbench {

/// The relative rounding of its numbers, from what it makes of a uniform state; nothing for double
/// precision, or if that run fails.
[[nodiscard]] std::optional<double> probe_precision(const Program& program);

/// Whether its cell values stand for averages or for centre values, which differ at second order:
/// from the error of a steepening wave under each.
[[nodiscard]] Sampling probe_sampling(const Program& program);

/// A wave too small for the series' `precision` becomes one of its family that is exact at a
/// larger amplitude. Any other series stays as it is. Gives whether it changed.
bool enlarge_wave(Series& series);

}  // namespace mhdbench
