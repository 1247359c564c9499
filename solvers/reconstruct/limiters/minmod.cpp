#include "solvers/reconstruct/limiters/limiter.hpp"

namespace mhdbench {

LimiterInfo minmod_limiter() {
  return with_symmetric_limiter(
      {"minmod", "The smaller of the two sides' slopes (Roe 1986)"},
      [](const auto& behind, const auto& ahead) { return 0.5 * minmod(behind, ahead); });
}

}  // namespace mhdbench
