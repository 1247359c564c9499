#include "solvers/methods/ctu/predictor.hpp"

#include "solvers/engine/state_field.hpp"
#include "solvers/engine/unsplit/stage_sum.hpp"
#include "solvers/mesh/tiles.hpp"
#include "solvers/reconstruct/minmod.hpp"
#include "solvers/reconstruct/tracing.hpp"

namespace mhdbench {
namespace {

/// The change of the normal field across a row's cells, named with one axis as x. A problem along
/// one axis has none, so the tracing leaves out its terms. They are shared between the tracing and
/// the correction so that a field that is only carried along stays as it is (section 4.1).
class FieldSlopes {
 public:
  FieldSlopes(const Field& state, const Block& block, int staggered_axes, int axis,
              const Index3& row) {
    for (int turn = 0; turn < 3; ++turn) {
      const int along = (axis + turn) % 3;
      const double* const lower = rows_at(state, row)[field_slot + along];
      const Index up = along < staggered_axes ? state.stride(along) : 0;
      slopes_[turn] = Derivative(block, along, row, lower, lower + up);
    }
  }

  [[nodiscard]] MHDBENCH_INLINE Batch of_bx(Index i) const { return slopes_[0].at(i); }
  /// The part of dBx/dx that dBy/dy (turn 1) or dBz/dz (turn 2) makes up for.
  [[nodiscard]] MHDBENCH_INLINE Batch balanced_by(int turn, Index i) const {
    return minmod(of_bx(i), -slopes_[turn].at(i));
  }

