#include "harness/setup/scales.hpp"

#include <cmath>

#include "solvers/physics/equations.hpp"

namespace mhdbench {

State primitive_scales(double rho, double stiffness) {
  const double speed = sqrt(stiffness / rho);
  const double field = sqrt(stiffness);
  return {rho, speed, speed, speed, stiffness, field, field, field};
}

double stiffness_of(const State& state, const Gas& gas) {
  return state.rho * norm_squared(state.vx, state.vy, state.vz) + gas.gamma * state.p +
         2 * magnetic_pressure(state);
}

Conserved<double> conserved_scales(const State& state, const Gas& gas) {
  const double speed = sqrt(norm_squared(state.vx, state.vy, state.vz)) + fast_speed(state, gas);
  const double momentum = state.rho * speed;
  const double field = sqrt(stiffness_of(state, gas));
  return {state.rho, momentum, momentum, momentum, to_conserved(state, gas).energy,
          field,     field,    field};
}

double scaled_length(const State& difference, const State& scales) {
  double sum = 0;
  for (const auto member : primitive_members<double>) {
    sum += square(difference.*member / scales.*member);
  }
  return sqrt(sum);
}

State scaled_variation(const std::vector<State>& samples, const State& scales) {
  const double share = 1 / static_cast<double>(samples.size());
  State mean = {}, variation = {};
  for (const State& sample : samples) mean = mean + share * sample;
  for (const State& sample : samples) {
    variation =
        variation + share * map_variables([](double q, double by) { return std::abs(q) / by; },
                                          sample - mean, scales);
  }
  return variation;
}

}  // namespace mhdbench
