#include "harness/verify/measure/wave_errors.hpp"

#include <algorithm>

#include "harness/verify/cells.hpp"
#include "harness/verify/tube_features.hpp"
#include "harness/verify/wave_name.hpp"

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

}  // namespace mhdbench
