#include "solvers/divergence/emf.hpp"

namespace mhdbench {
namespace {

/// The contact EMF of Gardiner and Stone (2005, doi:10.1016/j.jcp.2004.11.016, section 3.2.2). It
/// is the mean of the four faces' values, each carried to the edge with the gradient in its upwind
/// cell. For the west face that gives
///
///   west + (south - south_west)   if the gas moves north there,
///   west + (north - north_west)   if it moves south,
///
/// or the mean of both plus `flow.west` times half their difference. The means of all four faces
/// add up to `central`.
template <class Real>
Real contact(const AroundEdge<Real>& around) {
  const auto& [south, north, west, east] = around.face;
  const auto& [south_west, south_east, north_west, north_east] = around.cell;
  const EdgeFaces<Real>& flow = around.flow;

  const Real central =
      0.5 * face_sum(around.face) - 0.25 * ((south_west + south_east) + (north_west + north_east));
  const Real upwind_in_x = flow.south * ((south_east - south_west) - (east - west)) +
                           flow.north * ((north_east - north_west) - (east - west));
  const Real upwind_in_y = flow.west * ((north_west - south_west) - (north - south)) +
                           flow.east * ((north_east - south_east) - (north - south));
  return central + 0.125 * (upwind_in_x + upwind_in_y);
}

}  // namespace

EmfInfo contact_emf() {
  return with_emf_formula<EmfInputs{.flow = true, .cells = true}>(
      {.name = "contact", .description = "Upwind by the mass flux (Gardiner and Stone 2005)"},
      [](const auto& around) { return contact(around); });
}

}  // namespace mhdbench
