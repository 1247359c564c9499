#include "solvers/methods/unsplit.hpp"

namespace mhdbench {

/// Godunov (1959, Mat. Sb. 47, 271), with the constrained transport of Gardiner and Stone (2005,
/// doi:10.1016/j.jcp.2004.11.016).
MethodInfo godunov_method() {
  return unsplit_method(
      {.name = "godunov",
       .description = "First order: piecewise constant, with one Euler step (Godunov 1959)",
       .reconstruction = reconstruction_named("constant"),
       .integrator = "euler"});
}

}  // namespace mhdbench
