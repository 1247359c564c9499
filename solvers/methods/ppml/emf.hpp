#pragma once

#include "solvers/divergence/emf.hpp"

namespace mhdbench {

/// PPML's EMF (Ustyugov et al. 2009, section 5): the contact EMF, with its gradients taken between
/// faces a whole cell apart, since the method has no values at the cells' centres at the half step.
template <class Real>
[[nodiscard]] Real whole_cell_contact(const AroundEdge<Real>& around) {
  // Twice the value on the upwind one of two faces.
  const auto x_face = [](const EdgeFaces<Real>& e, const Real& flow) {
    return (e.south + e.north) - flow * (e.north - e.south);
  };
  const auto y_face = [](const EdgeFaces<Real>& e, const Real& flow) {
    return (e.west + e.east) - flow * (e.east - e.west);
  };
  // The change across the cells before the edge, less that across the cells after it.
  const auto bend = [&](const auto& upwind, const Real& flow_below, const Real& flow_above) {
    return (upwind(around.face, flow_below) - upwind(around.face_below, flow_below)) +
           (upwind(around.face, flow_above) - upwind(around.face_above, flow_above));
  };
  const EdgeFaces<Real>& flow = around.flow;
  return 0.25 * face_sum(around.face) +
         0.0625 * (bend(y_face, flow.south, flow.north) + bend(x_face, flow.west, flow.east));
}

[[nodiscard]] inline EmfInfo ppml_emf() {
  return with_emf_formula<EmfInputs{.flow = true, .next_faces = true}>(
      {.name = "ppml", .lacks = {Invariant::plane_reduction}},
      [](const auto& around) { return whole_cell_contact(around); });
}

}  // namespace mhdbench
