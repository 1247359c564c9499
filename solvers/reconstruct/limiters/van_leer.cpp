#include "solvers/reconstruct/limiters/limiter.hpp"

namespace mhdbench {

LimiterInfo van_leer_limiter() {
  return with_symmetric_limiter(
      {"van-leer", "The harmonic mean of the two sides' slopes (van Leer 1974)"},
      []<class Real>(const Real& behind, const Real& ahead) {
        const Real product = behind * ahead;
        return select(product > Real(0), product / (behind + ahead), Real(0));
      });
}

}  // namespace mhdbench
