#pragma once

#include <functional>

#include "harness/gate/changes.hpp"
#include "harness/verify/sweep.hpp"

// Limiters and shocks can amplify round-off to several per cent of an error, so another compiler
// flag may move a result that far. The gate measures this for each series that has moved.
namespace mhdbench::gate {

struct RealChanges {
  std::vector<Change> changes;
  std::size_t noisy_series = 0;  ///< Those that moved, but no more than their round-off does.
};

/// `find_changes`, less what round-off explains. A series that has moved is run again from initial
/// data that differ in their last digits, and is allowed a multiple of what that does to it.
[[nodiscard]] RealChanges find_real_changes(const Results& before, const Results& after,
                                            const Plan& plan, Tolerances tolerances,
                                            const SweepOptions& options);

}  // namespace mhdbench::gate
