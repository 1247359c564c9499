#pragma once

#include <algorithm>
#include <span>

#include "harness/io/fit/alignment.hpp"
#include "solvers/state/grid.hpp"

namespace mhdbench {

/// In cell widths. Printing few digits scatters coordinates, but does not move their mean.
inline constexpr double most_scatter = 0.2;
inline constexpr double most_mean_offset = 0.03;

/// The distinct coordinates of a file along one axis, in the case's frame.
struct Levels {
  std::vector<double> values;
  std::size_t first = 0, count = 1;  ///< Those within the domain.

  [[nodiscard]] double spacing() const {
    return (values.back() - values.front()) / static_cast<double>(values.size() - 1);
  }
  [[nodiscard]] double lower() const { return values.front() - 0.5 * spacing(); }
  [[nodiscard]] double upper() const { return values.back() + 0.5 * spacing(); }

  /// The cell of a coordinate; negative or past `count` outside the domain.
  [[nodiscard]] Index cell_of(double position) const {
    return std::ranges::upper_bound(values, position) - values.begin() - 1 -
           static_cast<Index>(first);
  }

  /// Those from `from` to `to`, give or take their rounding.
  [[nodiscard]] std::span<const double> within(double from, double to) const;
};

/// Sorted. Mesh blocks may round one coordinate differently, in single precision.
[[nodiscard]] std::vector<double> distinct_values(std::vector<double> values, double stretch);

[[nodiscard]] bool are_centres(std::span<const double> positions, const Grid& grid, int axis);

struct Spacing {
  enum class Kind { even, with_gaps, uneven };

  Kind kind = Kind::even;
  double narrowest = 0, widest = 0;
  double widest_from = 0;  ///< Where the widest step starts.
};

/// How sorted positions are spaced, each of which is known to within `rounding`.
[[nodiscard]] Spacing spacing_of(std::span<const double> positions, double rounding);

/// A file that is half as long again as the case, or more, which ghost cells do not explain.
struct LongerDomain {
  std::string text;  ///< Both lengths, and the factor.
  double factor = 1;
  /// The shifts that lay its middle on the case's: as it is, and after dividing by the factor.
  Vector3 centring = {}, scaled_centring = {};
  std::string scale_flags;

  /// For where nothing tells which of the two it is.
  [[nodiscard]] std::string advice() const;
};

/// How the box that a file covers compares with a case's domain. It refers to its arguments.
class FileExtent {
 public:
  FileExtent(const std::array<Levels, 3>& levels, const Case& setup, const Alignment& alignment)
      : levels_(levels), setup_(setup), alignment_(alignment) {}

  [[nodiscard]] std::optional<LongerDomain> longer() const;

  /// Why evenly spaced positions are not the cells of the domain, with the flag that may help.
  [[nodiscard]] std::string why_not_cells(int axis) const;

  /// Why a list of points does not cover the domain.
  [[nodiscard]] std::string why_not_covered() const;

 private:
  [[nodiscard]] double length(int axis) const;
  [[nodiscard]] double shown(int axis, double value) const;
  /// The ends of the file's cells, or of its points.
  [[nodiscard]] std::array<double, 2> ends(int axis) const;
  [[nodiscard]] double factor(int axis) const;
  [[nodiscard]] Vector3 centring_shift(double divisor = 1) const;
  [[nodiscard]] std::string centring_flag(double divisor = 1) const;
  /// By how many cells the file is longer than the domain.
  [[nodiscard]] double surplus(int axis) const;
  /// The flags that lay the file's grid on the domain without scaling it; none if no new ones do.
  [[nodiscard]] std::optional<std::string> shift_flags(int axis) const;
  [[nodiscard]] std::optional<std::string> why_faces(int axis) const;
  [[nodiscard]] std::string comparison(int axis) const;
  [[nodiscard]] std::string lengths_differ(int axis) const;
  [[nodiscard]] std::string scale_flags(int axis) const;
  [[nodiscard]] std::string scale_advice(int axis) const;

  const std::array<Levels, 3>& levels_;
  const Case& setup_;
  const Alignment& alignment_;
};

}  // namespace mhdbench
