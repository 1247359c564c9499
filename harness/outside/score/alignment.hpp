#pragma once

#include "cases/case.hpp"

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

}  // namespace mhdbench
