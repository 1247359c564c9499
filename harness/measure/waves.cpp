#include <algorithm>
#include <cmath>

#include "harness/io/cells.hpp"
#include "harness/measure/features.hpp"
#include "harness/setup/prepared_case.hpp"
#include "harness/setup/scales.hpp"
#include "solvers/physics/equations.hpp"

namespace mhdbench {
namespace {

/// The cells that are nearest to one wave.
struct Zone {
  const Wave* wave;
  State left, right;  ///< In the box's components.
  double last_speed;  ///< The x/t at which the next zone begins.
  double l1 = 0;
  double smeared_share = 0;  ///< Of the domain's volume.
};

std::vector<Zone> zones_of(const RiemannSolution& solution, const Frame& frame) {
  const std::vector<Plateau> plateaus = plateaus_of(solution, frame);
  std::vector<Zone> zones;
  for (std::size_t i = 1; i < plateaus.size(); ++i) {
    const Plateau& after = plateaus[i];
    zones.push_back({after.left_wave, plateaus[i - 1].state, after.state,
                     0.5 * (after.left_speed + after.right_speed)});
  }
  return zones;
}

/// How much of the zone's jump a state has made: its projection on the jump, in scaled variables.
double part_of_jump(const State& state, const Zone& zone, const State& scales) {
  double along = 0;
  double whole = 0;
  for (const auto member : primitive_members<double>) {
    const double jump = (zone.right.*member - zone.left.*member) / scales.*member;
    along += jump * (state.*member - zone.left.*member) / scales.*member;
    whole += jump * jump;
  }
  return along / whole;
}

/// The cells that a line across the waves meets, per unit of the domain's volume that they fill.
double cells_per_share(const Frame& frame, const Grid& grid) {
  const int axis = main_axis(frame, grid);
  return static_cast<double>(grid.cells[axis]) * std::abs(frame.axes[0][axis]);
}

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

std::vector<WaveError> wave_errors(const PreparedCase& prepared, const FieldData& fields,
                                   const FieldData& reference) {
  const auto& tube = std::get<TubeSetup>(prepared.setup.initial);
  const Grid& grid = fields.header.grid;
  std::vector<Zone> zones = zones_of(prepared.tube.value(), tube.frame);
  if (zones.empty() || !(fields.header.time > 0)) return {};

  const auto member = primitive_members<double>[prepared.leading_variable];
  for_each_index(grid.cells, [&](const Index3& index) {
    const Index cell = flat_index(grid.cells, index);
    const double xi =
        (tube.frame.distance(cell_centre(grid, index)) - tube.x0) / fields.header.time;
    Zone& zone = *std::ranges::find_if(zones, [&](const Zone& z) { return xi <= z.last_speed; });
    const State error = in_units(fields.cells[cell] - reference.cells[cell], fields.header.units);
    zone.l1 += volume_share(grid, index) * std::abs(error.*member);
    const double part = part_of_jump(fields.cells[cell], zone, prepared.scales);
    if (part > 0.1 && part < 0.9) zone.smeared_share += 1 / static_cast<double>(grid.cell_count());
  });

  std::vector<WaveError> errors;
  for (const Zone& zone : zones) {
    WaveError& error = errors.emplace_back(WaveError{
        wave_name(*zone.wave), std::string(primitive_names[prepared.leading_variable]), zone.l1});
    if (zone.wave->left_speed == zone.wave->right_speed) {
      error.width = zone.smeared_share * cells_per_share(tube.frame, grid);
    }
  }
  return errors;
}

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
