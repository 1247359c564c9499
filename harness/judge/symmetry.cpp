#include <fmt/format.h>

#include "harness/judge/check.hpp"
#include "harness/measure/rates.hpp"

namespace mhdbench {
namespace {

/// Only a stable flow is judged, which is one with a reference. Even there a limiter can turn
/// round-off into an asymmetry, but on some grids only, so the least of them counts.
Check check_symmetry(const Evidence& evidence) {
  constexpr double share_of_error = 0.15;
  Check best;
  for (const RunRecord& run : evidence.runs) {
    const Shape* shape = shape_of(run, "asymmetry");
    if (shape == nullptr || !run.size) continue;
    const double limit =
        share_of_error * run.size->error + floor_multiple * error_floor(evidence.facts, run);
    if (best && best->measured / best->limit <= shape->size / limit) continue;
    best = bounded(shape->size, Bound::at_most, limit,
                   fmt::format("L1 asymmetry {}, {}", on_cells(run), shape->where));
  }
  return best;
}

}  // namespace

CheckInfo symmetry_check() {
  return {.name = "symmetry", .judge = check_symmetry, .told_by_numbers = true};
}

}  // namespace mhdbench
