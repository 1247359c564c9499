#pragma once

namespace mhdbench {

/// One quantity in five cells in line, as differences from the middle one. In this form a
/// reconstruction keeps a constant exactly, and serves variables and wave amplitudes alike.
template <class Real>
struct Stencil {
  Real far_below, below, above, far_above;

  [[nodiscard]] Stencil mirrored() const { return {far_above, above, below, far_below}; }
};

/// The values at a cell's two faces, as differences from the cell's own.
template <class Real>
struct FaceValues {
  Real lower, upper;
};

/// Where PPM's unlimited face value comes from: the five cells around the face's own cell, or the
/// four around the face.
enum class Faces { upwind, centred };

}  // namespace mhdbench
