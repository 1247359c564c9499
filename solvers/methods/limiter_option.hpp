#pragma once

#include "solvers/reconstruct/limiters.hpp"
#include "solvers/state/options.hpp"

namespace mhdbench {

[[nodiscard]] inline OptionSpec limiter_option() {
  return {"limiter", "mc", "slope limiter", {"mc", "van-leer", "minmod"}};
}

[[nodiscard]] inline Limiter chosen_limiter(const Options& options) {
  if (options.word("limiter") == "mc") return Limiter::mc;
  return options.word("limiter") == "van-leer" ? Limiter::van_leer : Limiter::minmod;
}

}  // namespace mhdbench
