#include "solvers/engine/unsplit/tile.hpp"

#include <algorithm>

#include "solvers/engine/probe.hpp"
#include "solvers/engine/state_field.hpp"
#include "solvers/engine/unsplit/constrained_transport.hpp"
#include "solvers/engine/unsplit/fallback.hpp"
#include "solvers/engine/unsplit/scalars.hpp"
#include "solvers/engine/unsplit/update.hpp"
#include "solvers/mesh/read_ahead.hpp"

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
        owned_(tile) {
    owned_.begin[0] = std::max<Index>(tile.begin[0], 0);
    owned_.end[0] = std::min(tile.end[0], block_.cells(0));
    read_ = block_.widened(owned_, 1 + method.emf_radius() + stage.reconstruction.radius);
    for (int axis = 0; axis < block_.dimensions(); ++axis) {
      faces_[axis] = block_.widened(owned_, method.staggered_axes > 0 ? 1 : 0);
      faces_[axis].begin[axis] = owned_.begin[axis] - method.emf_radius();
      faces_[axis].end[axis] = owned_.end[axis] + 1 + method.emf_radius();
      reconstructed_[axis] = faces_[axis];
      --reconstructed_[axis].begin[axis];
    }
    for (int axis = 3 - edge_axes(); axis < 3; ++axis) {
      edges_[axis] = {owned_.begin, block_.widened(owned_, 1).end};
      edges_[axis].end[axis] = owned_.end[axis];
    }
    work.start_at(row_of(read_).aligned(block_).begin);
  }

  void run() {
    // Each kind of work trails the one before it by as many rows and planes as it reads ahead.
    const auto behind = [dimensions = block_.dimensions()](const Index3& row, Index by) {
      return Index3{0, row[1] - (dimensions > 1 ? by : 0), row[2] - (dimensions > 2 ? by : 0)};
    };
    ReadAhead ahead(row_of(tile_), /*parts=*/2 * block_.dimensions() + edge_axes());
    for (Index k = read_.begin[2]; k < read_.end[2]; ++k) {
      for (Index j = read_.begin[1]; j < read_.end[1]; ++j) {
        read_cells({0, j, k});
        const Index3 row = behind({0, j, k}, stage_.reconstruction.radius);
        const Index3 edge_row = behind(row, method_.emf_radius());
        const Index3 updated_row = behind(edge_row, 1);
        expect_rows(ahead, {0, j + 1, k}, updated_row);
        for (int axis = 0; axis < block_.dimensions(); ++axis) {
          ahead.fetch_part();
          if (holds_row(reconstructed_[axis], row)) reconstruct(axis, row);
          ahead.fetch_part();
          if (holds_row(faces_[axis], row)) solve_faces(axis, row);
        }
        for (int axis = 3 - edge_axes(); axis < 3; ++axis) {
          ahead.fetch_part();
          if (holds_row(edges_[axis], edge_row)) solve_emfs(axis, edge_row);
        }
        if (holds_row(owned_, updated_row)) update(updated_row);
      }
    }
  }

 private:
  /// FaceValues that carry a field: along z in 2D, along all three axes in 3D.
  [[nodiscard]] int edge_axes() const {
    return method_.staggered_axes == 2 ? 1 : method_.staggered_axes;
  }

  void expect_rows(ReadAhead& ahead, const Index3& next_read, const Index3& updated) const {
    ahead.clear();
    if (block_.dimensions() == 1) return;
    const int staggered = method_.staggered_axes;
    if (holds_row(read_, next_read)) ahead.expect(stage_.in, next_read, staggered);
    if (!holds_row(owned_, updated)) return;
    ahead.expect(stage_.out, updated, staggered);
    if (&stage_.base != &stage_.in) ahead.expect(stage_.base, updated, staggered);
  }

  void read_cells(const Index3& row) const {
    static constexpr std::array converters = {
        std::array{convert_cells<false, false>, convert_cells<false, true>},
        std::array{convert_cells<true, false>, convert_cells<true, true>}};
    const Span span = row_of(read_).aligned(block_);
    const Rows cells = rows_at(work_.cells, row);
    converters[stage_.reconstruction.conserved][method_.emf.reads.cells](
        {stage_.in, method_.staggered_axes, row[1], row[2]}, method_.gas, span, cells,
        cells.from_variable(work_.spare_slot));
    for (int scalar = variable_count; scalar < method_.variables; ++scalar) {
      find_concentration(rows_at(stage_.in, row), scalar, span, cells);
    }
  }

  void reconstruct(int axis, const Index3& row) const {
    const Reconstruction& reconstruction = stage_.reconstruction;
    if (!reconstruction.face_values) return;
    CellRow cells = {.lower = rows_at(work_.lower_values, row),
                     .upper = rows_at(work_.upper_values[axis], row),
                     .span = row_of(reconstructed_[axis]).aligned(block_),
                     .needed = row_of(reconstructed_[axis]),
                     .axis = axis,
                     .j = row[1],
                     .k = row[2]};
    for (int offset = -reconstruction.radius; offset <= reconstruction.radius; ++offset) {
      cells.stencil[most_radius + offset] = rows_at(work_.cells, moved(row, axis, offset));
    }
    reconstruction.face_values(cells);
    for (int scalar = variable_count; scalar < method_.variables; ++scalar) {
      reconstruction.of_variable(cells, scalar);
    }
    if (reconstruction.may_overshoot && method_.fallback) {
      for (const Rows& values : {cells.lower, cells.upper}) guard(values, cells);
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
        store(rows, i, to_primitive(cell_at(stage_.in, method_.staggered_axes, cell), method_.gas));
        if (owned_.holds(cell)) ++result_.fallbacks;
      }
    }
  }

  void solve_faces(int axis, const Index3& row) const {
    const Span span = row_of(faces_[axis]);
    // A few faces more are cheaper than vectors that straddle cache lines.
    const bool aligns = method_.flux_takes_garbage && method_.probe == nullptr;
    const Index3 first = moved(
        row, 0, aligns ? span.begin - (span.begin - block_.row_begin()) % batch_size : span.begin);
    const bool is_constant = !stage_.reconstruction.face_values;
    const ConstRows left =
        rows_at(is_constant ? work_.cells : work_.upper_values[axis], moved(first, axis, -1));
    const ConstRows right = rows_at(is_constant ? work_.cells : work_.lower_values, first);
    const Rows fluxes = rows_at(work_.fluxes[axis], row);
    FaceRow faces = {facing(axis, left.primitive()), facing(axis, right.primitive()),
                     facing(axis, fluxes.from_cell(first[0]).conserved()), span.end - first[0]};
    if (stage_.reconstruction.normal_field == NormalField::stored) {
      faces.left.bx = faces.right.bx = rows_at(stage_.in, first)[field_slot + axis];
    } else if (stage_.reconstruction.normal_field == NormalField::mean) {
      double* const mean = rows_at(work_.spare, first)[1];
      for (Index i = 0; i < faces.count; i += batch_size) {
        store(mean, i, 0.5 * (load(faces.left.bx, i) + load(faces.right.bx, i)));
      }
      faces.left.bx = faces.right.bx = mean;
    }
    if (method_.flux_may_fall_back) faces.fell_back = rows_at(work_.spare, first)[0];
    method_.flux(faces);

    if (faces.fell_back != nullptr && holds_row(owned_, row)) {
      const double* const flags = faces.fell_back - first[0];
      result_.fallbacks += std::count(flags + owned_.begin[0], flags + owned_.end[0], 1.0);
    }
    if (fallback_ != nullptr) fallback_->replace_fluxes(stage_, axis, row, span, fluxes);
    if (method_.probe != nullptr) probe_faces(*method_.probe, block_, axis, first, faces);
    if (method_.emf.reads.flow) {
      find_flow_directions(work_, axis, row, span.aligned(block_), stage_.fastest_speed);
    }
    for (int scalar = variable_count; scalar < method_.variables; ++scalar) {
      find_scalar_flux(left.from_cell(-first[0]), right.from_cell(-first[0]), scalar,
                       span.aligned(block_), fluxes);
    }
  }

  void solve_emfs(int axis, const Index3& row) const {
    const Span span = row_of(edges_[axis]);
    find_emfs(work_, method_.emf, axis, row, span.aligned(block_));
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
    if (method_.probe == nullptr) return;
    probe_cells(*method_.probe, block_, moved(row, 0, owned_.begin[0]), owned_.size(0),
                rows_at(stage_.out, row));
  }

  const Discretisation& method_;
  const Block& block_;
  const Stage& stage_;
  const Fallback* fallback_;
  const Workspace& work_;
  StageResult& result_;
  const Box& tile_;
  Box owned_;  ///< The tile without ghosts and padding.
  Box read_;
  std::array<Box, 3> reconstructed_, faces_, edges_;  ///< What is needed of each, by axis.
};

}  // namespace

void advance_tile(const Discretisation& method, const Stage& stage, const Fallback* fallback,
                  const Box& tile, Workspace& work, StageResult& result) {
  // A tile past the last face holds only ghosts.
  if (tile.begin[0] > method.block.cells(0)) return;
  TileStage(method, stage, fallback, tile, work, result).run();
}

}  // namespace mhdbench
