#pragma once

#include "solvers/flux/flux.hpp"
#include "solvers/reconstruct/reconstruction.hpp"

/// Lax-Friedrichs flux splitting, which takes the place of left and right states and of the
/// Riemann solver (Jiang and Shu 1996, doi:10.1006/jcph.1996.0130).
namespace mhdbench {

/// The same WENO, of fluxes: the upper face value is that of (F + speed U) / 2, and the lower that
/// of (F - speed U) / 2. `speed`, by axis, is read at each call.
[[nodiscard]] Reconstruction of_split_fluxes(Reconstruction weno, const ReconstructionSetup& setup,
                                             const Vector3& speed);

/// A face's flux is the sum of its two values.
void add_split_fluxes(const FaceRow& row);

}  // namespace mhdbench
