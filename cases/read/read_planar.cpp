// Tubes and waves: initial data that vary along one direction.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "cases/read/field_checks.hpp"
#include "cases/read/sections.hpp"

namespace mhdbench {
namespace {

State read_state(const JsonNode& node, const Case& problem) {
  const JsonObject object = node.object(as_strings(primitive_names));
  const auto field = [&](const char* key) {
    return object.number_or(key, 0) / field_unit(problem.units);
  };
  State state{.rho = object.at("rho").positive_number(),
              .vx = object.number_or("vx", 0),
              .vy = object.number_or("vy", 0),
              .vz = object.number_or("vz", 0),
              .p = 0,
              .bx = field("bx"),
              .by = field("by"),
              .bz = field("bz")};
  if (problem.gas.is_isothermal()) {
    state.p = problem.gas.sound_speed * problem.gas.sound_speed * state.rho;
    if (const auto given = object.find("p")) {
      if (const auto fault = isothermal_fault(given->number(), state.p)) given->fail(*fault);
    }
  } else {
    state.p = object.at("p").positive_number();
  }
  if (!std::isfinite(signal_speed(state, problem.gas))) node.fail("the state's energy overflows");
  return state;
}

Frame read_frame(const JsonObject& object, const Grid& domain) {
  const auto node = object.find("direction");
  if (!node) return {};
  Vector3 direction = read_vector(*node);
  const double length = std::hypot(direction[0], direction[1], direction[2]);
  if (!std::isnormal(length)) node->fail("the direction has no usable length");
  for (int axis = 0; axis < 3; ++axis) {
    constexpr double round_off = 1e-15;  // cos(pi/2) is meant to be zero.
    if (std::abs(direction[axis]) < round_off * length) direction[axis] = 0;
    if (axis >= domain.dimensions && direction[axis] != 0) {
      node->fail(fmt::format("points along {0}, but the domain has no {0}", axis_names[axis]));
    }
  }
  return Frame::along(direction);
}

/// The tube's `bx` serves a side that gives none.
void share_normal_field(const JsonObject& object, const Case& problem, TubeSetup& tube) {
  const double unit = field_unit(problem.units);
  const auto shared = object.find("bx");
  const double bx = shared ? shared->number() / unit : tube.left.bx;
  for (const auto& [key, side] : {std::pair{"left", &tube.left}, std::pair{"right", &tube.right}}) {
    const auto members = object.at(key).members();
    constexpr double round_off = 1e-14;  // Two formulas for one number.
    if ((members.contains("bx") || !shared) && std::abs(side->bx - bx) > round_off * std::abs(bx)) {
      (members.contains("bx") ? members.at("bx") : object.at(key))
          .fail(fmt::format("bx is {:.15g} here but {:.15g} {}; a jump in bx is a divergence of B",
                            side->bx * unit, bx * unit, shared ? "for the tube" : "on the left"));
    }
    side->bx = bx;
  }
}

/// The longest wave that has at least one wavelength along each axis that it varies on.
double longest_wavelength(const Frame& frame, const Grid& domain) {
  double wavelength = std::numeric_limits<double>::infinity();
  for (int axis = 0; axis < domain.dimensions; ++axis) {
    const double reach = std::abs(frame.axes[0][axis]) * domain.width(axis, 0);
    if (reach > 0) wavelength = std::min(wavelength, reach);
  }
  return wavelength;
}

}  // namespace

Vector3 read_vector(const JsonNode& node) {
  const std::vector<JsonNode> items = node.items();
  if (items.empty() || items.size() > 3) node.fail("expected one to three numbers: x, y, z");
  Vector3 vector = {0, 0, 0};
  for (std::size_t axis = 0; axis < items.size(); ++axis) vector[axis] = items[axis].number();
  return vector;
}

TubeSetup read_tube(const JsonNode& node, const Case& problem) {
  const JsonObject object = node.object({"left", "right", "bx", "x0", "branch", "direction"});
  TubeSetup tube{.left = read_state(object.at("left"), problem),
                 .right = read_state(object.at("right"), problem),
                 .frame = read_frame(object, problem.domain)};
  share_normal_field(object, problem, tube);

  const auto [first, last] = tube.frame.distance_range(problem.domain);
  tube.x0 = object.number_or("x0", 0.5 * first + 0.5 * last);
  if (tube.x0 < first || tube.x0 > last) {
    object.at("x0").fail(
        fmt::format("{} lies outside the domain, which spans {} to {}", tube.x0, first, last));
  }
  if (const auto branch = object.find("branch")) {
    tube.branch = branch->choice<TubeBranch>("branch", {{"default", TubeBranch::automatic},
                                                        {"regular", TubeBranch::regular},
                                                        {"compound", TubeBranch::compound}});
  }
  return tube;
}

WaveSetup read_wave(const JsonNode& node, const Case& problem) {
  using Family = WaveSetup::Family;
  using Kind = WaveSetup::Kind;
  const JsonObject object = node.object(
      {"kind", "family", "travels", "background", "amplitude", "wavelength", "direction"});
  WaveSetup wave{.background = read_state(object.at("background"), problem),
                 .frame = read_frame(object, problem.domain)};
  wave.family = object.at("family").choice<Family>("family", {{"fast", Family::fast},
                                                              {"alfven", Family::alfven},
                                                              {"slow", Family::slow},
                                                              {"entropy", Family::entropy}});
  if (const auto kind = object.find("kind")) {
    wave.kind = kind->choice<Kind>("kind", {{"linear", Kind::linear}, {"simple", Kind::simple}});
  }
  if (const auto travels = object.find("travels")) {
    wave.sense = travels->choice<int>("way", {{"left", -1}, {"right", 1}});
  }
  const auto wavelength = object.find("wavelength");
  wave.wavelength =
      wavelength ? wavelength->positive_number() : longest_wavelength(wave.frame, problem.domain);

  const bool simple = wave.kind == Kind::simple;
  wave.amplitude = simple ? object.at("amplitude").number()
                          : object.number_or("amplitude", wave.amplitude * wave.background.rho);
  if (simple && std::abs(wave.amplitude) >= 1) {
    object.at("amplitude")
        .fail("is relative to the density, which must stay positive: keep it below 1");
  }
  if (simple && wave.family == Family::entropy) {
    object.at("family").fail("a linear entropy wave is exact at any amplitude; leave 'kind' out");
  }
  if (wave.family == Family::entropy && problem.gas.is_isothermal()) {
    object.at("family").fail("isothermal gas has no entropy wave");
  }
  return wave;
}

}  // namespace mhdbench
