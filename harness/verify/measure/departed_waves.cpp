#include "harness/verify/measure/departed_waves.hpp"

#include <cmath>

#include "harness/verify/norms.hpp"
#include "solvers/physics/equations.hpp"

namespace mhdbench {
namespace {

/// The sum of the jumps that have passed one end, each times the longest time that it has been
/// past. `outward` is -1 or 1, and `end` is measured from the first jump.
double jumps_times_ages(const PreparedCase& prepared, const RiemannSolution& solution, double end,
                        int outward, double time) {
  double sum = 0;
  for (std::size_t i = 0; i < solution.waves.size(); ++i) {
    const Wave& wave = solution.waves[i];
    const double head = outward > 0 ? wave.right_speed : wave.left_speed;
    const double tail = outward > 0 ? wave.left_speed : wave.right_speed;
    const auto is_past = [&](double speed) { return outward * (speed * time - end) > 0; };
    if (!is_past(head)) continue;
    const State& ahead = solution.states[outward > 0 ? i + 1 : i];
    const State& behind = solution.states[outward > 0 ? i : i + 1];
    const State at_end = is_past(tail) ? behind : solution.sample(end / time);
    const double age = outward * end > 0 ? time - end / head : time;
    sum += scaled_length(at_end - ahead, prepared.scales) * age;
  }
  return sum;
}

}  // namespace

double fastest_signal(const RiemannSolution& solution, const Gas& gas) {
  double fastest = 0;
  for (const State& state : solution.states) {
    fastest =
        std::fmax(fastest, std::abs(state.vx) + fast_speed(state, gas));  // A vacuum's is NaN.
  }
  return fastest;
}

double departed_waves_error(const PreparedCase& prepared, double time) {
  const RiemannSolution& solution = prepared.tube.value();
  const auto& tube = std::get<TubeSetup>(prepared.setup.initial);
  const auto [lower, upper] = tube.frame.distance_range(prepared.setup.domain);
  const double reach = jumps_times_ages(prepared, solution, lower - tube.x0, -1, time) +
                       jumps_times_ages(prepared, solution, upper - tube.x0, 1, time);
  return reach * fastest_signal(solution, prepared.setup.gas) / (upper - lower);
}

}  // namespace mhdbench
