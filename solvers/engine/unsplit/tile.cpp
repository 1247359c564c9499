#include "solvers/engine/unsplit/tile.hpp"

#include <algorithm>
#include <optional>

#include "solvers/engine/probe.hpp"
#include "solvers/engine/state_field.hpp"
#include "solvers/engine/unsplit/constrained_transport.hpp"
#include "solvers/engine/unsplit/drained_cells.hpp"
#include "solvers/engine/unsplit/faces.hpp"
#include "solvers/engine/unsplit/fallback.hpp"
#include "solvers/engine/unsplit/first_order.hpp"
#include "solvers/engine/unsplit/scalars.hpp"
#include "solvers/engine/unsplit/update.hpp"
#include "solvers/engine/unsplit/upwind_edges.hpp"

namespace mhdbench {
namespace {

bool holds_row(const Box& box, const Index3& row) {
  return box.holds(1, row[1]) && box.holds(2, row[2]);
}

/// Fills a row of `cells` with what the reconstruction reads, and `emf` with -v x B if asked.
template <bool conserved, bool with_emf>
[[gnu::flatten]] void convert_cells(const CellReader cells, const Gas gas, const Span span,
                                    const Rows target, const Rows emf) {
  for (Index i = span.begin; i < span.end; i += batch_size) {
    if constexpr (conserved) store(target.conserved(), i, cells.at(i));
    if constexpr (conserved && !with_emf) continue;
    const Primitive<Batch> w = to_primitive(cells.at(i), gas);
    if constexpr (!conserved) store(target.primitive(), i, w);
    if constexpr (with_emf) {
      store(emf[0], i, w.vz * w.by - w.vy * w.bz);
      store(emf[1], i, w.vx * w.bz - w.vz * w.bx);
      store(emf[2], i, w.vy * w.bx - w.vx * w.by);
    }
  }
}

/// The box with more cells below and above along one axis.
Box stretched(Box box, int axis, Index below, Index above) {
  box.begin[axis] -= below;
  box.end[axis] += above;
  return box;
}

/// What a tile needs of each kind of thing, by axis. A face or an edge goes with the cell above it.
struct TileNeeds {
  TileNeeds(const Block& block, const Box& tile, const StencilRadii& radii) : owned(tile) {
    owned.begin[0] = std::max<Index>(tile.begin[0], 0);
    owned.end[0] = std::min(tile.end[0], block.cells(0));
    read = block.widened(owned, radii.halo);
    for (int axis = 0; axis < 3; ++axis) {
      const auto faces_within = [&](Index across) {
        const Index more = radii.along - across;
        return stretched(block.widened(owned, across), axis, more, more + 1);
      };
      faces[axis] = faces_within(radii.across);
      fluxes[axis] = faces_within(radii.fluxes_across);
      reconstructed[axis] = stretched(faces[axis], axis, 1, 0);
      own_faces[axis] = stretched(owned, axis, 0, 1);
      own_edges[axis] = edges[axis] = owned;
      for (const int across : {(axis + 1) % 3, (axis + 2) % 3}) {
        own_edges[axis] = stretched(own_edges[axis], across, 0, 1);
        edges[axis] = stretched(edges[axis], across, radii.filters, radii.filters + 1);
      }
    }
  }

  Box owned;  ///< The tile without ghosts and padding.
  Box read;
  std::array<Box, 3> reconstructed, faces, fluxes, edges;
  std::array<Box, 3> own_faces, own_edges;  ///< Those of the owned cells.
};

class TileStage {
 public:
  TileStage(const Discretisation& method, const Stage& stage, const Fallback* fallback,
            const Box& tile, Workspace& work, StageResult& result)
      : method_(method),
        block_(method.block),
        stage_(stage),
        fallback_(fallback),
        work_(work),
        result_(result),
        tile_(tile),
        radii_(method, stage.reconstruction.radius),
        needs_(block_, tile, radii_) {
    work.start_at(row_of(needs_.read).aligned(block_).begin);
  }

  void run() {
    // Each kind of work trails the one before it by as many rows and planes as it reads ahead.
    const auto behind = [dimensions = block_.dimensions()](const Index3& row, Index by) {
      return Index3{0, row[1] - (dimensions > 1 ? by : 0), row[2] - (dimensions > 2 ? by : 0)};
    };
    const Index lag = radii_.faces + radii_.emfs + radii_.filters + 1;
    const Box sweep = {needs_.read.begin, block_.widened(needs_.owned, lag).end};
    const int dimensions = block_.dimensions();
    const int kernels = stage_.reconstruction.expects ? 2 * dimensions : dimensions;
    ReadAhead ahead(tile_.size(0), kernels * tile_.size(0));
    for (Index k = sweep.begin[2]; k < sweep.end[2]; ++k) {
      if (work_.communicator != nullptr) work_.communicator->poll();
      for (Index j = sweep.begin[1]; j < sweep.end[1]; ++j) {
        if (holds_row(needs_.read, {0, j, k})) read_cells({0, j, k});
        const Index3 row = behind({0, j, k}, radii_.faces);
        const Index3 edge_row = behind(row, radii_.emfs);
        const Index3 updated_row = behind({0, j, k}, lag);
        expect_rows(ahead, {0, j, k}, updated_row);
        for (int axis = 0; axis < dimensions; ++axis) {
          if (holds_row(needs_.reconstructed[axis], row)) reconstruct(axis, row, ahead);
          if (holds_row(needs_.faces[axis], row)) solve_faces(axis, row, ahead);
          ahead.reach(axis + 1, dimensions);
        }
        for (int axis = 3 - edge_axes(); axis < 3; ++axis) solve_emfs(axis, edge_row);
        if (method_.filtered) filter(behind(edge_row, radii_.filters));
        if (holds_row(needs_.owned, updated_row)) update(updated_row);
      }
    }
  }

