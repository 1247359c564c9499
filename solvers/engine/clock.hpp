#pragma once

#include "solvers/state/grid.hpp"

namespace mhdbench {

/// Where a run stands. With the method's stored fields, this is all that a restart needs.
struct Clock {
  double time = 0;
  Index steps = 0;
  Index fallbacks = 0;  ///< Over all blocks.
  double last_dt = 0;
  double signal_rate = 0;  ///< `Method::signal_rate` after the last step.
};

}  // namespace mhdbench
