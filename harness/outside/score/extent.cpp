#include "harness/outside/score/extent.hpp"

#include <fmt/format.h>

#include <cmath>

#include "harness/outside/score/origin.hpp"

namespace mhdbench {
namespace {

/// On both sides together.
constexpr double most_ghost_cells = 16;
constexpr double least_telling_factor = 1.5;

bool has_two_digits(double value) {
  const double unit = std::pow(10, std::floor(std::log10(value)) - 1);
  return std::abs(std::remainder(value, unit)) < 1e-5 * value;
}

}  // namespace

std::string LongerDomain::advice() const {
  return fmt::format(
      "{}. If it has another unit of length, give {}; if it is only longer, say where the case "
      "lies in it with --origin",
      text, scale_flags);
}

double FileExtent::length(int axis) const {
  return setup_.domain.upper[axis] - setup_.domain.lower[axis];
}

double FileExtent::shown(int axis, double value) const {
  const std::vector<double>& values = levels_[axis].values;
  return tidied(value + alignment_.shift[axis],
                std::min(length(axis), 10 * (values.back() - values.front())));
}

std::array<double, 2> FileExtent::ends(int axis) const {
  const Levels& levels = levels_[axis];
  // Units differ by round factors, which tells points that include the ends from centres.
  const bool includes_ends =
      alignment_.nodes ||
      (has_two_digits((levels.values.back() - levels.values.front()) / length(axis)) &&
       !has_two_digits((levels.upper() - levels.lower()) / length(axis)));
  if (includes_ends) return {levels.values.front(), levels.values.back()};
  return {levels.lower(), levels.upper()};
}

double FileExtent::factor(int axis) const { return (ends(axis)[1] - ends(axis)[0]) / length(axis); }

Vector3 FileExtent::centring_shift(double divisor) const {
  Vector3 shift = {};
  for (int axis = 0; axis < setup_.domain.dimensions; ++axis) {
    const std::vector<double>& values = levels_[axis].values;
    shift[axis] = (0.5 * (values.front() + values.back()) + alignment_.shift[axis]) / divisor -
                  0.5 * (setup_.domain.lower[axis] + setup_.domain.upper[axis]);
  }
  return shift;
}

std::string FileExtent::comparison(int axis) const {
  return fmt::format(
      "its cells cover {} from {:.6g} to {:.6g}, but {} runs from {:.6g} to {:.6g}",
      alignment_.file_letter(axis), shown(axis, ends(axis)[0]), shown(axis, ends(axis)[1]),
      setup_.name, shown(axis, setup_.domain.lower[axis]), shown(axis, setup_.domain.upper[axis]));
}

std::string FileExtent::lengths_differ(int axis) const {
  return fmt::format("{}: the lengths differ by a factor of {:.4g}", comparison(axis),
                     factor(axis));
}

std::string FileExtent::scale_flags(int axis) const {
  const Vector3 shift = centring_shift(factor(axis));
  const std::string origin = origin_flag(setup_, shift);
  const bool needs_origin = origin != origin_flag(setup_, {}) || alignment_.shift != Vector3{};
  return fmt::format("--scale {:.6g}{}", alignment_.scale * factor(axis),
                     needs_origin ? " " + origin : "");
}

std::string FileExtent::scale_advice(int axis) const {
  return fmt::format(
      "if it has another unit of length, give {}; or else give a case with the file's domain",
      scale_flags(axis));
}

std::optional<LongerDomain> FileExtent::longer() const {
  for (int axis = 0; axis < setup_.domain.dimensions; ++axis) {
    const Levels& levels = levels_[axis];
    if (static_cast<double>(levels.values.size() - levels.count) <= most_ghost_cells ||
        factor(axis) < least_telling_factor) {
      continue;
    }
    return LongerDomain{lengths_differ(axis), factor(axis), centring_shift(),
                        centring_shift(factor(axis)), scale_flags(axis)};
  }
  return std::nullopt;
}

std::string FileExtent::why_not_cells(int axis) const {
  const Levels& levels = levels_[axis];
  const double lower = setup_.domain.lower[axis], upper = setup_.domain.upper[axis];
  const double step = levels.spacing(), slack = most_scatter * step;
  const std::string shift_flag = origin_flag(setup_, centring_shift());
  if (!alignment_.nodes &&
      std::abs(levels.values.back() - levels.values.front() - length(axis)) < 2 * step &&
      (std::abs(levels.values.front() - lower) < slack ||
       std::abs(levels.values.back() - upper) < slack)) {
    return fmt::format(
        "{} runs from {:.6g} to {:.6g}: these are faces of cells, not centres. For values at "
        "these points give --sampling nodes; for cells labelled by a face, {}",
        alignment_.file_letter(axis), shown(axis, levels.values.front()),
        shown(axis, levels.values.back()), shift_flag);
  }
  if (setup_.domain.stretch[axis] != 0) {
    return comparison(axis) +
           "; the case's grid is stretched, and these are not its cells. Give a case with the "
           "file's domain, or --sampling points";
  }
  const double surplus = (levels.upper() - levels.lower() - length(axis)) / step;
  // Ghost cells come in equal numbers on both sides.
  const bool only_shifted = surplus > -most_scatter &&
                            std::abs(std::remainder(surplus, 2)) < most_scatter &&
                            length(axis) > 1.5 * step &&
                            (surplus <= most_ghost_cells || factor(axis) < least_telling_factor);
  if (only_shifted) {
    const bool is_centred =
        std::abs(centring_shift()[axis] - alignment_.shift[axis]) < 0.5 * most_mean_offset * step;
    if (is_centred) {
      return fmt::format("its positions along {} have too few digits to tell the cells; write more",
                         alignment_.file_letter(axis));
    }
    return fmt::format("{}; if the domain is only shifted, give {}", comparison(axis), shift_flag);
  }
  if (std::abs(surplus - 1) < most_scatter) {
    return fmt::format("{}; if its points include the domain's ends, give --sampling nodes {}",
                       comparison(axis), shift_flag);
  }
  const bool one_end_fits =
      std::abs(levels.lower() - lower) < slack || std::abs(levels.upper() - upper) < slack;
  const char* const other_cause = surplus > 0    ? ""
                                  : one_end_fits ? "rows or mesh blocks are missing, or "
                                                 : "it holds a part of the domain, or ";
  const std::string longer_tube =
      surplus > 0 ? fmt::format("; if it is only longer, give {}", shift_flag) : "";
  return fmt::format("{}; {}{}{}", lengths_differ(axis), other_cause, scale_advice(axis),
                     longer_tube);
}

std::string FileExtent::why_not_covered() const {
  if (std::abs(factor(0) - 1) < 0.1) {
    return fmt::format("{}; if the domain is only shifted, give {}", comparison(0),
                       origin_flag(setup_, centring_shift()));
  }
  return fmt::format("{}; {}", lengths_differ(0), scale_advice(0));
}

}  // namespace mhdbench
