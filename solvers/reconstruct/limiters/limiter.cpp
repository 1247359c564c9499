#include "solvers/reconstruct/limiters/limiter.hpp"

#include "solvers/state/errors.hpp"

namespace mhdbench {

OptionSpec limiter_option() {
  return option_of_table("limiter", "mc", "slope limiter", limiters());
}

const LimiterInfo& chosen_limiter(const Options& options) {
  return entry_named("limiter", options.word("limiter"), limiters());
}

}  // namespace mhdbench
