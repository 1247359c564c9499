#include <fmt/format.h>

#include "harness/judge/check.hpp"
#include "harness/measure/rates.hpp"

namespace mhdbench {
namespace {

/// A lone contact is the advection of one variable. There a first-order upwind scheme makes no new
/// extremum, while a higher-order one may ring (Godunov 1959), though less than one with no
/// limiter and no dissipation: that of Lax and Wendroff overshoots by a third of the jump.
Check check_overshoot(const Evidence& evidence) {
  constexpr double most_ringing = 1.0 / 3;
  if (!evidence.facts.is_lone_contact) return std::nullopt;
  Check worst;
  for (const RunRecord& run : evidence.runs) {
    const Shape* shape = shape_of(run, "overshoot");
    if (shape == nullptr) continue;
    const double limit = evidence.promises.order > 1
                             ? most_ringing
                             : floor_multiple * error_floor(evidence.facts, run);
    keep_worse(worst,
               bounded(shape->size, Bound::at_most, limit,
                       fmt::format("share of the jump, {} {}", shape->where, on_cells(run))));
  }
  return worst;
}

}  // namespace

CheckInfo overshoot_check() {
  return {.name = "overshoot", .judge = check_overshoot, .told_by_numbers = true};
}

}  // namespace mhdbench
