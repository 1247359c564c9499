#pragma once

#include <stdexcept>
#include <string>

#include "solvers/state/grid.hpp"
#include "solvers/state/variables.hpp"

namespace mhdbench {

/// A run that cannot go on. `what()` is the cause, such as "negative pressure".
struct RunFailure : std::runtime_error {
  using std::runtime_error::runtime_error;

  Index step = 0;  ///< The step that failed, counted from 1.
  double time = 0;
  Index3 cell = {};  ///< Global index.
  State state = {};  ///< What the cell would have become.
};

}  // namespace mhdbench
