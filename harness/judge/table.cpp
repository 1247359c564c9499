#include "harness/judge/judge.hpp"
#include "solvers/state/part.hpp"

namespace mhdbench {

/// A cause comes before what it would also spoil.
const std::vector<CheckInfo>& checks() {
  // clang-format off
  static const std::vector<CheckInfo> table = {
      MHDBENCH_ROW(CheckInfo, run_check),
      MHDBENCH_ROW(CheckInfo, reference_check),
      MHDBENCH_ROW(CheckInfo, positivity_check),
      MHDBENCH_ROW(CheckInfo, evolution_check),
      MHDBENCH_ROW(CheckInfo, size_check),
      MHDBENCH_ROW(CheckInfo, limit_check),
      MHDBENCH_ROW(CheckInfo, order_check),
      MHDBENCH_ROW(CheckInfo, conservation_check),
      MHDBENCH_ROW(CheckInfo, div_b_check),
      MHDBENCH_ROW(CheckInfo, expansion_shock_check),
      MHDBENCH_ROW(CheckInfo, overshoot_check),
      MHDBENCH_ROW(CheckInfo, symmetry_check),
  };
  // clang-format on
  return table;
}

}  // namespace mhdbench
