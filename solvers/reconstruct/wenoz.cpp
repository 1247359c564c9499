#include <limits>

#include "solvers/reconstruct/row_loops.hpp"
#include "solvers/reconstruct/weno.hpp"

namespace mhdbench {
namespace {

/// WENO-Z (Borges et al. 2008, doi:10.1016/j.jcp.2007.11.038) as an interpolation of point values
/// (Del Zanna et al. 2007, doi:10.1051/0004-6361:20077093, appendix A). A candidate's weight is its
/// linear one times 1 + (tau / beta)², where tau is the difference of the outer smoothness
/// indicators. The square keeps fifth order at a crest.
struct WenoZ {
  MHDBENCH_INLINE FaceValues<Batch> operator()(const Stencil<Batch>& q) const {
    // Epsilon is a share of the indicators' sum, and so has no units.
    constexpr double epsilon = 1e-20;
    const Parabolas<Batch> beta = weno5_smoothness_indicators(q, 0);
    const Batch sum =
        max((beta.behind + beta.ahead) + beta.central, Batch(std::numeric_limits<double>::min()));
    // Only the ratios count. The exponent's bits, inverted, scale the sum to between 2 and 4.
    const Batch scale = ~sum & Batch(std::numeric_limits<double>::infinity());
    const Batch least = epsilon * (sum * scale);
    const Batch behind = square(plus_product(least, beta.behind, scale));
    const Batch central = square(plus_product(least, beta.central, scale));
    const Batch ahead = square(plus_product(least, beta.ahead, scale));
    const Batch tau = square((beta.behind - beta.ahead) * scale);
    // All are multiplied by the product of the three squares, which saves divisions.
    return weno5_blend<WenoData::points>(
        q, Parabolas<Batch>{(behind + tau) * (central * ahead), (central + tau) * (behind * ahead),
                            (ahead + tau) * (central * behind)});
  }
};

}  // namespace

ReconstructionInfo wenoz_reconstruction() {
  return with_interpolation(
      {.name = "wenoz",
       .description = "WENO-Z interpolation of point values (Borges et al. 2008)",
       .lacks = {Invariant::monotonicity}},
      WenoZ());
}

}  // namespace mhdbench
