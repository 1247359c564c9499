#pragma once

#include <span>

#include "solvers/flux/flux.hpp"

namespace mhdbench {

/// The most faces that an outside flux is given at once.
inline constexpr Index most_outside_faces = 256;

/// A flux from a user's library, which is shown only physical faces and is not trusted.
struct OutsideFlux {
  bool own_bx = false;  ///< Else both sides are given the mean.
  /// Writes exactly `count` faces. What it leaves unset is NaN, but for bx, which is 0.
  RowFlux solve;
  /// Is told of each face of such a row whose flux is not finite.
  std::function<void(const FaceRow&, Index)> refuse;
};

/// Checks the states and the fluxes a vector at a time. An unphysical face gets NaN, which the
/// method then sees.
[[nodiscard]] RowFlux guarded_flux(OutsideFlux flux, const Gas& gas);

/// For a flux that takes one face at a time: copies the states from `first` on out of their rows.
void gather_faces(const Primitive<const double*>& rows, Index first, std::span<State> faces);

/// Copies its fluxes into their rows, from `first` on. Neither touches any other part of a row.
void scatter_faces(std::span<const Conserved<double>> faces, const Conserved<double*>& rows,
                   Index first);

}  // namespace mhdbench
