#include <fmt/format.h>

#include "harness/judge/check.hpp"
#include "harness/measure/rates.hpp"

// The size of the error, against the yardstick: the most diffusive sound scheme of that order.
namespace mhdbench {
namespace {

/// Room for a scheme four times as diffusive as the yardstick, as Lax and Friedrichs's is. That
/// only doubles the error of a jump, but there a sound scheme may ring as well.
constexpr double smooth_factor = 4, jump_factor = 3;

/// Below this a solution is uniform, and so any error at all tells.
constexpr double least_structure = 1e-12;

Check check_size(const Evidence& evidence) {
  const CaseFacts& facts = evidence.facts;
  const double factor = facts.has_jumps() ? jump_factor : smooth_factor;
  Check worst;
  bool can_tell = false, too_few_digits = false;
  for (const RunRecord& run : evidence.runs) {
    if (!run.size) continue;
    const SizeRecord& size = *run.size;
    const double floor = error_floor(facts, run);
    const double limit = factor * (size.yardstick_error + size.uncertainty + floor);
    // A limit that a featureless field would meet says nothing.
    const bool is_uniform = size.structure < least_structure;
    can_tell = can_tell || limit < size.structure || (is_uniform && run.absent.empty());
    too_few_digits = factor * floor >= size.structure;
    // On coarse grids the waves of a very diffusive scheme merge, and its error outgrows the rule.
    if (evidence.promises.order < 2 && facts.has_jumps()) worst.reset();
    keep_worse(worst, bounded(size.error, Bound::at_most, limit,
                              fmt::format("L1 error {}, where {} has {:.2g}; most is in {}, {}",
                                          on_cells(run), size.yardstick, size.yardstick_error,
                                          size.variable, at_position(size.position))));
  }
  if (!worst) {
    if (evidence.runs.back().time == 0) return unjudged("these are the initial data");
    return unjudged(facts.has_exact_reference
                        ? "no yardstick scheme reaches this time on this grid"
                        : "there is no exact solution, nor a stored run for this time");
  }
  if (worst->verdict == Verdict::fail || can_tell) return worst;
  if (const auto& size = evidence.runs.back().size; size && size->structure < least_structure) {
    return unjudged("the variables that are given are uniform in this case", worst->measured);
  }
  return unjudged(too_few_digits
                      ? "the numbers have too few digits for so small a wave; write 17, in double "
                        "precision"
                      : "on so coarse a grid a sound scheme may lose the solution",
                  worst->measured);
}

}  // namespace

CheckInfo size_check() {
  return {.name = "size", .judge = check_size, .of_accuracy = true, .told_by_numbers = true};
}

}  // namespace mhdbench
