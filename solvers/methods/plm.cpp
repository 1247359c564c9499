#include "solvers/methods/unsplit.hpp"

namespace mhdbench {

/// Stone and Gardiner (2009, doi:10.1016/j.newast.2008.06.003).
MethodInfo plm_method() {
  return unsplit_method(
      {.name = "plm",
       .description = "Piecewise linear, van Leer predictor-corrector (Stone and Gardiner 2009)",
       .reconstruction = reconstruction_named("linear"),
       .integrator = "vl2"});
}

}  // namespace mhdbench
