#include "solvers/methods/unsplit.hpp"

namespace mhdbench {

/// The parabolas of Colella and Sekora (2008, doi:10.1016/j.jcp.2008.03.034) in a method of lines,
/// without characteristic tracing.
MethodInfo ppm_method() {
  return unsplit_method(
      {.name = "ppm",
       .description = "Piecewise parabolic, keeping extrema (Colella and Sekora 2008), with RK3",
       .reconstruction = reconstruction_named("parabolic"),
       .integrator = "rk3"});
}

}  // namespace mhdbench
