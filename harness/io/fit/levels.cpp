#include <cmath>

#include "harness/io/fit/extent.hpp"

namespace mhdbench {

std::span<const double> Levels::within(double from, double to) const {
  const double margin = 1e-6 * (to - from);
  return {std::ranges::lower_bound(values, from - margin),
          std::ranges::upper_bound(values, to + margin)};
}

std::vector<double> distinct_values(std::vector<double> values, double stretch) {
  std::ranges::sort(values);
  double widest_gap = 0;
  for (std::size_t i = 1; i < values.size(); ++i) {
    widest_gap = std::max(widest_gap, values[i] - values[i - 1]);
  }
  // The middle cells of a stretched grid are narrower by that cosh.
  const double rounding =
      std::min(1e-6 * (values.back() - values.front()), 1e-3 * widest_gap) / std::cosh(stretch);
  const auto same = [&](double kept, double next) { return next - kept <= rounding; };
  values.erase(std::unique(values.begin(), values.end(), same), values.end());
  return values;
}

bool are_centres(std::span<const double> positions, const Grid& grid, int axis) {
  double sum = 0;
  for (Index i = 0; i < std::ssize(positions); ++i) {
    const double offset = (positions[i] - grid.centre(axis, i)) / grid.width(axis, i);
    if (!(std::abs(offset) <= most_scatter)) return false;
    sum += offset;
  }
  return std::abs(sum) <= most_mean_offset * static_cast<double>(positions.size());
}

Spacing spacing_of(std::span<const double> positions, double rounding) {
  if (positions.size() < 3) return {};
  const auto steps = static_cast<double>(positions.size() - 1);
  const double mean = (positions.back() - positions.front()) / steps;
  Spacing spacing = {.narrowest = mean};
  double bow = 0, step_change = 0;  // The largest departure from even, and change of step.
  std::vector<double> gaps;
  for (std::size_t i = 1; i < positions.size(); ++i) {
    const double gap = positions[i] - positions[i - 1];
    if (i > 1) step_change = std::max(step_change, std::abs(gap - gaps.back()));
    gaps.push_back(gap);
    bow = std::max(bow, std::abs(positions[i] - positions.front() - static_cast<double>(i) * mean));
    spacing.narrowest = std::min(spacing.narrowest, gap);
    if (gap > spacing.widest) {
      spacing.widest = gap;
      spacing.widest_from = positions[i - 1];
    }
  }
  // Adding up steps in single precision bows the positions too. Rounding is rough, and a stretched
  // grid is smooth, so a much smaller bow tells if it is smooth.
  const double drift = 3e-8 * steps * std::max(-positions.front(), positions.back());
  const bool is_stretched = bow > std::max({0.005 * mean, drift, 4 * step_change});
  const bool is_scattered = bow > std::max({0.05 * mean, drift, 2 * rounding});
  if (!is_stretched && !is_scattered && bow <= 2 * most_scatter * mean &&
      spacing.widest < 1.45 * mean) {
    return spacing;
  }
  const auto in_steps = [&](double gap) { return gap / spacing.narrowest; };
  const auto singles = std::ranges::count_if(gaps, [&](double gap) { return in_steps(gap) < 1.5; });
  const bool are_multiples = std::ranges::all_of(gaps, [&](double gap) {
    return std::abs(std::remainder(in_steps(gap), 1)) < 0.02 * in_steps(gap);
  });
  spacing.kind = are_multiples && 2 * singles > std::ssize(gaps) && singles < std::ssize(gaps)
                     ? Spacing::Kind::with_gaps
                     : Spacing::Kind::uneven;
  return spacing;
}

}  // namespace mhdbench
