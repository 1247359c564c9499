#include "solvers/reconstruct/limiters/limiter.hpp"

namespace mhdbench {

LimiterInfo mc_limiter() {
  return with_symmetric_limiter(
      {"mc", "Monotonized central: the central slope, up to twice either side's (van Leer 1977)"},
      [](const auto& behind, const auto& ahead) { return mc_half_slope(behind, ahead); });
}

}  // namespace mhdbench
