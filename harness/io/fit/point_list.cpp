#include <algorithm>
#include <cmath>

#include "harness/io/fit/fitted_file.hpp"
#include "harness/setup/case_fields.hpp"

namespace mhdbench {
namespace {

/// What the points within one cell say of one variable.
struct CellError {
  double size = 0, sum = 0;
  double least = 1;  ///< Of the values; only its sign and those below 0 matter.

  [[nodiscard]] double added_to(double exact, bool stays_positive) const {
    if (stays_positive && least <= 0) return least;
    const double value = exact + std::copysign(size, sum);
    // The error of a point on one side of a jump may come to a cell on the other.
    return stays_positive && value <= 0 ? exact + size : value;
  }
};

}  // namespace

std::vector<double> point_shares(const std::vector<double>& points, const Grid& grid) {
  const double lower = grid.lower[0], upper = grid.upper[0];
  std::vector<double> shares;
  double start = lower;
  for (auto first = points.begin(); first != points.end();) {
    const auto next = std::upper_bound(first, points.end(), *first);
    const double end =
        next == points.end() ? upper : std::clamp(0.5 * (*first + *next), lower, upper);
    shares.insert(shares.end(), next - first,
                  (end - start) / (upper - lower) / static_cast<double>(next - first));
    start = end;
    first = next;
  }
  return shares;
}

std::vector<State> solution_at_points(
    const PreparedCase& prepared, const Grid& grid, double time, const std::vector<double>& points,
    const std::function<double(std::size_t, const State&)>& misfit) {
  const auto exact = exact_fields(prepared, grid, Sampling::centre, time);
  const auto at = [&](double x) { return exact->at({x, grid.centre(1, 0), grid.centre(2, 0)}); };
  std::vector<State> states;
  states.reserve(points.size());
  for (const double x : points) states.push_back(at(x));
  if (!prepared.tube) return states;

  // Tables give the place of a jump to four or five digits. On a fine mesh that would excuse a
  // whole cell, so the reach is also small beside the steps around the point.
  const double length = grid.upper[0] - grid.lower[0];
  const PlanarProfile profile = planar_profile(prepared, time);
  for (const double distance : profile.breaks) {
    const double jump = (profile.origin + distance) / profile.frame.axes[0][0];
    const auto first = std::ranges::lower_bound(points, jump - 1e-4 * length);
    const auto end = std::ranges::upper_bound(points, jump + 1e-4 * length);
    const double before = first == points.begin() ? grid.lower[0] : *(first - 1);
    const double after = end == points.end() ? grid.upper[0] : *end;
    for (auto point = first; point != end; ++point) {
      if (std::abs(*point - jump) > 0.01 * (after - before)) continue;
      const std::size_t i = point - points.begin();
      for (const double side : {-1e-12, 1e-12}) {
        const State other = at(jump + side * length);
        if (misfit(i, other) < misfit(i, states[i])) states[i] = other;
      }
    }
  }
  return states;
}

std::vector<State> carry_errors_to_cells(const std::vector<State>& values,
                                         const std::vector<State>& exact,
                                         const std::vector<double>& shares,
                                         std::vector<State> exact_cells) {
  const std::size_t count = exact_cells.size();
  for (const auto member : primitive_members<double>) {
    std::vector<CellError> errors(count);
    double start = 0;  // In cells.
    for (std::size_t i = 0; i < values.size(); ++i) {
      const double end = start + shares[i] * static_cast<double>(count);
      const double error = values[i].*member - exact[i].*member;
      std::size_t cell = std::min(static_cast<std::size_t>(start), count - 1);
      errors[cell].least = std::min(errors[cell].least, values[i].*member);
      for (; cell < count && static_cast<double>(cell) < end; ++cell) {
        const auto face = static_cast<double>(cell);
        const double overlap = std::min(end, face + 1) - std::max(start, face);
        errors[cell].size += overlap * std::abs(error);
        errors[cell].sum += overlap * error;
      }
      start = end;
    }
    const bool stays_positive = member == &State::rho || member == &State::p;
    for (std::size_t cell = 0; cell < count; ++cell) {
      exact_cells[cell].*member = errors[cell].added_to(exact_cells[cell].*member, stays_positive);
    }
  }
  return exact_cells;
}

}  // namespace mhdbench
