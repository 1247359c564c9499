#include "harness/verify/norms.hpp"

#include <algorithm>

#include "harness/arithmetic.hpp"
#include "harness/verify/cells.hpp"
#include "solvers/physics/equations.hpp"

namespace mhdbench {

double State::* member_named(std::string_view variable) {
  return primitive_members<double>.at(std::ranges::find(primitive_names, variable) -
                                      primitive_names.begin());
}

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

State scaled_l1(const FieldData& fields, const FieldData& reference, const State& scales) {
  const Grid& grid = fields.header.grid;
  State sum = {};
  for_each_index(grid.cells, [&](const Index3& index) {
    const Index cell = flat_index(grid.cells, index);
    sum =
        sum + volume_share(grid, index) * map_variables([](double e) { return abs(e); },
                                                        fields.cells[cell] - reference.cells[cell]);
  });
  return map_variables(std::divides(), sum, scales);
}

std::map<std::string, ErrorNorms> error_norms(const FieldData& fields, const FieldData& reference,
                                              const State& scales) {
  const Grid& grid = fields.header.grid;
  // Errors are summed over their scales, so that no square underflows in any units.
  State sum = {}, sum_of_squares = {}, largest = {};
  for_each_index(grid.cells, [&](const Index3& index) {
    const Index cell = flat_index(grid.cells, index);
    const State error = map_variables([](double a, double b, double by) { return abs(a - b) / by; },
                                      fields.cells[cell], reference.cells[cell], scales);
    const double share = volume_share(grid, index);
    sum = sum + share * error;
    sum_of_squares = sum_of_squares + share * map_variables([](double e) { return e * e; }, error);
    largest = map_variables(larger_or_nan, largest, error);
  });
  const State root = map_variables([](double q) { return sqrt(q); }, sum_of_squares);

  std::map<std::string, ErrorNorms> errors;
  const State units = in_units(scales, fields.header.units);
  for (int v = 0; v < variable_count; ++v) {
    const auto member = primitive_members<double>[v];
    errors[std::string(primitive_names[v])] = {
        units.*member * sum.*member, units.*member * root.*member, units.*member * largest.*member};
  }
  const State ones = primitive_scales(1, 1);
  errors[all_variables] = {scaled_length(sum, ones), scaled_length(root, ones),
                           scaled_length(largest, ones)};
  return errors;
}

Conserved<double> conserved_errors(const FieldData& fields, const FieldData& reference) {
  const Grid& grid = fields.header.grid;
  const Gas& gas = fields.header.gas;
  Conserved<double> sum = {};
  for_each_index(grid.cells, [&](const Index3& index) {
    const Index cell = flat_index(grid.cells, index);
    const Conserved<double> error =
        to_conserved(fields.cells[cell], gas) - to_conserved(reference.cells[cell], gas);
    sum = sum + volume_share(grid, index) * map_variables([](double e) { return abs(e); }, error);
  });
  if (gas.is_isothermal()) sum.energy = 0;
  return sum;
}

double conserved_l1(const FieldData& fields, const FieldData& reference) {
  const Conserved<double> errors = conserved_errors(fields, reference);
  double total = 0;
  for (const auto member : conserved_members<double>) total = std::hypot(total, errors.*member);
  return total;
}

}  // namespace mhdbench
