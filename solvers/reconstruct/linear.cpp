#include "solvers/reconstruct/limiters/limiter.hpp"

namespace mhdbench {

/// Van Leer (1979, doi:10.1016/0021-9991(79)90145-1). A TVD limiter clips extrema, and so leaves
/// second order at most.
ReconstructionInfo linear_reconstruction() {
  return {.name = "linear",
          .description = "Piecewise linear, with a slope limiter (van Leer 1979)",
          .options = {limiter_option(), variables_option(), flattening_option()},
          .order = 2,
          .limited_order = 2,
          .make = [](const ReconstructionSetup& setup) {
            const Variables variables = chosen_variables(setup.options);
            const LimiterInfo& limiter = chosen_limiter(setup.options);
            Reconstruction lines = limiter.lines(variables, setup.gas);
            lines.may_overshoot =
                variables == Variables::characteristic || limiter.lacks.contains(Invariant::tvd);
            return with_chosen_flattening(setup.options, lines);
          }};
}

}  // namespace mhdbench
