#pragma once

#include "harness/setup/plan.hpp"

namespace mhdbench {

/// Items per second over several repeats.
struct Speed {
  double median = 0, slowest = 0, fastest = 0;  ///< By the clock on the wall.
  double per_cpu_second = 0;                    ///< The median, by the CPU time of all threads.

  [[nodiscard]] double spread() const { return (fastest - slowest) / median; }
};

struct TimingOptions {
  int threads = 1;
  int repeats = 5;
  double seconds = 0.2;  ///< The least length of a repeat.
};

/// Cell updates per second of whole time steps, with every check that a run has. The first step
/// is not timed. Throws RunFailure if the run stops.
[[nodiscard]] Speed time_scheme(const Series& series, const Grid& grid,
                                const TimingOptions& options);

/// Faces per second on one thread, for a row of moderate jumps in all variables.
[[nodiscard]] Speed time_flux(const FluxInfo& flux, const TimingOptions& options);

}  // namespace mhdbench
