#include <algorithm>

#include "harness/arithmetic.hpp"
#include "harness/io/cells.hpp"
#include "harness/measure/features.hpp"
#include "harness/setup/prepared_case.hpp"
#include "harness/setup/scales.hpp"

namespace mhdbench {
namespace {

constexpr double negligible_offset = 1e-6;
constexpr int stored_digits = 4;

/// A weaker wave, over the scales, is placed by the ripples around it rather than by its jump.
constexpr double weakest_jump = 0.02;
/// A variable places a wave if it has this share of the largest jump among them.
constexpr double least_jump_share = 0.5;

/// The error over the scales, in the cells between two distances along the tube.
struct Window {
  double lower, upper;
  double volume = 0;
  State sum = {}, sum_of_squares = {};

  [[nodiscard]] State mean() const { return (1 / volume) * sum; }
};

void fill_windows(const PreparedCase& prepared, const FieldData& fields, const FieldData& reference,
                  std::vector<Window>& windows) {
  const Grid& grid = fields.header.grid;
  for_each_index(grid.cells, [&](const Index3& index) {
    const double distance = prepared.frame()->distance(cell_centre(grid, index));
    const Index cell = flat_index(grid.cells, index);
    const State error =
        map_variables(std::divides(), fields.cells[cell] - reference.cells[cell], prepared.scales);
    const double share = volume_share(grid, index);
    for (Window& window : windows) {
      if (distance < window.lower || distance >= window.upper) continue;
      window.volume += share;
      window.sum = window.sum + share * error;
      window.sum_of_squares =
          window.sum_of_squares + share * map_variables(std::multiplies(), error, error);
    }
  });
}

void note(std::map<std::string, double>& values, int variable, double value) {
  if (std::abs(value) < negligible_offset) return;
  values[std::string(primitive_names[variable])] = with_digits(value, stored_digits);
}

void add_plateau_offsets(const Window& window, Landmark& mark) {
  for (int v = 0; v < variable_count; ++v) {
    const auto member = primitive_members<double>[v];
    const double mean = window.mean().*member;
    note(mark.offsets, v, mean);
    note(mark.spreads, v,
         std::sqrt(std::max(0.0, window.sum_of_squares.*member / window.volume - mean * mean)));
  }
}

double largest_of(const State& jump) {
  double largest = 0;
  for (const auto member : primitive_members<double>) {
    largest = std::max(largest, std::abs(jump.*member));
  }
  return largest;
}

/// The integral of the error across a wave is its jump times its shift.
void add_shifts(const State& jump, const Window& window, double length, Landmark& mark) {
  const double largest = largest_of(jump);
  for (int v = 0; v < variable_count; ++v) {
    const auto member = primitive_members<double>[v];
    if (std::abs(jump.*member) < least_jump_share * largest) continue;
    note(mark.offsets, v,
         window.mean().*member * (window.upper - window.lower) / (jump.*member * length));
  }
}

}  // namespace

std::vector<Landmark> measure_landmarks(const PreparedCase& prepared, const FieldData& fields,
                                        const FieldData& reference) {
  const auto& tube = std::get<TubeSetup>(prepared.setup.initial);
  const Grid& grid = fields.header.grid;
  const double time = fields.header.time;
  const std::vector<Plateau> plateaus = plateaus_of(*prepared.tube, tube.frame);
  const auto [first, last] = full_cross_section(tube.frame, prepared.setup.domain);

  const double cell = cell_length(tube.frame, grid);

  // The middle third of each plateau, and then from each plateau's middle to the next one's.
  std::vector<Window> windows;
  std::vector<double> cells;
  for (const Plateau& plateau : plateaus) {
    const double lower = std::max(first, tube.x0 + plateau.left_speed * time);
    const double upper = std::min(last, tube.x0 + plateau.right_speed * time);
    windows.push_back({lower + (upper - lower) / 3, upper - (upper - lower) / 3});
    cells.push_back((upper - lower) / cell);
  }
  const auto middle = [&](std::size_t i) { return (windows[i].lower + windows[i].upper) / 2; };
  for (std::size_t i = 1; i < plateaus.size(); ++i) windows.push_back({middle(i - 1), middle(i)});
  fill_windows(prepared, fields, reference, windows);

  const auto jump_into = [&](std::size_t i) {
    return map_variables(std::divides(), plateaus[i - 1].state - plateaus[i].state,
                         prepared.scales);
  };
  double strength = 0;
  for (std::size_t i = 1; i < plateaus.size(); ++i) strength += largest_of(jump_into(i));
  const double length = tube_length(tube.frame, prepared.setup.domain);
  const double travel = fastest_signal(*prepared.tube, prepared.setup.gas) * time / cell;

  std::vector<Landmark> marks;
  const auto add_mark = [&](std::string name, double position, double across, double worth) {
    return &marks.emplace_back(
        Landmark{std::move(name), position, with_digits(across, stored_digits),
                 with_digits(travel, stored_digits), with_digits(worth, stored_digits)});
  };
  const auto is_seen = [&](std::size_t i) { return windows[i].volume > 0; };
  for (std::size_t i = 0; i < plateaus.size(); ++i) {
    if (!is_seen(i)) continue;
    if (i > 0 && is_seen(i - 1) && largest_of(jump_into(i)) > weakest_jump) {
      const Wave& wave = *plateaus[i].left_wave;
      add_shifts(
          jump_into(i), windows[plateaus.size() + i - 1], length,
          *add_mark(wave_name(wave), tube.x0 + (wave.left_speed + wave.right_speed) / 2 * time,
                    std::min(cells[i - 1], cells[i]),
                    strength * cell / (largest_of(jump_into(i)) * length)));
    }
    add_plateau_offsets(windows[i],
                        *add_mark(plateaus[i].name, middle(i), cells[i], strength / cells[i]));
  }
  return marks;
}

std::optional<Shape> noise_behind_shocks(const PreparedCase& prepared,
                                         const std::vector<Landmark>& landmarks) {
  const std::vector<Plateau> plateaus = plateaus_of(*prepared.tube, *prepared.frame());
  std::optional<Shape> noise;
  double strongest = weakest_jump;
  for (std::size_t i = 1; i < plateaus.size(); ++i) {
    const Wave& wave = *plateaus[i].left_wave;
    const double jump = scaled_length(plateaus[i].state - plateaus[i - 1].state, prepared.scales);
    const Plateau& behind = plateaus[wave.side == WaveSide::left ? i : i - 1];
    const auto mark = std::ranges::find(landmarks, behind.name, &Landmark::name);
    if (wave.kind != WaveKind::shock || jump < strongest || mark == landmarks.end()) continue;
    double ripple = 0;
    for (const auto& spread : mark->spreads) ripple = std::hypot(ripple, spread.second);
    strongest = jump;
    noise = Shape{ripple / jump, "behind the " + wave_name(wave)};
  }
  return noise;
}

}  // namespace mhdbench
