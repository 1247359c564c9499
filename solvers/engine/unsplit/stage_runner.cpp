#include "solvers/engine/unsplit/stage_runner.hpp"

#include <set>
#include <utility>

#include "solvers/engine/point_values/centred_field.hpp"
#include "solvers/engine/probe.hpp"
#include "solvers/mesh/tiles.hpp"

namespace mhdbench {
namespace {

/// After a fallback, for this many stages no halo is sent early.
constexpr int stages_of_caution = 4;

/// A tile's scratch should fit the second-level cache, and its halo be a small part of it. In 2D
/// only a few rows are kept, whatever the height. The halo of a filtered method costs more than
/// the cache saves.
Index3 largest_tile(const Discretisation& method) {
  constexpr Index unlimited = Index{1} << 20;
  if (method.block.dimensions() < 3) return {320, unlimited, unlimited};
  return {320, method.filtered ? 64 : 32, unlimited};
}

/// Lists the drained cells with the unphysical ones, so that they are marked too. One that has a
/// mark already loses mass to first-order fluxes, and so in earnest.
StageResult with_drained_cells_listed(StageResult result, const Fallback* fallback) {
  if (result.drained.empty()) return result;
  std::set<Index3> cells(result.drained.begin(), result.drained.end());
  for (const UnphysicalCell& cell : result.scan.unphysical) cells.erase(cell.index);
  for (const Index3& cell : cells) {
    if (fallback == nullptr || !fallback->has_marked(cell))
      result.scan.unphysical.push_back({cell});
  }
  return result;
}

TiledPass stage_pass(const Discretisation& method, GhostFiller& filler, bool may_overlap) {
  return {method.block, filler, all_ghosts, may_overlap, [&](const Box& region) {
            return cut_into_tiles(method.block, region, largest_tile(method));
          }};
}

}  // namespace

StageRunner::StageRunner(const Discretisation& method, int radius, GhostFiller& filler)
    : method_(method),
      filler_(filler),
      halo_(StencilRadii(method, radius).halo),
      plain_pass_(stage_pass(method, filler, false)),
      overlapped_pass_(stage_pass(method, filler, !method.layout.centred_field)) {
  for (int thread = 0; thread < working_threads(method.block); ++thread) {
    workspaces_.emplace_back(method, largest_tile(method), radius);
  }
  workspaces_.front().communicator = method.block.communicator();
  if (method.filtered) detector_.emplace(method.block, method.gas);
}

void StageRunner::start(Field& state) {
  if (!method_.layout.centred_field) return;
  start_centred_field(state, method_.layout, method_.block, filler_, *detector_);
}

StageResult StageRunner::run_tiles(const Stage& stage, TiledPass& pass, const Fallback* fallback) {
  const std::vector<Box> tiles =
      fallback == nullptr ? pass.tiles() : fallback->affected_parts(pass.tiles(), halo_);
  std::vector<StageResult> parts(workspaces_.size());
  const auto advance = [&](Index tile, int thread) {
    // On the thread's own stack, since neighbouring parts share a cache line.
    StageResult part = std::move(parts[thread]);
    advance_tile(method_, stage, fallback, tiles[tile], workspaces_[thread], part);
    parts[thread] = std::move(part);
  };
  fallback == nullptr ? pass.run(stage.out, advance)
                      : in_parallel(method_.block, std::ssize(tiles), advance);
  StageResult total;
  for (const StageResult& part : parts) {
    total.scan.merge(part.scan);
    total.drained.insert(total.drained.end(), part.drained.begin(), part.drained.end());
    total.fallbacks += part.fallbacks;
  }
  if (method_.layout.centred_field) total.scan = centre(stage, fallback);
  return with_drained_cells_listed(total, fallback);
}

CellScan StageRunner::centre(const Stage& stage, const Fallback* fallback) {
  const StateLayout& layout = method_.layout;
  filler_.fill(stage.out, {layout.face_slot(), layout.exchange_slot()});
  centre_field(stage.out, layout, method_.block, *detector_,
               [&](int axis, const Index3& row, double* exchanges) {
                 if (fallback != nullptr) fallback->hold_exchanges(stage, axis, row, exchanges);
               });
  return scan_block(stage.out, 0, method_.block, method_.gas, stage.is_last && fallback == nullptr);
}

StageResult StageRunner::run(Stage stage) {
  const Block& block = method_.block;
  if (detector_) {
    detector_->measure(stage.in);
    stage.detector = &*detector_;
  }
  if (method_.probe != nullptr) method_.probe->begin_pass();
  TiledPass& pass = stages_without_overlap_ > 0 ? plain_pass_ : overlapped_pass_;
  stages_without_overlap_ = std::max(stages_without_overlap_ - 1, 0);
  const bool has_whole_rows = pass.tiles().front().end[0] == block.row_end();
  const bool fills_row_ends = has_whole_rows && !method_.layout.centred_field;
  if (fills_row_ends) stage.row_ends = &filler_;
  StageResult result = run_tiles(stage, pass, nullptr);
  stage.row_ends = nullptr;
  while (result.scan.share(block) > 0) {
    if (!method_.fallback) fail_at_first(result.scan.unphysical, block);
    if (!fallback_) fallback_.emplace(method_);
    if (!std::exchange(result.fell_back, true)) fallback_->clear();
    fallback_->mark(result.scan.unphysical);
    result.fallbacks += static_cast<Index>(result.scan.unphysical.size());
    result.scan = run_tiles(stage, plain_pass_, &*fallback_).scan;
    stages_without_overlap_ = stages_of_caution;
  }
  if (method_.layout.centred_field) {
    // Its faces have their ghosts, and no ghost's exchange is read.
    filler_.fill(stage.out, VariableRange{0, method_.layout.transported()});
  } else {
    pass.fill_ghosts(stage.out, result.fell_back, fills_row_ends);
  }
  return result;
}

}  // namespace mhdbench
