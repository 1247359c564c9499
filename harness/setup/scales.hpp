#pragma once

#include <vector>

#include "solvers/state/gas.hpp"
#include "solvers/state/variables.hpp"

namespace mhdbench {

/// What each variable's error is small against. No scale vanishes: with `stiffness` =
/// rho v² + gamma p + B², they are rho, sqrt(stiffness / rho), stiffness and its root.
[[nodiscard]] State primitive_scales(double rho, double stiffness);

[[nodiscard]] double stiffness_of(const State& state, const Gas& gas);

/// The same for the totals: rho, rho (|v| + c_fast), and so on.
[[nodiscard]] Conserved<double> conserved_scales(const State& state, const Gas& gas);

/// The length of a difference of states, each variable over its scale.
[[nodiscard]] double scaled_length(const State& difference, const State& scales);

/// The mean distance of each variable from its mean, over its scale.
[[nodiscard]] State scaled_variation(const std::vector<State>& samples, const State& scales);

}  // namespace mhdbench
