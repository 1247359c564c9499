#include <fmt/format.h>

#include <cmath>

#include "harness/judge/checks.hpp"
#include "harness/judge/rates.hpp"

// Shapes that norms hide. They are always measured, and judged where theory forbids them.
namespace mhdbench::judge {
namespace {

const Shape* shape_of(const RunRecord& run, const std::string& name) {
  const auto found = run.shapes.find(name);
  return found == run.shapes.end() ? nullptr : &found->second;
}

/// Round-off that a flow has amplified stays below this many floors.
constexpr double floor_multiple = 100;

}  // namespace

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

}  // namespace mhdbench::judge