 private:
  /// Edges that carry a field: along z in 2D, along all three axes in 3D.
  [[nodiscard]] int edge_axes() const {
    return method_.layout.staggered_axes == 2 ? 1 : method_.layout.staggered_axes;
  }

  /// The lower faces of the row whose fallbacks this tile counts.
  [[nodiscard]] Span counted(const Index3& row) const {
    return holds_row(needs_.owned, row) ? row_of(needs_.owned) : Span{};
  }

  void expect_rows(ReadAhead& ahead, const Index3& read, const Index3& updated) const {
    constexpr Index rows_ahead = 2;
    ahead.clear();
    if (block_.dimensions() == 1) return;
    const auto later = [&](const Index3& row, const Box& rows) -> std::optional<Index3> {
      Index3 first = {tile_.begin[0], row[1] + rows_ahead, row[2]};
      if (first[1] >= rows.end[1]) first = {first[0], first[1] - rows.size(1), first[2] + 1};
      return holds_row(rows, first) ? std::optional(first) : std::nullopt;
    };
    const int staggered = method_.layout.averaged_axes();
    if (const auto first = later(read, needs_.read)) {
      stage_.in.expect(ahead, *first, staggered);
      if (stage_.reconstruction.expects) stage_.reconstruction.expects(ahead, *first);
    }
    if (const auto first = later(updated, needs_.owned)) {
      stage_.out.expect(ahead, *first, staggered);
      if (&stage_.base != &stage_.in) stage_.base.expect(ahead, *first, staggered);
    }
  }

  void read_cells(const Index3& row) const {
    static constexpr std::array converters = {
        std::array{convert_cells<false, false>, convert_cells<false, true>},
        std::array{convert_cells<true, false>, convert_cells<true, true>}};
    const Span span = row_of(needs_.read).aligned(block_);
    const Rows cells = rows_at(work_.cells, row);
    converters[stage_.reconstruction.conserved][method_.emf.reads.cells](
        {stage_.in, method_.layout.averaged_axes(), row[1], row[2]}, method_.gas, span, cells,
        cells.from_variable(work_.spare_slot));
    for (int scalar = variable_count; scalar < method_.layout.scalars_end(); ++scalar) {
      find_concentration(rows_at(stage_.in, row), scalar, span, cells);
    }
    if (const int psi = method_.layout.psi_slot(); method_.layout.has_psi) {
      std::copy_n(rows_at(stage_.in, row)[psi] + span.begin, span.size(), cells[psi] + span.begin);
    }
  }

  void reconstruct(int axis, const Index3& row, ReadAhead& ahead) const {
    const Reconstruction& reconstruction = stage_.reconstruction;
    if (!reconstruction.face_values) return;
    CellRow cells = {.lower = rows_at(work_.lower_values, row),
                     .upper = rows_at(work_.upper_values[axis], row),
                     .span = row_of(needs_.reconstructed[axis]).aligned(block_),
                     .needed = row_of(needs_.reconstructed[axis]),
                     .axis = axis,
                     .j = row[1],
                     .k = row[2],
                     .ahead = &ahead};
    for (int offset = -reconstruction.radius; offset <= reconstruction.radius; ++offset) {
      cells.stencil[most_radius + offset] = rows_at(work_.cells, moved(row, axis, offset));
    }
    reconstruction.face_values(cells);
    for (int further = variable_count; further < method_.layout.transported(); ++further) {
      reconstruction.of_variable(cells, further);
    }
    if (reconstruction.may_overshoot && method_.fallback) {
      for (const Rows& values : {cells.lower, cells.upper}) guard(values, cells);
      if (reconstruction.conserved) {
        result_.fallbacks += replace_runaway_faces(method_, stage_, cells, counted(row));
      }
    }
  }

  /// Gives an unphysical face value its cell's value.
  void guard(const Rows& values, const CellRow& cells) const {
    const Span& needed = cells.needed;
    const Primitive<double*> rows = values.primitive();
    for (Index first = cells.span.begin; first < cells.span.end; first += batch_size) {
      const Mask<Batch> sound = is_physical(load(rows, first));
      if (all(sound) || !any(!sound && needed.lanes_from(first))) [[likely]]
        continue;
      for (Index i = first; i < first + batch_size; ++i) {
        if (!needed.holds(i) || is_physical(load<double>(rows, i))) continue;
        const Index3 cell = {i, cells.j, cells.k};
        store(rows, i,
              to_primitive(cell_at(stage_.in, method_.layout.averaged_axes(), cell), method_.gas));
        if (needs_.owned.holds(cell)) ++result_.fallbacks;
      }
    }
  }

