#include "solvers/driving/force_band.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "solvers/mesh/box.hpp"

namespace mhdbench {
namespace {

/// Of the force's power, in the modes that vary along an axis. In a cube they have a third or more;
/// with less than this they lie at the very edge of a parabolic band.
constexpr double least_share_along_axis = 0.01;

/// Fewer cells hold no wave, so the user means that axis to be uniform.
constexpr Index least_cells_for_a_wave = 3;

double band_weight(const Forcing& forcing, double wavenumber) {
  constexpr double rounding = 1e-9;  // A mode on the band's edge must not hang on the box's size.
  if (forcing.spectrum == Forcing::Spectrum::flat) {
    return wavenumber > forcing.k_min - rounding && wavenumber < forcing.k_max + rounding ? 1 : 0;
  }
  const double parabola = (wavenumber - forcing.k_min) * (forcing.k_max - wavenumber);
  return parabola > rounding ? parabola : 0;
}

double side_of(const Grid& grid, int axis) { return grid.upper[axis] - grid.lower[axis]; }

/// Empty if the band has waves, and the cells resolve them.
std::string unfit_waves(const Forcing& forcing, const Grid& grid,
                        const std::vector<BandMode>& modes) {
  if (modes.empty()) {
    return fmt::format("no wave of this box has a wavenumber between {} and {}", forcing.k_min,
                       forcing.k_max);
  }
  for (const BandMode& mode : modes) {
    for (int axis = 0; axis < 3; ++axis) {
      if (2 * std::abs(mode.waves[axis]) < grid.cells[axis]) continue;
      return fmt::format("{} waves along {} need more than {} cells", std::abs(mode.waves[axis]),
                         axis_names[axis], grid.cells[axis]);
    }
  }
  return "";
}

/// The names of the axes along which the force hardly varies, such as "x or y".
std::string unstirred_axes(const Grid& grid, const std::vector<BandMode>& modes) {
  std::string names;
  for (int axis = 0; axis < grid.dimensions; ++axis) {
    double all = 0, along = 0;
    for (const BandMode& mode : modes) {
      all += mode.weight * mode.weight;
      if (mode.waves[axis] != 0) along += mode.weight * mode.weight;
    }
    if (grid.cells[axis] < least_cells_for_a_wave || along > least_share_along_axis * all) continue;
    names += fmt::format("{}{}", names.empty() ? "" : " or ", axis_names[axis]);
  }
  return names;
}

/// The end of a message. It seeks the band nearest to the one given, but counted in waves along
/// the shortest side, and on finer cells if need be.
std::string advice(Forcing forcing, const Grid& grid) {
  double aspect = 1;
  for (int axis = 0; axis < grid.dimensions; ++axis) {
    if (grid.cells[axis] < least_cells_for_a_wave) continue;
    aspect = std::max(aspect, longest_side(grid) / side_of(grid, axis));
  }
  const auto whole = [](double wavenumber) {
    return static_cast<int>(std::min(std::round(wavenumber), Forcing::greatest_wavenumber));
  };
  const int lowest = whole(aspect * std::max(forcing.k_min, 1.0));
  const int highest = whole(aspect * std::max(forcing.k_max, 2.0));
  std::string on_finer_cells;
  for (int upper = highest; upper > 0; --upper) {
    for (int lower = std::min(lowest, upper - 1); lower >= 0; --lower) {
      forcing.k_min = lower;
      forcing.k_max = upper;
      const std::vector<BandMode> modes = band_modes(forcing, grid);
      if (modes.empty() || !unstirred_axes(grid, modes).empty()) continue;
      const std::string band =
          fmt::format(R"(; "wavenumbers": [{}, {}] would drive it)", lower, upper);
      if (unfit_waves(forcing, grid, modes).empty()) return band;
      if (on_finer_cells.empty()) on_finer_cells = band + " on more cells";
    }
  }
  if (!on_finer_cells.empty()) return on_finer_cells;
  return fmt::format(
      "; no band up to the limit of {} drives a box whose sides differ by a factor of {:.3g}, so "
      "make it thicker or leave an axis out",
      Forcing::greatest_wavenumber, aspect);
}

}  // namespace

double longest_side(const Grid& grid) {
  double longest = 0;
  for (int axis = 0; axis < grid.dimensions; ++axis) {
    longest = std::max(longest, side_of(grid, axis));
  }
  return longest;
}

std::vector<BandMode> band_modes(const Forcing& forcing, const Grid& grid) {
  Box candidates = {{0, 0, 0}, {1, 1, 1}};
  for (int axis = 0; axis < grid.dimensions; ++axis) {
    candidates.end[axis] = static_cast<Index>(forcing.k_max) + 1;
    candidates.begin[axis] = 1 - candidates.end[axis];
  }
  const double longest = longest_side(grid);
  std::vector<BandMode> modes;
  for_each_cell(candidates, [&](const Index3& waves) {
    if (waves <= Index3{0, 0, 0}) return;  // The force is real, so -k repeats k.
    Vector3 k = {0, 0, 0};
    for (int axis = 0; axis < grid.dimensions; ++axis) {
      k[axis] = waves[axis] * longest / side_of(grid, axis);
    }
    const double length = std::hypot(k[0], k[1], k[2]);
    const double weight = band_weight(forcing, length);
    if (weight != 0)
      modes.push_back({waves, {k[0] / length, k[1] / length, k[2] / length}, weight});
  });
  return modes;
}

std::optional<std::string> grid_fault(const Forcing& forcing, const Grid& grid) {
  const std::string fault = unfit_waves(forcing, grid, band_modes(forcing, grid));
  if (fault.empty()) return std::nullopt;
  return "forcing: " + fault + advice(forcing, grid);
}

std::optional<std::string> band_fault(const Forcing& forcing, const Grid& grid) {
  if (auto fault = grid_fault(forcing, grid)) return fault;
  const std::string axes = unstirred_axes(grid, band_modes(forcing, grid));
  if (axes.empty()) return std::nullopt;
  return fmt::format(
      "forcing: the wavenumbers from {} to {} count waves along the longest side, and give next to "
      "no wave along {}, so they cannot drive this box{}",
      forcing.k_min, forcing.k_max, axes, advice(forcing, grid));
}

}  // namespace mhdbench
