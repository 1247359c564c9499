#include "harness/io/fit/extent.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace mhdbench {
namespace {

/// On both sides together.
constexpr double most_ghost_cells = 16;
constexpr double least_telling_factor = 1.5;
/// A factor that is nearer to 1 is lost in the digits of the advice.
constexpr double printed_factor = 5e-6;

bool is_multiple(double cells, double of) {
  return std::abs(std::remainder(cells, of)) < most_scatter;
}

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

std::string FileExtent::centring_flag(double divisor) const {
  double width = length(0);
  for (int axis = 0; axis < setup_.domain.dimensions; ++axis) {
    if (levels_[axis].values.size() > 1) width = std::min(width, levels_[axis].spacing() / divisor);
  }
  return origin_flag(setup_, centring_shift(divisor), width);
}

double FileExtent::surplus(int axis) const {
  const Levels& levels = levels_[axis];
  return (levels.upper() - levels.lower() - length(axis)) / levels.spacing();
}

std::optional<std::string> FileExtent::shift_flags(int axis) const {
  const double step = levels_[axis].spacing(), extra = surplus(axis);
  if (extra < -most_scatter || !is_multiple(extra, 1) || length(axis) < 1.5 * step)
    return std::nullopt;
  if (!alignment_.nodes && !is_multiple(extra, 2)) return "--sampling nodes " + centring_flag();
  const bool is_centred =
      std::abs(centring_shift()[axis] - alignment_.shift[axis]) < 0.5 * most_mean_offset * step;
  if (is_centred) return std::nullopt;
  return centring_flag();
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
  const bool needs_origin =
      origin_flag(setup_, shift) != origin_flag(setup_, {}) || alignment_.shift != Vector3{};
  return fmt::format("--scale {:.6g}{}", alignment_.scale * factor(axis),
                     needs_origin ? " " + centring_flag(factor(axis)) : "");
}

std::string FileExtent::scale_advice(int axis) const {
  // One factor must serve every axis, or the advice for the next would take it back.
  for (int other = 0; other < setup_.domain.dimensions; ++other) {
    const auto cells = static_cast<double>(levels_[other].values.size());
    if (cells > 1 && cells * std::abs(factor(axis) / factor(other) - 1) > 1 + most_scatter) {
      return "its domain has another shape than the case's; give a case with the file's domain";
    }
  }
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

std::optional<std::string> FileExtent::why_faces(int axis) const {
  const Levels& levels = levels_[axis];
  const double step = levels.spacing(), slack = most_scatter * step;
  if (alignment_.nodes || surplus(axis) > 2 + most_scatter || !is_multiple(surplus(axis), 1) ||
      surplus(axis) < -most_scatter ||
      (std::abs(levels.values.front() - setup_.domain.lower[axis]) >= slack &&
       std::abs(levels.values.back() - setup_.domain.upper[axis]) >= slack)) {
    return std::nullopt;
  }
  // With both ends of the domain there is a row too many for its cells, however they are shifted.
  const bool may_be_cells = is_multiple(surplus(axis), 2);
  return fmt::format(
      "{} runs from {:.6g} to {:.6g}: these are faces of cells, not centres. For values at "
      "these points give --sampling nodes{}",
      alignment_.file_letter(axis), shown(axis, levels.values.front()),
      shown(axis, levels.values.back()),
      may_be_cells ? "; for cells labelled by a face, " + centring_flag() : "");
}

std::string FileExtent::why_not_cells(int axis) const {
  if (const auto faces = why_faces(axis)) return *faces;
  if (setup_.domain.stretch[axis] != 0) {
    return fmt::format(
        "{}; the case's grid is stretched, and these are not its cells. Give a case with the "
        "file's domain{}",
        comparison(axis), setup_.domain.dimensions == 1 ? ", or --sampling points" : "");
  }
  const Levels& levels = levels_[axis];
  const double extra = surplus(axis), slack = most_scatter * levels.spacing();
  const std::optional<std::string> shift = shift_flags(axis);
  // Ghost cells come in equal numbers on both sides.
  const bool only_shifted = extra > -most_scatter && is_multiple(extra, 2) &&
                            length(axis) > 1.5 * levels.spacing() &&
                            (extra <= most_ghost_cells || factor(axis) < least_telling_factor);
  const bool includes_ends = std::abs(extra - 1) < most_scatter;
  if (shift && (only_shifted || includes_ends)) {
    return fmt::format("{}; if {}, give {}", comparison(axis),
                       only_shifted || alignment_.nodes ? "the domain is only shifted"
                                                        : "its points include the domain's ends",
                       *shift);
  }
  if (only_shifted || std::abs(factor(axis) - 1) < printed_factor) {
    return fmt::format("its positions along {} have too few digits to tell the cells; write more",
                       alignment_.file_letter(axis));
  }
  const bool one_end_fits = std::abs(levels.lower() - setup_.domain.lower[axis]) < slack ||
                            std::abs(levels.upper() - setup_.domain.upper[axis]) < slack;
  const char* const other_cause = extra > 0      ? ""
                                  : one_end_fits ? "rows or mesh blocks are missing, or "
                                                 : "it holds a part of the domain, or ";
  return fmt::format("{}; {}{}{}", lengths_differ(axis), other_cause, scale_advice(axis),
                     shift ? "; if it is only longer, give " + *shift : "");
}

std::string FileExtent::why_not_covered() const {
  const std::vector<double>& values = levels_[0].values;
  double widest = 0;
  for (std::size_t i = 1; i < values.size(); ++i)
    widest = std::max(widest, values[i] - values[i - 1]);
  const bool covers_if_centred = values.back() - values.front() + 2 * widest >= length(0);
  if (std::abs(factor(0) - 1) < 0.1 && covers_if_centred) {
    return fmt::format("{}; if the domain is only shifted, give {}", comparison(0),
                       centring_flag());
  }
  return fmt::format("{}; {}", lengths_differ(0), scale_advice(0));
}

}  // namespace mhdbench
