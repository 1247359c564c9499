#include "harness/regression/trace_diff.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "harness/io/tube_case.hpp"
#include "harness/setup/scales.hpp"
#include "harness/system/console.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench::gate {
namespace {

/// All variables of `phase` at a cell or its lower face.
State values_at(const TracePass& pass, Phase phase, Index axis, const Index3& cell,
                Index side = 0) {
  State state = {};
  for (Index v = 0; v < variable_count; ++v) {
    const auto line = pass.find({phase, axis, cell[2], cell[1], v, side});
    const bool known = line != pass.end() && line->second.contains(cell[0]);
    state.*primitive_members<double>[v] = known ? line->second.at(cell[0]) : not_measured;
  }
  return state;
}

double line_scale(const TraceLine& line, const State& scales) {
  if (line.phase == Phase::reconstruction) return scales.*primitive_members<double>[line.variable];
  if (line.phase == Phase::emf) return scales.vx * scales.bx;
  const double momentum = scales.rho * scales.vx;
  const std::array conserved = {scales.rho, momentum,  momentum,  momentum,
                                scales.p,   scales.bx, scales.bx, scales.bx};
  return conserved.at(line.variable) * (line.phase == Phase::flux ? scales.vx : 1);
}

bool are_apart(double a, double b, double scale, double tolerance) {
  if (a == b || (std::isnan(a) && std::isnan(b))) return false;
  return !(std::abs(a - b) <= tolerance * (std::min(std::abs(a), std::abs(b)) + scale));
}

std::vector<Index> active_part(const Index3& cell, const TraceHeader& header) {
  return {cell.begin(), cell.begin() + header.dimensions};
}

std::string cell_words(const Index3& cell, const TraceHeader& header) {
  return fmt::format("cell ({})", fmt::join(active_part(cell, header), ", "));
}

std::string face_words(Index axis, const Index3& cell, const TraceHeader& header) {
  return fmt::format("the lower {} face of {}", axis_names[axis], cell_words(cell, header));
}

TracedFace face_at(const TracePass& pass, Index axis, const Index3& cell, const TraceHeader& header,
                   Index step) {
  return {values_at(pass, Phase::reconstruction, axis, cell, 0),
          values_at(pass, Phase::reconstruction, axis, cell, 1), header.gas,
          fmt::format("{} in step {}", face_words(axis, cell, header), step)};
}

void show_values(Parting& parting, const std::string& label, bool primitive, const State& values) {
  const auto is_known = [&](auto member) { return !std::isnan(values.*member); };
  if (std::ranges::any_of(primitive_members<double>, is_known)) {
    parting.around.push_back({label, primitive, values});
  }
}

void show_face(Parting& parting, const TracePass& pass, Index axis, const Index3& cell,
               const std::string& label) {
  show_values(parting, label + "left", true, values_at(pass, Phase::reconstruction, axis, cell, 0));
  show_values(parting, label + "right", true,
              values_at(pass, Phase::reconstruction, axis, cell, 1));
  show_values(parting, label + "flux", false, values_at(pass, Phase::flux, axis, cell));
}

/// The cells within `reach` along the axis, as the pass left them.
void show_cells(Parting& parting, const TracePass& pass, Index axis, Index3 cell, Index reach,
                const TraceHeader& header, const std::string& label) {
  const Index middle = cell[axis];
  for (cell[axis] = middle - reach; cell[axis] <= middle + reach; ++cell[axis]) {
    show_values(parting, label + cell_words(cell, header), false,
                values_at(pass, Phase::update, 0, cell));
  }
}

struct Spot {
  TraceLine line;
  Index i = 0;
  double a = 0, b = 0;

