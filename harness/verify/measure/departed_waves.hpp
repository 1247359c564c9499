#pragma once

#include "harness/verify/prepared_case.hpp"

namespace mhdbench {

/// The largest |vx| + fast speed among a tube's states.
[[nodiscard]] double fastest_signal(const RiemannSolution& solution, const Gas& gas);

/// The exact solution is that of an endless tube, which a box that a wave has left is not. This is
/// the L1 error of all variables that a whole reflection of what has left could make; 0 if no wave
/// has. It needs a solved tube.
[[nodiscard]] double departed_waves_error(const PreparedCase& prepared, double time);

}  // namespace mhdbench
