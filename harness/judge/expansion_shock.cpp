#include <fmt/format.h>

#include <algorithm>

#include "harness/judge/check.hpp"
#include "harness/measure/rates.hpp"

namespace mhdbench {
namespace {

/// The entropy condition: a step within a fan must shrink with the cells, as Godunov's glitch does.
Check check_expansion_shock(const Evidence& evidence) {
  constexpr double largest_step = 0.03;  // Of the fan's whole jump.
  const auto& [facts, promises, runs] = evidence;
  const Shape* fine = shape_of(runs.back(), "expansion_shock");
  if (fine == nullptr) return std::nullopt;
  const RunRecord& earlier = runs[runs.size() - std::min<std::size_t>(runs.size(), 2)];
  const Shape* coarse = shape_of(earlier, "expansion_shock");
  const double finer = refinement(facts, earlier.cells, runs.back().cells);
  if (coarse == nullptr || finer <= 1) {
    return unjudged("it takes two grids to tell a step that stays", fine->size);
  }
  return bounded(
      least_limit(coarse->size, fine->size, finer), Bound::at_most, largest_step,
      fmt::format("a step {} holds {:.0f}% of the fan {} and {:.0f}% {}", fine->where,
                  100 * coarse->size, on_cells(earlier), 100 * fine->size, on_cells(runs.back())));
}

}  // namespace

CheckInfo expansion_shock_check() {
  return {.name = "expansion_shock", .judge = check_expansion_shock, .told_by_numbers = true};
}

}  // namespace mhdbench
