#include "solvers/divergence/emf.hpp"

namespace mhdbench {

/// The mean of the four faces (Balsara and Spicer 1999, doi:10.1006/jcph.1998.6153). Flow along
/// the grid gets only half the dissipation of the 1D scheme.
EmfInfo arithmetic_emf() {
  return with_emf_formula<EmfInputs{}>(
      {.name = "arithmetic",
       .description = "The mean of the four faces (Balsara and Spicer 1999)",
       .lacks = {Invariant::plane_reduction}},
      [](const auto& around) { return 0.25 * face_sum(around.face); });
}

}  // namespace mhdbench