  [[nodiscard]] auto rank() const {
    return std::tuple(line.phase, line.axis, line.k, line.j, i, line.variable, line.side);
  }
};

/// Among the values that both passes have: methods differ in how far they reach into the ghosts.
std::optional<Spot> first_spot(const TracePass& a, const TracePass& b, const State& scales,
                               double tolerance) {
  std::optional<Spot> first;
  for (const auto& [line, values] : a) {
    const auto others = b.find(line);
    if (others == b.end()) continue;
    const double scale = line_scale(line, scales);
    for (const auto& [i, value] : values) {
      const auto other = others->second.find(i);
      if (other == others->second.end() || !are_apart(value, other->second, scale, tolerance)) {
        continue;
      }
      const Spot spot = {line, i, value, other->second};
      if (!first || spot.rank() < first->rank()) first = spot;
      break;
    }
  }
  return first;
}

/// `before` is the pass that made this one's input, if the trace has it.
Parting describe_spot(const Spot& spot, const std::array<const TracePass*, 2>& passes,
                      const TracePass& before, const TraceHeader& header, Index step) {
  constexpr std::array stages = {"reconstruction", "flux", "CT", "update"};
  const auto [phase, axis, k, j, variable, side] = spot.line;
  const Index3 cell = {spot.i, j, k};
  Parting parting = {.step = step,
                     .stage = stages.at(static_cast<std::size_t>(phase)),
                     .variable = std::string(conserved_names.at(variable)),
                     .axis = static_cast<int>(axis),
                     .cell = active_part(cell, header),
                     .values = std::array{spot.a, spot.b}};
  if (phase == Phase::update) {
    parting.axis.reset();
    parting.what = fmt::format("{} in {}", parting.variable, cell_words(cell, header));
    show_cells(parting, *passes[0], 0, cell, 0, header, "A: ");
    show_cells(parting, *passes[1], 0, cell, 0, header, "B: ");
  } else if (phase == Phase::emf) {
    parting.variable = fmt::format("e{}", axis_names[axis]);
    parting.what = fmt::format("{} on the lower {} edge of {}", parting.variable, axis_names[axis],
                               cell_words(cell, header));
    for (Index normal = 0; normal < 3; ++normal) {
      if (normal == axis) continue;
      show_face(parting, *passes[0], normal, cell, fmt::format("{} face: ", axis_names[normal]));
    }
  } else {
    if (phase == Phase::flux) {
      parting.what = fmt::format("the flux of {} through ", parting.variable);
      parting.face = face_at(*passes[0], axis, cell, header, step);
    } else {
      parting.variable = primitive_names.at(variable);
      parting.what =
          fmt::format("{} to the {} of ", parting.variable, side == 1 ? "right" : "left");
    }
    parting.what += face_words(axis, cell, header);
    show_face(parting, *passes[0], axis, cell, "A: ");
    show_face(parting, *passes[1], axis, cell, "B: ");
  }
  show_cells(parting, before, phase == Phase::emf ? 0 : axis, cell, 2, header, "before: ");
  return parting;
}

std::optional<Parting> compare_steps(const TraceStep& a, const TraceStep& b,
                                     const TracePass& before, const TraceHeader& header,
                                     double tolerance) {
  std::optional<Parting> parting;
  for (std::size_t pass = 0; pass < std::min(a.passes.size(), b.passes.size()); ++pass) {
    const auto spot = first_spot(a.passes[pass], b.passes[pass], header.scales, tolerance);
    if (!spot) continue;
    parting = describe_spot(*spot, {&a.passes[pass], &b.passes[pass]},
                            pass > 0 ? a.passes[pass - 1] : before, header, a.number);
    parting->pass = static_cast<Index>(pass) + 1;
    // In most methods, the first pass's states and fluxes do not depend on the step's length.
    if (pass == 0 && spot->line.phase != Phase::update) return parting;
    break;
  }
  if (a.dt > 0 && b.dt > 0 && are_apart(a.dt, b.dt, 0, tolerance)) {
    return Parting{a.number, 0, "time step", "its length", "dt", {}, {}, std::array{a.dt, b.dt}};
  }
  if (parting || (a.passes.size() == b.passes.size() && a.failure == b.failure)) return parting;
  return Parting{a.number, 0, "length",
                 fmt::format("A {} after {} passes, and B {} after {}",
                             a.failure.empty() ? "ends it" : "fails", a.passes.size(),
                             b.failure.empty() ? "ends it" : "fails", b.passes.size())};
}

/// Blames the cell's face with a flux that is not finite, or else with the largest jump. A time
/// step that collapses has no pass, so its cause lies in the `earlier` one.
Parting describe_failure(const TraceStep& step, const TraceStep& earlier,
                         const TraceReader& trace) {
  const TraceHeader& header = trace.header();
  Parting parting = {step.number, static_cast<Index>(step.passes.size()), "failure",
                     fmt::format("{}: {}", trace.name(), step.failure)};
  if (!step.failed_cell) return parting;
  parting.cell = active_part(*step.failed_cell, header);
  parting.what += " in " + cell_words(*step.failed_cell, header);
  const TraceStep& shown = step.passes.empty() ? earlier : step;
  if (shown.passes.empty()) return parting;
  const TracePass& pass = shown.passes.back();
  double worst = -1;
  for (Index side = 0; side < 2 * header.dimensions; ++side) {
    const Index axis = side / 2;
    Index3 cell = *step.failed_cell;
    cell[axis] += side % 2;
    const TracedFace face = face_at(pass, axis, cell, header, shown.number);
    double jump = scaled_length(face.right - face.left, header.scales);
    if (std::isnan(jump)) continue;
    if (!std::isfinite(scaled_length(values_at(pass, Phase::flux, axis, cell), header.scales))) {
      jump = std::numeric_limits<double>::infinity();
    }
    if (jump <= worst) continue;
    worst = jump;
    parting.axis = static_cast<int>(axis);
    parting.face = face;
    parting.around.clear();
    show_face(parting, pass, axis, cell, "worst face: ");
  }
  show_cells(parting, pass, parting.axis.value_or(0), *step.failed_cell, 1, header, "after: ");
  return parting;
}

std::optional<Parting> failure_from(std::optional<TraceStep> step, TraceReader& trace) {
  for (TraceStep earlier; step; step = trace.next_step()) {
    if (!step->failure.empty()) return describe_failure(*step, earlier, trace);
    earlier = std::move(*step);
  }
  return std::nullopt;
}

}  // namespace

