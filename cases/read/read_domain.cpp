#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "cases/read/json_words.hpp"
#include "cases/read/sections.hpp"

namespace mhdbench {
namespace {

using SidePair = std::array<Boundary, 2>;

/// The widest cell is cosh(stretch) times the narrowest: 11,000 at this limit.
constexpr double most_grid_stretch = 10;

/// Joins the formulas in the initial data, and the axes that their directions name, as one text.
void gather_formulas(const JsonNode& node, std::string& all) {
  if (node.is_text()) all += node.text() + ",";
  if (!node.is_object()) return;
  for (const auto& [key, member] : node.members()) {
    gather_formulas(member, all);
    if (key != "direction" || !member.is_list()) continue;
    const Vector3 direction = read_vector(member);
    all += direction[2] != 0 ? "z," : direction[1] != 0 ? "y," : "";
  }
}

void read_stretch(const JsonNode& node, Grid& grid) {
  for (const auto& [axis, strength] : by_axis(node, grid)) {
    grid.stretch[axis] = strength.number();
    if (grid.stretch[axis] < 0 || grid.stretch[axis] > most_grid_stretch) {
      strength.fail(fmt::format("must lie between 0 and {}", most_grid_stretch));
    }
  }
}

SidePair read_sides(const JsonNode& node) {
  if (!node.is_list()) return {read_boundary(node), read_boundary(node)};
  const std::vector<JsonNode> words = node.items();
  if (words.size() != 2) node.fail("expected one word, or two: the lower side and the upper");
  return {read_boundary(words[0]), read_boundary(words[1])};
}

/// Open ends for a tube, and sides that leave it undisturbed; otherwise periodic.
Boundaries default_boundaries(const Case& problem) {
  Boundaries boundaries;
  const auto* tube = std::get_if<TubeSetup>(&problem.initial);
  for (int axis = 0; tube != nullptr && axis < 3; ++axis) {
    const Vector3& normal = tube->frame.axes[0];
    if (normal[axis] == 0) continue;
    boundaries.sides[axis].fill(axis > 0 && normal[0] != 0 ? Boundary::shifted : Boundary::outflow);
  }
  return boundaries;
}

void read_given_boundaries(const JsonNode& node, const Grid& domain, Boundaries& boundaries) {
  const int dimensions = domain.dimensions;
  if (node.is_object()) {
    for (const auto& [axis, sides] : by_axis(node, domain))
      boundaries.sides[axis] = read_sides(sides);
  } else if (node.is_list()) {
    const std::vector<JsonNode> words = node.items();
    if (std::ssize(words) != 2 * dimensions) {
      node.fail(fmt::format("expected {} words: the lower and the upper side of each axis",
                            2 * dimensions));
    }
    for (int i = 0; i < 2 * dimensions; ++i)
      boundaries.sides[i / 2][i % 2] = read_boundary(words[i]);
  } else {
    std::fill_n(boundaries.sides.begin(), dimensions, read_sides(node));
  }
}

/// A solution f(n·r) has f(x, y + L) = f(x + L n_y / n_x, y).
double shift_along_x(const JsonNode& place, const Case& problem, int axis) {
  const Frame* frame = frame_of(problem.initial);
  if (axis == 0 || frame == nullptr || frame->axes[0][0] == 0) {
    place.fail("'shifted' is for the y and z sides of a tube or wave that varies along x");
  }
  if (problem.domain.stretch[0] != 0) place.fail("a 'shifted' boundary needs even cells along x");
  return problem.domain.width(axis, 0) * frame->axes[0][axis] / frame->axes[0][0];
}

void check_whole_waves(const JsonNode& place, const WaveSetup& wave, const Grid& domain, int axis) {
  // Relative. A larger mismatch would show in the errors of a high-order method.
  constexpr double whole_tolerance = 1e-12;
  const double waves = std::abs(wave.frame.axes[0][axis]) * domain.width(axis, 0) / wave.wavelength;
  if (!(std::abs(waves - std::round(waves)) <= whole_tolerance * waves)) {
    place.fail(fmt::format(
        "the box holds {:.14g} wavelengths along {}, but a periodic wave needs a whole number; "
        "formulas such as \"sqrt(5)\" give all digits",
        waves, axis_names[axis]));
  }
}

/// Whether a wall normal to x leaves the state as it is.
bool rests_at_wall(const State& state) {
  const bool no_shear = state.vy == 0 && state.vz == 0 && state.by == 0 && state.bz == 0;
  return state.vx == 0 && (state.bx == 0 || no_shear);
}

bool side_suits_tube(const TubeSetup& tube, int axis, int side, Boundary kind) {
  const double normal = tube.frame.axes[0][axis];
  const State left = facing(axis, tube.frame.to_box(tube.left));
  const State right = facing(axis, tube.frame.to_box(tube.right));
  const bool is_end = axis == tube.frame.aligned_axis().value_or(0) && normal != 0;
  switch (kind) {
    case Boundary::shifted:
      return true;
    case Boundary::periodic:
      return normal == 0;
    case Boundary::outflow:
      return normal == 0 || is_end;
    case Boundary::fixed:
      return is_end;
    case Boundary::reflecting:
      break;
  }
  if (is_end) return rests_at_wall((side == 0) == (normal > 0) ? left : right);
  return normal == 0 && left.vx == 0 && left.bx == 0 && right.vx == 0 && right.bx == 0;
}

bool side_suits_wave(const WaveSetup& wave, int axis, Boundary kind) {
  return kind == Boundary::periodic || kind == Boundary::shifted ||
         (kind == Boundary::outflow && wave.frame.axes[0][axis] == 0);
}

}  // namespace

std::array<double, 2> read_interval(const JsonNode& node) {
  const std::vector<JsonNode> ends = node.items();
  if (ends.size() != 2) node.fail("expected the two ends, as in [0, 1]");
  const double lower = ends[0].number(), upper = ends[1].number();
  if (lower >= upper) node.fail("the first end must lie below the second");
  if (!std::isnormal(upper - lower)) node.fail("the length is too large or too small");
  return {lower, upper};
}

void require_axis(const JsonNode& place, int axis, const Grid& domain) {
  if (axis >= domain.dimensions) place.fail(fmt::format("the domain has no {}", axis_names[axis]));
}

std::map<int, JsonNode> by_axis(const JsonNode& node, const Grid& domain) {
  std::map<int, JsonNode> nodes;
  for (const auto& [key, member] : node.object({"x", "y", "z"}).members()) {
    require_axis(member, key[0] - 'x', domain);
    nodes.emplace(key[0] - 'x', member);
  }
  return nodes;
}

void read_domain(const JsonObject& file, Case& problem) {
  Grid& grid = problem.domain;
  const auto node = file.find("domain");
  if (!node) {
    std::string formulas = "x,";
    gather_formulas(file.at("initial"), formulas);
    if (const auto scalars = file.find("scalars")) gather_formulas(*scalars, formulas);
    for (const JsonNode& item : file.items_of("gravity")) gather_formulas(item, formulas);
    grid.dimensions = dimensions_of(formulas, problem.symbols);
    return;
  }
  const JsonObject object = node->object({"x", "y", "z", "stretch", "nodes"});
  for (int axis = 0; axis < 3; ++axis) {
    const auto range = object.find({axis_names[axis]});
    if (!range) continue;
    const auto [lower, upper] = read_interval(*range);
    grid.lower[axis] = lower;
    grid.upper[axis] = upper;
    grid.dimensions = axis + 1;
  }
  if (const auto stretch = object.find("stretch")) read_stretch(*stretch, grid);
  if (const auto nodes = object.find("nodes")) {
    problem.centres_on_nodes = nodes->truth();
    if (nodes->truth() && grid.is_stretched()) nodes->fail("needs even cells");
  }
}

Boundaries read_boundaries(const JsonObject& file, const Case& problem) {
  Boundaries boundaries = default_boundaries(problem);
  const auto node = file.find("boundary");
  if (node) read_given_boundaries(*node, problem.domain, boundaries);

  const JsonNode place = node.value_or(file.at("initial"));
  const auto* wave = std::get_if<WaveSetup>(&problem.initial);
  for (int axis = 0; axis < problem.domain.dimensions; ++axis) {
    const auto [lower, upper] = boundaries.sides[axis];
    const auto wraps = [](Boundary kind) {
      return kind == Boundary::periodic || kind == Boundary::shifted;
    };
    if (lower != upper && (wraps(lower) || wraps(upper))) {
      place.fail(fmt::format("'periodic' and 'shifted' must be on both sides of {} or on neither",
                             axis_names[axis]));
    }
    if (problem.centres_on_nodes && lower != Boundary::periodic) {
      file.at("domain").members().at("nodes").fail("needs periodic boundaries");
    }
    if (lower == Boundary::shifted) boundaries.shift[axis] = shift_along_x(place, problem, axis);
    if (lower == Boundary::periodic && wave != nullptr) {
      check_whole_waves(file.at("initial").members().at("wave"), *wave, problem.domain, axis);
    }
  }
  return boundaries;
}

std::optional<std::string> boundary_spoils_exact(const Case& problem) {
  const auto* tube = std::get_if<TubeSetup>(&problem.initial);
  for (int axis = 0; axis < problem.domain.dimensions; ++axis) {
    for (int side = 0; side < 2; ++side) {
      const Boundary kind = problem.boundaries.sides[axis][side];
      if (tube != nullptr ? side_suits_tube(*tube, axis, side, kind)
                          : side_suits_wave(std::get<WaveSetup>(problem.initial), axis, kind)) {
        continue;
      }
      return fmt::format("the {} boundary in {} disturbs the {}", side == 0 ? "lower" : "upper",
                         axis_names[axis], tube != nullptr ? "tube" : "wave");
    }
  }
  return std::nullopt;
}

}  // namespace mhdbench
