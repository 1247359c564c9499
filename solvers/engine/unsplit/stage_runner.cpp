#include "solvers/engine/unsplit/stage_runner.hpp"

#include "solvers/engine/probe.hpp"
#include "solvers/mesh/tiles.hpp"

namespace mhdbench {
namespace {

/// A tile's scratch should fit the second-level cache, and its halo be a small part of it. In 2D
/// only a few rows are kept, whatever the height.
Index3 largest_tile(const Block& block) {
  constexpr Index unlimited = Index{1} << 20;
  return {320, block.dimensions() == 3 ? 32 : unlimited, unlimited};
}

}  // namespace

StageRunner::StageRunner(const Discretisation& method, int radius)
    : method_(method),
      tiles_(
          cut_into_tiles(method.block, largest_tile(method.block), working_threads(method.block))) {
  for (int thread = 0; thread < working_threads(method.block); ++thread) {
    workspaces_.emplace_back(method, largest_tile(method.block), radius);
  }
}

StageResult StageRunner::run_tiles(const Stage& stage, const std::vector<Box>& tiles,
                                   const Fallback* fallback) {
  std::vector<StageResult> parts(workspaces_.size());
  in_parallel(method_.block, static_cast<Index>(tiles.size()), [&](Index tile, int thread) {
    // On the thread's own stack, since neighbouring parts share a cache line.
    StageResult part = std::move(parts[thread]);
    advance_tile(method_, stage, fallback, tiles[tile], workspaces_[thread], part);
    parts[thread] = std::move(part);
  });
  StageResult total;
  for (const StageResult& part : parts) {
    total.scan.merge(part.scan);
    total.fallbacks += part.fallbacks;
  }
  return total;
}

StageResult StageRunner::run(const Stage& stage) {
  const Block& block = method_.block;
  if (method_.probe != nullptr) method_.probe->begin_pass();
  StageResult result = run_tiles(stage, tiles_, nullptr);
  if (result.scan.share(block) == 0) return result;
  if (!method_.fallback) fail_at_first(result.scan.unphysical, block);

  if (!fallback_) fallback_.emplace(method_);
  fallback_->clear();
  do {
    fallback_->mark(result.scan.unphysical);
    result.fallbacks += static_cast<Index>(result.scan.unphysical.size());
    result.scan = run_tiles(stage, fallback_->affected_tiles(), &*fallback_).scan;
  } while (result.scan.share(block) > 0);
  result.fell_back = true;
  return result;
}

}  // namespace mhdbench
