#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "harness/judge/check.hpp"

namespace mhdbench {
namespace {

Check check_positivity(const Evidence& evidence) {
  Check worst;
  std::int64_t fallbacks = 0;
  for (const RunRecord& run : evidence.runs) {
    fallbacks += run.fallbacks;
    for (const auto& [variable, least] : {std::pair{"rho", run.least_rho}, {"p", run.least_p}}) {
      if (std::ranges::count(run.absent, variable) > 0) continue;
      if (worst && (std::isnan(worst->measured) || least >= worst->measured)) continue;
      worst =
          bounded(least, Bound::at_least, 0, fmt::format("least {} {}", variable, on_cells(run)));
      if (least == 0) worst->verdict = Verdict::fail;
    }
  }
  if (!worst) return unjudged("neither rho nor p is given");
  if (fallbacks > 0) worst->reason += fmt::format(", with {} fallbacks", fallbacks);
  return worst;
}

bool stopped_unphysical(const FailureRecord& failure) {
  return failure.state && !(failure.state->rho > 0 && failure.state->p > 0);
}

}  // namespace

CheckInfo positivity_check() {
  return {.name = "positivity", .judge = check_positivity, .explains_stop = stopped_unphysical};
}

}  // namespace mhdbench
