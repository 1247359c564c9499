#include "cases/model/case.hpp"

#include <fmt/format.h>
#include <fnmatch.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numbers>

#include "cases/limits.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

/// The numbers of "64" or "64x128"; nothing if the text is neither.
std::vector<double> cell_counts(std::string_view resolution) {
  std::vector<double> counts;
  for (std::size_t start = 0; start <= resolution.size();) {
    const std::size_t end = std::min(resolution.find_first_of("xX", start), resolution.size());
    const std::string_view part = resolution.substr(start, end - start);
    double count = 0;  // Not an integer, so that a huge count is reported as huge.
    std::from_chars(part.data(), part.data() + part.size(), count);
    if (count < 1 || part.find_first_not_of("0123456789") != std::string_view::npos) return {};
    counts.push_back(count);
    start = end + 1;
  }
  return counts;
}

/// What keeps an oblique solution's shifted boundaries from fitting the grid, if anything.
std::string shift_fault(const Boundaries& boundaries, const Grid& grid) {
  constexpr double whole_tolerance = 1e-9;  // Relative; a shift comes from a few divisions.
  for (int axis = 1; axis < grid.dimensions; ++axis) {
    const double cells = std::abs(boundaries.shift[axis]) / grid.width(0, 0);
    if (std::abs(cells - std::round(cells)) > whole_tolerance * cells) {
      return fmt::format(
          "the boundary in {} is shifted along x by {:.6g} cells, which must be a whole number",
          axis_names[axis], cells);
    }
  }
  return {};
}

}  // namespace

std::string_view units_name(Units units) { return units_words[static_cast<int>(units)]; }

std::string_view sampling_word(Sampling sampling) {
  return sampling_words[static_cast<int>(sampling)];
}

std::string boundary_word(Boundary boundary) {
  return std::string(boundary_words[static_cast<std::size_t>(boundary)]);
}

Sampling sampling_named(std::string_view word) {
  if (word == "average") return Sampling::average;
  if (word == "centre" || word == "center") return Sampling::centre;
  throw InputError(unknown_name("sampling", word, {sampling_words.begin(), sampling_words.end()}));
}

double field_unit(Units units) {
  return units == Units::gaussian ? std::sqrt(4 * std::numbers::pi) : 1;
}

Frame Frame::along(const Vector3& direction) {
  const double length = std::hypot(direction[0], direction[1], direction[2]);
  const double x = direction[0] / length, y = direction[1] / length, z = direction[2] / length;
  if (x == 0 && y == 0) return {{{{0, 0, z}, {z, 0, 0}, {0, 1, 0}}}};
  if (x == 0 && z == 0) return {{{{0, y, 0}, {0, 0, y}, {1, 0, 0}}}};
  const double level = z == 0 ? 1 : std::hypot(x, y);
  return {{{{x, y, z}, {-y / level, x / level, 0}, {-z * x / level, -z * y / level, level}}}};
}

double Frame::distance(const Vector3& position) const {
  return axes[0][0] * position[0] + axes[0][1] * position[1] + axes[0][2] * position[2];
}

std::array<double, 2> Frame::distance_range(const Grid& domain) const {
  Vector3 nearest = domain.lower, farthest = domain.upper;
  for (int axis = 0; axis < 3; ++axis) {
    if (axes[0][axis] < 0) std::swap(nearest[axis], farthest[axis]);
  }
  return {distance(nearest), distance(farthest)};
}

State Frame::to_box(const State& state) const {
  const auto turned = [&](int axis, double x, double y, double z) {
    return x * axes[0][axis] + y * axes[1][axis] + z * axes[2][axis];
  };
  const auto v = [&](int axis) { return turned(axis, state.vx, state.vy, state.vz); };
  const auto b = [&](int axis) { return turned(axis, state.bx, state.by, state.bz); };
  return {state.rho, v(0), v(1), v(2), state.p, b(0), b(1), b(2)};
}

std::optional<int> Frame::aligned_axis() const {
  for (int axis = 0; axis < 3; ++axis) {
    if (axes[0][(axis + 1) % 3] == 0 && axes[0][(axis + 2) % 3] == 0) return axis;
  }
  return std::nullopt;
}

