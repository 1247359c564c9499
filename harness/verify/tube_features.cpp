#include "harness/verify/tube_features.hpp"

#include <cmath>

#include "harness/verify/wave_name.hpp"

namespace mhdbench {
namespace {

double extent_along(const Frame& frame, const Grid& grid, int axis) {
  return std::abs(frame.axes[0][axis]) * (grid.upper[axis] - grid.lower[axis]);
}

}  // namespace

std::vector<Plateau> plateaus_of(const RiemannSolution& solution, const Frame& frame) {
  std::vector<Plateau> plateaus = {
      {"everywhere", frame.to_box(solution.states.front()), -HUGE_VAL, HUGE_VAL, nullptr}};
  for (std::size_t i = 0; i < solution.waves.size(); ++i) {
    const Wave& wave = solution.waves[i];
    if (wave.kind == WaveKind::none) continue;
    Plateau& before = plateaus.back();
    before.right_speed = wave.left_speed;
    before.name = before.left_wave == nullptr
                      ? "left of the " + wave_name(wave)
                      : fmt::format("between the {} and the {}", wave_name(*before.left_wave),
                                    wave_name(wave));
    plateaus.push_back({"right of the " + wave_name(wave), frame.to_box(solution.states[i + 1]),
                        wave.right_speed, HUGE_VAL, &wave});
  }
  return plateaus;
}

int main_axis(const Frame& frame, const Grid& grid) {
  int main = 0;
  for (int axis = 1; axis < grid.dimensions; ++axis) {
    if (extent_along(frame, grid, axis) > extent_along(frame, grid, main)) main = axis;
  }
  return main;
}

std::array<double, 2> full_cross_section(const Frame& frame, const Grid& domain) {
  const auto [first, last] = frame.distance_range(domain);
  const double corner = last - first - extent_along(frame, domain, main_axis(frame, domain));
  return {first + corner, last - corner};
}

double tube_length(const Frame& frame, const Grid& domain) {
  return domain.width(main_axis(frame, domain), 0);
}

double cell_length(const Frame& frame, const Grid& grid) {
  double length = 0;
  for (int axis = 0; axis < grid.dimensions; ++axis) {
    length += std::abs(frame.axes[0][axis]) * grid.width(axis, 0);
  }
  return length;
}

}  // namespace mhdbench