  void solve_faces(int axis, const Index3& row, ReadAhead& ahead) const {
    const Span span = row_of(needs_.faces[axis]);
    FaceProblems problems(method_, stage_, work_, axis, row, span);
    if (method_.has_upwind_emf()) problems.weigh();
    if (!holds_row(needs_.fluxes[axis], row)) return;
    result_.fallbacks += problems.find_fluxes(counted(row), ahead);
    if (fallback_ != nullptr && !method_.filtered) {
      fallback_->replace_fluxes(stage_, work_, axis, row, row_of(needs_.fluxes[axis]));
    }
    if (method_.probe != nullptr) problems.show(*method_.probe);
    if (method_.emf.reads.flow) {
      find_flow_directions(work_, axis, row, span.aligned(block_), stage_.fastest_speed);
    }
  }

  void solve_emfs(int axis, const Index3& row) const {
    if (method_.has_upwind_emf()) {
      for (const int toward : {(axis + 1) % 3, (axis + 2) % 3}) {
        const Box faces = stretched(needs_.edges[axis], toward, 1, 0);
        if (!holds_row(faces, row)) continue;
        reconstruct_to_edges(work_, block_, stage_.reconstruction, axis, toward, row,
                             row_of(faces));
      }
    }
    if (!holds_row(needs_.edges[axis], row)) return;
    const Span span = row_of(needs_.edges[axis]).aligned(block_);
    method_.has_upwind_emf() ? find_upwind_emfs(work_, axis, row, span)
                             : find_emfs(work_, method_.emf, axis, row, span);
    if (!method_.filtered) finish_emfs(axis, row);
  }

  void filter(const Index3& row) const {
    for (int axis = 0; axis < block_.dimensions(); ++axis) {
      if (!holds_row(needs_.own_faces[axis], row)) continue;
      const Span span = row_of(needs_.own_faces[axis]);
      filter_fluxes(method_, stage_, work_, axis, row, span.aligned(block_));
      close_walls(method_, work_, axis, row, span);
      if (method_.fallback) {
        result_.fallbacks += stop_draining(method_, stage_, work_, axis, row, span, counted(row));
      }
      if (fallback_ != nullptr) fallback_->replace_fluxes(stage_, work_, axis, row, span);
    }
    for (int axis = 3 - edge_axes(); axis < 3; ++axis) {
      if (!holds_row(needs_.own_edges[axis], row)) continue;
      filter_emfs(stage_, work_, axis, row, row_of(needs_.own_edges[axis]).aligned(block_));
      finish_emfs(axis, row);
    }
  }

  void finish_emfs(int axis, const Index3& row) const {
    const Span span = row_of(needs_.own_edges[axis]);
    // Any other EMF is made of the fluxes that the fallback has replaced.
    if (fallback_ != nullptr && (method_.filtered || method_.has_upwind_emf())) {
      fallback_->replace_emfs(stage_, work_, axis, row, span);
    }
    ground_walls(work_, block_, axis, row, span);
    if (method_.probe == nullptr) return;
    constexpr std::array<std::string_view, 3> names = {"ex", "ey", "ez"};
    const Index3 first = moved(row, 0, span.begin);
    const double* const values = rows_at(work_.emf, first)[axis];
    method_.probe->record({Phase::emf,
                           axis,
                           "",
                           names[axis],
                           block_.to_global(first),
                           {values, values + span.size()}});
  }

  void update(const Index3& row) const {
    update_row(method_, stage_, fallback_, work_, tile_, row, result_.scan);
    if (method_.fallback && stage_.reconstruction.face_values) {
      find_drained_cells(block_, stage_, row, row_of(needs_.owned), result_.drained);
    }
    if (stage_.row_ends != nullptr) stage_.row_ends->fill_row_ends(stage_.out, row[1], row[2]);
    if (stage_.observer) stage_.observer(work_, row, row_of(tile_));
    if (method_.probe == nullptr) return;
    probe_cells(*method_.probe, block_, moved(row, 0, needs_.owned.begin[0]), needs_.owned.size(0),
                rows_at(stage_.out, row));
  }

  const Discretisation& method_;
  const Block& block_;
  const Stage& stage_;
  const Fallback* fallback_;
  const Workspace& work_;
  StageResult& result_;
  const Box& tile_;
  StencilRadii radii_;
  TileNeeds needs_;
};

}  // namespace

void advance_tile(const Discretisation& method, const Stage& stage, const Fallback* fallback,
                  const Box& tile, Workspace& work, StageResult& result) {
  // A tile past the last face holds only ghosts.
  if (tile.begin[0] > method.block.cells(0)) return;
  TileStage(method, stage, fallback, tile, work, result).run();
}

}  // namespace mhdbench
