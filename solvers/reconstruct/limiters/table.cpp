#include "solvers/reconstruct/limiters/limiter.hpp"
#include "solvers/state/part.hpp"

namespace mhdbench {

const std::vector<LimiterInfo>& limiters() {
  // clang-format off
  static const std::vector<LimiterInfo> table = {
      MHDBENCH_ROW(LimiterInfo, mc_limiter),
      MHDBENCH_ROW(LimiterInfo, van_leer_limiter),
      MHDBENCH_ROW(LimiterInfo, minmod_limiter),
  };
  // clang-format on
  return table;
}

}  // namespace mhdbench
