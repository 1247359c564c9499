#include <cmath>

#include "harness/judge/check.hpp"
#include "harness/measure/rates.hpp"

namespace mhdbench {
namespace {

Check check_div_b(const Evidence& evidence) {
  Check worst;
  for (const RunRecord& run : evidence.runs) {
    keep_worse(worst, bounded(run.div_b, Bound::at_most, sum_round_off(evidence.facts, run),
                              on_cells(run)));
  }
  if (evidence.facts.domain.dimensions == 1) return unjudged("in 1D it cannot arise");
  if (evidence.promises.solenoidal) return worst;
  return unjudged(std::isnan(worst->measured) ? "no face fields are given"
                                              : "the method does not keep it at round-off",
                  worst->measured);
}

}  // namespace

CheckInfo div_b_check() { return {.name = "div_b", .judge = check_div_b}; }

}  // namespace mhdbench