 private:
  std::array<Derivative, 3> slopes_;
};

}  // namespace

CtuPredictor::CtuPredictor(const MethodSetup& setup, Reconstruction reconstruction)
    : block_(setup.block),
      gas_(setup.gas),
      staggered_axes_(setup.layout().staggered_axes),
      fallback_(setup.fallback),
      // An HLL-type flux also feels the waves that leave a face, and is of first order without
      // them.
      all_waves_(!setup.scheme.flux.linearised),
      reconstruction_(std::move(reconstruction)),
      cells_(block_, variable_count),
      states_(block_, threaded_walls(setup)) {
  for (int axis = 0; axis < staggered_axes_; ++axis) losses_.emplace_back(block_, variable_count);
}

[[gnu::flatten]] Index CtuPredictor::trace_row(const Field& state, double dt, int axis,
                                               const Index3& row) {
  const Span owned = row_of(block_.interior());
  const FaceValues<Rows> rows = states_.rows(axis, row[1], row[2]);
  CellRow cells = {.lower = rows.lower,
                   .upper = rows.upper,
                   .span = owned.aligned(block_),
                   .needed = owned,
                   .axis = axis};
  for (int by = -reconstruction_.radius; by <= reconstruction_.radius; ++by) {
    cells.stencil[most_radius + by] = rows_at(cells_, moved(row, axis, by));
  }
  reconstruction_.face_values(cells);

  const Primitive<const double*> means = facing(axis, cells.cells(0).primitive());
  const Primitive<double*> lower = facing(axis, rows.lower.primitive());
  const Primitive<double*> upper = facing(axis, rows.upper.primitive());
  const FieldSlopes slopes(state, block_, staggered_axes_, axis, row);
  const double dt_per_width = dt * block_.inverse_widths(axis)[0];
  const Gas gas = gas_;
  Index fallbacks = 0;
  for (Index i = cells.span.begin; i < cells.span.end; i += batch_size) {
    const Primitive<Batch> w = load(means, i);
    const FaceValues<Primitive<Batch>> rises =
        trace_mean(w, {load(lower, i) - w, load(upper, i) - w}, dt_per_width, gas, all_waves_);
    Primitive<Batch> centre = w;
    centre.by += 0.5 * dt * w.vy * slopes.balanced_by(1, i);
    centre.bz += 0.5 * dt * w.vz * slopes.balanced_by(2, i);
    const auto put = [&](const Primitive<double*>& target, Primitive<Batch> face) {
      face.bx = w.bx;  // The face has its own.
      if (fallback_) fallbacks += keep_physical(face, w, owned, i);
      store(target, i, face - w);
    };
    put(lower, centre + rises.lower);
    put(upper, centre + rises.upper);
  }
  return fallbacks;
}

Index CtuPredictor::trace_states(const Field& state, double dt) {
  sum_over_rows(block_, block_.widened(block_.interior(), reconstruction_.radius),
                [&](Index j, Index k) {
                  const CellReader cells(state, staggered_axes_, j, k);
                  const Primitive<double*> target = cells_.rows(j, k).primitive();
                  for (Index i = block_.row_begin(); i < block_.row_end(); i += batch_size) {
                    store(target, i, to_primitive(cells.at(i), gas_));
                  }
                  return Index{0};
                });
  const Index fallbacks = sum_over_rows(block_, block_.interior(), [&](Index j, Index k) {
    Index sum = 0;
    for (int axis = 0; axis < block_.dimensions(); ++axis) {
      sum += trace_row(state, dt, axis, {0, j, k});
    }
    return sum;
  });
  states_.fill_ghosts();
  return fallbacks;
}

void CtuPredictor::keep_losses(const Workspace& work, const Index3& row, const Span& span) {
  for (int axis = 0; axis < staggered_axes_; ++axis) {
    const Rows losses = rows_at(losses_[axis], row);
    const auto difference = [&](const RowRing& ring, int variable, const Index3& below) {
      return Derivative(block_, axis, row, rows_at(ring, below)[variable],
                        rows_at(ring, moved(below, axis, 1))[variable]);
    };
    for (int variable = 0; variable < variable_count; ++variable) {
      const int component = variable - field_slot;
      double* const loss = losses[variable];
      if (staggered_axes_ < 3 || component < 0 || component == axis) {
        const Derivative of_flux = difference(work.fluxes[axis], variable, row);
        for (Index i = span.begin; i < span.end; i += batch_size) store(loss, i, of_flux.at(i));
        continue;
      }
      // The field on faces moves with the EMFs of their edges.
      const int edge = 3 - axis - component;
      const Derivative near = difference(work.emf, edge, row);
      const Derivative far = difference(work.emf, edge, moved(row, component, 1));
      const double half = component == (axis + 1) % 3 ? -0.5 : 0.5;
      for (Index i = span.begin; i < span.end; i += batch_size) {
        store(loss, i, half * (near.at(i) + far.at(i)));
      }
    }
  }
}

/// Section 5.1.
[[gnu::flatten]] void CtuPredictor::correct_row(const Field& start, const Field& half, double dt,
                                                int axis, const Index3& row) {
  const FieldSlopes slopes(start, block_, staggered_axes_, axis, row);
  const CellReader half_cells(half, staggered_axes_, row[1], row[2]);
  const Primitive<const double*> means = facing(axis, ConstRows(rows_at(cells_, row)).primitive());
  const FaceValues<Rows> rows = states_.rows(axis, row[1], row[2]);
  const double* const old_field = rows_at(start, row)[field_slot + axis];
  const double* const new_field = rows_at(half, row)[field_slot + axis];
  const Gas gas = gas_;
  const auto loss_along = [&](int turn, Index i) {
    const int along = (axis + turn) % 3;
    if (along >= staggered_axes_) return Conserved<Batch>{0, 0, 0, 0, 0, 0, 0, 0};
    return load(facing(axis, rows_at(losses_[along], row).conserved()), i);
  };
  const Span span = row_of(block_.interior()).aligned(block_);
  for (Index i = span.begin; i < span.end; i += batch_size) {
    const Primitive<Batch> w = load(means, i);
    const Batch bx_slope = slopes.of_bx(i);
    const Batch by_gain = w.vy * slopes.balanced_by(2, i),
                bz_gain = w.vz * slopes.balanced_by(1, i);
    const Conserved<Batch> source = {
        0, w.bx * bx_slope, w.by * bx_slope, w.bz * bx_slope, w.by * by_gain + w.bz * bz_gain,
        0, by_gain,         bz_gain};
    const Conserved<Batch> change =
        Batch(0.5 * dt) * (source - (loss_along(1, i) + loss_along(2, i)));
    const Primitive<Batch> new_mean = facing(axis, to_primitive(half_cells.at(i), gas));
    const auto correct = [&](const Rows& rises, Index to_face) {
      const Primitive<double*> target = facing(axis, rises.primitive());
      Primitive<Batch> face = w + load(target, i);
      face.bx = load(old_field + to_face, i);
      Conserved<Batch> corrected = to_conserved(face, gas) + change;
      corrected.bx = load(new_field + to_face, i);
      store(target, i, to_primitive(corrected, gas) - new_mean);
    };
    correct(rows.lower, 0);
    correct(rows.upper, start.stride(axis));
  }
}

void CtuPredictor::correct_states(const Field& start, const Field& half, double dt) {
  sum_over_rows(block_, block_.interior(), [&](Index j, Index k) {
    for (int axis = 0; axis < staggered_axes_; ++axis)
      correct_row(start, half, dt, axis, {0, j, k});
    return Index{0};
  });
  states_.fill_ghosts();
}

void CtuPredictor::give_states(const CellRow& row) {
  const FaceValues<Rows> rises = states_.rows(row.axis, row.j, row.k);
  for (int variable = 0; variable < variable_count; ++variable) {
    for (Index i = row.span.begin; i < row.span.end; i += batch_size) {
      const Batch mean = load(row.cells(0)[variable], i);
      store(row.lower[variable], i, mean + load(rises.lower[variable], i));
      store(row.upper[variable], i, mean + load(rises.upper[variable], i));
    }
  }
}

}  // namespace mhdbench
