#pragma once

#include <functional>
#include <vector>

#include "solvers/mesh/ghosts.hpp"

namespace mhdbench {

/// For each axis, whether its ghosts are wanted.
using GhostAxes = std::array<bool, 3>;
inline constexpr GhostAxes all_ghosts = {true, true, true};

/// A pass over the tiles of a block that writes a field, and the fill of that field's ghosts.
///
/// Where the communicator asks for it, the two overlap. The tiles beside the neighbours along z
/// come first, and their halo travels while those beside the neighbours along y are computed.
/// Theirs travels while the core is. A halo along x is sent last, since rows are best left whole.
class TiledPass {
 public:
  /// `cut` gives the tiles of a region of whole rows. The block and the filler outlive the pass.
  TiledPass(const Block& block, GhostFiller& filler, const GhostAxes& axes, bool may_overlap,
            const std::function<std::vector<Box>(const Box& region)>& cut);

  [[nodiscard]] const std::vector<Box>& tiles() const { return tiles_; }

  /// Calls `work(tile, thread)` with the number of each tile, on the block's threads.
  void run(Field& written, const std::function<void(Index, int)>& work);

  /// Completes the ghosts after `run`, or fills them anew if the field `has_changed` since.
  /// With `row_ends_filled`, the pass has called `GhostFiller::fill_row_ends` for every row.
  void fill_ghosts(Field& written, bool has_changed = false, bool row_ends_filled = false);

 private:
  /// The tiles up to `end`, after which the halo along `axis` can go. The core has none.
  struct Phase {
    Index end;
    int axis;
  };

  const Block& block_;
  GhostFiller& filler_;
  GhostAxes axes_;
  GhostAxes sent_by_run_ = {};
  std::vector<Box> tiles_;
  std::vector<Phase> phases_;
};

}  // namespace mhdbench
