#pragma once

#include "solvers/flux/flux.hpp"

namespace mhdbench {

/// The flux of the exact Riemann solution on the face.
[[nodiscard]] const FluxInfo& exact_flux();

/// The built-in fluxes, and then that one.
[[nodiscard]] const std::vector<FluxInfo>& all_fluxes();

/// Throws InputError, with the nearest valid name.
[[nodiscard]] const FluxInfo& find_flux(std::string_view name,
                                        const std::vector<FluxInfo>& fluxes = all_fluxes());

}  // namespace mhdbench
