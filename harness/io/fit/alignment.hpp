#pragma once

#include "cases/model/case.hpp"

namespace mhdbench {

/// When the rows are taken for a list of points, which need not lie on any grid.
enum class PointList { never, if_uneven, always };

/// Where a file's coordinates lie in the case's.
struct Alignment {
  int axis = 0;               ///< As in Interpretation.
  Vector3 shift = {0, 0, 0};  ///< The file's coordinates less the case's.
  bool nodes = false;         ///< The rows are points anywhere on an even grid, ends included.
  /// An axis of the case may have one cell. From a stranger that is more likely the wrong file.
  bool one_cell_axes = false;
  PointList list = PointList::never;
  double scale = 1;  ///< What the file's coordinates have been divided by.

  /// The file's name for an axis of the case.
  [[nodiscard]] char file_letter(int case_axis) const { return axis_names[(case_axis + axis) % 3]; }
};

/// The shift that `--origin` stands for: for each axis, where the file has the jump of a tube
/// along it, or else the lower end of the domain. Throws InputError for a wrong count.
[[nodiscard]] Vector3 shift_of_origin(const Case& setup, const std::vector<double>& origin);

/// The reverse, such as "--origin -0.5,0", with enough digits for cells of that `width`, if it is
/// given.
[[nodiscard]] std::string origin_flag(const Case& setup, const Vector3& shift,
                                      std::optional<double> width = {});

/// A number as a user would type it, without the noise of a file's rounding.
[[nodiscard]] double tidied(double value, double scale);

}  // namespace mhdbench