TraceComparison compare_traces(TraceReader& a, TraceReader& b, double tolerance) {
  const TraceHeader& header = a.header();
  if (header.cells != b.header().cells) {
    throw InputError(fmt::format("{} has {} cells, and {} has {}", a.name(),
                                 fmt::join(active_part(header.cells, header), "x"), b.name(),
                                 fmt::join(active_part(b.header().cells, b.header()), "x")));
  }
  TraceComparison result;
  std::optional<TraceStep> of_a = a.next_step(), of_b = b.next_step();
  while (of_a && of_b && of_a->number != of_b->number) {
    if (of_a->number < of_b->number) {
      of_a = a.next_step();
    } else {
      of_b = b.next_step();
    }
  }
  if (!of_a || !of_b) {
    throw InputError(fmt::format("{} and {} have no step in common", a.name(), b.name()));
  }
  TracePass before;
  for (; of_a && of_b; of_a = a.next_step(), of_b = b.next_step()) {
    ++result.steps;
    result.parting = compare_steps(*of_a, *of_b, before, header, tolerance);
    if (result.parting || !of_a->failure.empty()) break;
    if (!of_a->passes.empty()) before = std::move(of_a->passes.back());
  }
  if (!result.parting && of_a.has_value() != of_b.has_value()) {
    result.parting = {(of_a ? of_a : of_b)->number, 0, "length",
                      fmt::format("only {} has this step", of_a ? "A" : "B")};
  }
  result.failure = failure_from(std::move(of_a), a);
  if (!result.failure) result.failure = failure_from(std::move(of_b), b);
  return result;
}

std::optional<Parting> find_failure(TraceReader& trace) {
  return failure_from(trace.next_step(), trace);
}

std::optional<std::string> face_case(const TracedFace& face) {
  const bool isothermal = face.gas.is_isothermal();
  for (const State& w : {face.left, face.right}) {
    const auto is_finite = [&](auto member) { return std::isfinite(w.*member); };
    if (!std::ranges::all_of(primitive_members<double>, is_finite) || w.rho <= 0 ||
        (!isothermal && w.p <= 0)) {
      return std::nullopt;
    }
  }
  const std::string description = "The states at " + face.origin;
  return json_text(tube_case_json("", description, face.left, face.right, face.gas));
}

}  // namespace mhdbench::gate
