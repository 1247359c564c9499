#include "harness/verify/promises.hpp"

#include <algorithm>

namespace mhdbench {

double promised_order(const Series& series) {
  const MethodTraits traits = series.traits();
  if (series.prepared->setup.expect.smoothness == Smoothness::smooth_linear) {
    return traits.linear_order;
  }
  // Averages and centre values differ at second order, which only a linear problem ignores.
  return series.sampling == traits.sampling ? traits.order : std::min(traits.order, 2);
}

bool has_div_b(const std::vector<RunRecord>& runs) {
  return std::ranges::any_of(runs, [](const RunRecord& run) { return !std::isnan(run.div_b); });
}

Promises promises_of(const Series& series, const std::vector<RunRecord>& runs) {
  const MethodTraits traits = series.traits();
  const bool runs_in_engine = static_cast<bool>(series.scheme.method.make);
  Promises promises = {.order = promised_order(series),
                       .least_order = series.least_order,
                       .solenoidal = runs_in_engine ? traits.staggered : has_div_b(runs),
                       .known_failures = series.known_failures};
  if (series.as_described) promises.as_described_in = series.suite;
  if (!traits.conservative) return promises;
  promises.conserved = {"mass", "mx", "my", "mz"};
  if (traits.conserves_energy) promises.conserved.insert("energy");
  if (traits.staggered) promises.conserved.insert({"bx", "by", "bz"});
  return promises;
}

}  // namespace mhdbench
