#pragma once

#include <optional>
#include <string>
#include <vector>

#include "harness/cli/failed_run.hpp"
#include "solvers/flux/flux.hpp"

namespace mhdbench {

/// A plug-in gave a flux that is not finite: a failed run (exit 1). The message has both states.
struct PluginFailure : FailedRunError {
  using FailedRunError::FailedRunError;
};

enum class NonFiniteFlux {
  /// Throw PluginFailure. A method would else fall back to another flux, and hide the fault.
  fails,
  passes,  ///< For the commands that show or audit the flux itself.
};

/// `fluxes` and one more for each value of `--plugin`: FILE, or NAME=FILE. By default "libmine.so"
/// is named "mine". A child process checks each library, within `time_limit` but in no less than 2
/// and no more than 60 seconds. It enters this process only when its flux is made. Throws
/// InputError.
[[nodiscard]] std::vector<FluxInfo> with_plugins(std::vector<FluxInfo> fluxes,
                                                 const std::vector<std::string>& plugins,
                                                 NonFiniteFlux non_finite = NonFiniteFlux::fails,
                                                 std::optional<double> time_limit = std::nullopt);

}  // namespace mhdbench