const Frame* frame_of(const InitialSetup& initial) {
  if (const auto* tube = std::get_if<TubeSetup>(&initial)) return &tube->frame;
  if (const auto* wave = std::get_if<WaveSetup>(&initial)) return &wave->frame;
  return nullptr;
}

void divide_axis(const Case& problem, int axis, Index cells, Grid& grid) {
  grid.cells[axis] = cells;
  const double offset = problem.centres_on_nodes ? grid.width(axis, 0) / 2 : 0;
  grid.lower[axis] -= offset;
  grid.upper[axis] -= offset;
}

Grid grid_for(const Case& problem, std::string_view resolution) {
  const auto refusal = [&](const std::string& cause) {
    return InputError(fmt::format("resolution '{}' of {}: {}", resolution, problem.name, cause));
  };
  Grid grid = problem.domain;
  std::vector<double> counts = cell_counts(resolution);
  if (counts.empty()) throw refusal("expected positive whole numbers, as in 64 or 64x128");
  if (counts.size() != 1 && std::ssize(counts) != grid.dimensions) {
    throw refusal(
        fmt::format("it has {} axes, but the case has {}", counts.size(), grid.dimensions));
  }
  for (int axis = std::ssize(counts); axis < grid.dimensions; ++axis) {
    const double aspect = problem.domain.width(axis, 0) / problem.domain.width(0, 0);
    counts.push_back(std::max(1.0, std::round(counts[0] * aspect)));
  }

  double total = 1;
  for (int axis = 0; axis < grid.dimensions; ++axis) {
    if (counts[axis] > most_cells_per_axis) {
      throw refusal(fmt::format("{} cells along {} are past the limit of {}", counts[axis],
                                axis_names[axis], most_cells_per_axis));
    }
    total *= counts[axis];
    divide_axis(problem, axis, static_cast<Index>(counts[axis]), grid);
  }
  if (total > most_cells) {
    throw refusal(fmt::format("{} cells are past the limit of {}", total, most_cells));
  }
  if (const std::string fault = shift_fault(problem.boundaries, grid); !fault.empty()) {
    throw refusal(fault);
  }
  return grid;
}

bool scheme_matches(std::string_view glob, std::string_view scheme) {
  const auto matches = [&](std::string_view name) {
    return fnmatch(std::string(glob).c_str(), std::string(name).c_str(), 0) == 0;
  };
  return matches(scheme) || matches(scheme.substr(0, scheme.find(':')));
}

CaseSettings settings_for(const Case& problem, const SchemeProfile& scheme,
                          const std::string& suite) {
  const auto applies = [&](const auto& entry) {
    return scheme_matches(entry.scheme, scheme.name) &&
           (entry.suite.empty() || entry.suite == suite);
  };
  CaseSettings settings{
      .time = problem.time, .resolutions = problem.resolutions, .sampling = problem.sampling};
  const auto take_grids_and_time = [&](const auto& entry) {
    if (entry.time) settings.time = *entry.time;
    if (!entry.resolutions.empty()) settings.resolutions = entry.resolutions;
  };
  if (problem.suites.contains(suite)) take_grids_and_time(problem.suites.at(suite));
  for (const SchemeRule& rule : problem.rules) {
    if (!applies(rule) || scheme.order > rule.most_order || scheme.cost < rule.least_cost) continue;
    take_grids_and_time(rule);
    if (rule.time || !rule.resolutions.empty()) settings.reasons.push_back(rule.reason);
    if (rule.least_order) settings.least_order = rule.least_order;
    if (rule.sampling) settings.sampling = rule.sampling;
    for (const auto& [name, value] : rule.options) settings.options[name] = value;
  }
  const auto has_options = [](const std::string& text) { return text.find(':') != text.npos; };
  for (const KnownFailure& failure : problem.known_failures) {
    const bool other_options =
        failure.worst && has_options(scheme.name) && !has_options(failure.scheme);
    if (applies(failure) && !other_options) settings.known_failures.push_back(failure);
  }
  return settings;
}

}  // namespace mhdbench
