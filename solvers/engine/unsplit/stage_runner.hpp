#pragma once

#include <optional>
#include <vector>

#include "solvers/engine/unsplit/fallback.hpp"
#include "solvers/engine/unsplit/tile.hpp"

namespace mhdbench {

/// Runs stages over all tiles of a block, on its threads, with the fallback.
class StageRunner {
 public:
  /// `radius` is the largest of any stage's reconstruction. The method outlives the runner.
  StageRunner(const Discretisation& method, int radius);

  /// Writes the interior of the stage's output. The fallbacks are this block's; the speeds, after
  /// a last stage, those of all blocks. Throws RunFailure on all blocks alike.
  StageResult run(const Stage& stage);

 private:
  StageResult run_tiles(const Stage& stage, const std::vector<Box>& tiles,
                        const Fallback* fallback);

  const Discretisation& method_;
  std::vector<Box> tiles_;
  std::vector<Workspace> workspaces_;
  std::optional<Fallback> fallback_;  ///< Made when first needed: most runs never pay for it.
};

}  // namespace mhdbench
