#include "solvers/mesh/tiled_pass.hpp"

#include <algorithm>

#include "solvers/mesh/tiles.hpp"

namespace mhdbench {
namespace {

constexpr int no_halo = -1;

/// The shell along y is the work that hides the halo along z, and so is thicker than it need be.
Index shell_thickness(const Block& block, int axis) {
  return axis == 2 ? block.ghosts(axis) : std::max(block.ghosts(axis), block.cells(axis) / 4);
}

}  // namespace

TiledPass::TiledPass(const Block& block, GhostFiller& filler, const GhostAxes& axes,
                     bool may_overlap, const std::function<std::vector<Box>(const Box&)>& cut)
    : block_(block), filler_(filler), axes_(axes) {
  const auto add = [&](const Box& region) {
    if (region.count() > 0) std::ranges::copy(cut(region), std::back_inserter(tiles_));
  };
  Box core = block.interior();
  for (const int axis : {2, 1}) {
    if (!may_overlap || !axes[axis] || !block.is_cut(axis) || !block.communicator()->overlaps()) {
      continue;
    }
    Box lower = core, upper = core;
    const Index thickness = shell_thickness(block, axis);
    lower.end[axis] = core.begin[axis] = thickness;
    upper.begin[axis] = core.end[axis] = std::max(thickness, block.cells(axis) - thickness);
    add(lower);
    add(upper);
    phases_.push_back({std::ssize(tiles_), axis});
    sent_by_run_[axis] = true;
  }
  add(core);
  phases_.push_back({std::ssize(tiles_), no_halo});
}

void TiledPass::run(Field& written, const std::function<void(Index, int)>& work) {
  Phase before = {0, no_halo};
  for (const Phase& phase : phases_) {
    const bool is_travelling = before.axis != no_halo;
    if (is_travelling) filler_.start_exchange(written, before.axis);
    try {
      in_parallel(block_, phase.end - before.end, [&](Index item, int thread) {
        work(before.end + item, thread);
        if (is_travelling && thread == 0) block_.communicator()->poll();
      });
    } catch (...) {
      // No message may arrive in a buffer that is gone.
      if (is_travelling) filler_.finish_exchange(written, before.axis);
      throw;
    }
    if (is_travelling) filler_.finish_exchange(written, before.axis);
    before = phase;
  }
}

void TiledPass::fill_ghosts(Field& written, bool has_changed, bool row_ends_filled) {
  for (const int axis : {2, 1, 0}) {
    if (!axes_[axis] || !block_.is_cut(axis) || (sent_by_run_[axis] && !has_changed)) continue;
    filler_.start_exchange(written, axis);
    filler_.finish_exchange(written, axis);
  }
  for (int axis = 0; axis < block_.dimensions(); ++axis) {
    if (!axes_[axis]) continue;
    axis == 0 && row_ends_filled && !has_changed ? filler_.finish_row_ends(written)
                                                 : filler_.fill_boundaries(written, axis);
  }
}

}  // namespace mhdbench
