#include "solvers/engine/unsplit/update.hpp"

#include <algorithm>

#include "solvers/engine/state_field.hpp"
#include "solvers/engine/unsplit/constrained_transport.hpp"
#include "solvers/engine/unsplit/fallback.hpp"
#include "solvers/engine/unsplit/stage_sum.hpp"
#include "solvers/sources/sources.hpp"

namespace mhdbench {
namespace {

using UpperFaces = std::array<const double*, 3>;

template <int Dimensions>
class RowUpdate {
 public:
  RowUpdate(const Discretisation& method, const Stage& stage, const Workspace& work,
            const Box& tile, const Index3& row)
      : method_(method),
        block_(method.block),
        stage_(stage),
        work_(work),
        tile_(tile),
        row_(row),
        span_(row_of(tile)),
        out_(rows_at(stage.out, row)) {
    for (int axis = 0; axis < Dimensions; ++axis) {
      lower_fluxes_[axis] = rows_at(work.fluxes[axis], row);
      upper_fluxes_[axis] = rows_at(work.fluxes[axis], moved(row, axis, 1));
    }
  }

  void run(const Fallback* fallback, CellScan& scan) const {
    const int staggered = method_.layout.staggered_axes;
    for (int variable = 0; variable < variable_count; ++variable) {
      if (method_.layout.is_on_faces(variable)) continue;
      if (variable == energy_slot && method_.gas.is_isothermal()) continue;
      sum_stage(stage_, variable, row_, span_, out_[variable], divergence(variable));
    }
    if (method_.layout.transported() > variable_count) advance_further_variables();
    if (stage_.sources != nullptr) add_work_of_gravity();
    UpperFaces upper = {out_[field_slot], out_[field_slot + 1], out_[field_slot + 2]};
    for (int axis = 0; axis < staggered; ++axis) {
      upper[axis] = axis == 0 ? advance_x_faces() : advance_faces_across(axis);
      if (method_.corrects_energy) correct_energy(axis, upper[axis]);
    }
    if (fallback != nullptr) fallback->add_missing_energy(stage_, work_, row_, span_);
    // A centred field needs the new faces of other tiles, so its cells are scanned later.
    if (method_.layout.centred_field) return;
    stage_.is_last ? scan_row<true>(upper, scan) : scan_row<false>(upper, scan);
  }

 private:
  [[nodiscard]] MHDBENCH_INLINE auto divergence(int variable) const {
    const auto along = [&](int axis) __attribute__((always_inline)) {
      if (axis >= Dimensions) return Derivative();
      return Derivative(block_, axis, row_, lower_fluxes_[axis][variable],
                        upper_fluxes_[axis][variable]);
    };
    return [x = along(0), y = along(1), z = along(2)](Index i) __attribute__((always_inline)) {
      Batch sum = x.at(i);
      if constexpr (Dimensions > 1) sum += y.at(i);
      if constexpr (Dimensions > 2) sum += z.at(i);
      return sum;
    };
  }

  /// Scalars and psi. Kept out of `run`, so that gas without them pays nothing for them.
  [[gnu::noinline]] void advance_further_variables() const {
    for (int variable = variable_count; variable < method_.layout.transported(); ++variable) {
      sum_stage(stage_, variable, row_, span_, out_[variable], divergence(variable));
    }
  }

  [[gnu::noinline]] void add_work_of_gravity() const {
    const Gravity* const gravity = stage_.sources->gravity();
    if (gravity == nullptr || method_.gas.is_isothermal()) return;
    for (int axis = 0; axis < Dimensions; ++axis) {
      gravity->add_work(axis, row_, span_,
                        {lower_fluxes_[axis][density_slot], upper_fluxes_[axis][density_slot]},
                        stage_.dt, out_[energy_slot]);
    }
  }

  /// These two return the row's new upper faces. One that belongs to another tile goes to scratch.
  [[nodiscard]] const double* advance_x_faces() const {
    double* const faces = out_[method_.layout.face_slot()];
    if (span_.end > block_.cells(0)) {
      advance_faces(work_, method_, stage_, 0, row_, span_, faces);
      return faces + 1;
    }
    double* const scratch = work_.spare.at(0, 0)[0];
    advance_faces(work_, method_, stage_, 0, row_, {span_.begin, span_.end + row_alignment},
                  scratch);
    std::copy(scratch + span_.begin, scratch + span_.end, faces + span_.begin);
    return scratch + 1;
  }

  [[nodiscard]] const double* advance_faces_across(int axis) const {
    const int slot = method_.layout.face_slot() + axis;
    if (row_[axis] == tile_.begin[axis]) {
      advance_faces(work_, method_, stage_, axis, row_, span_, out_[slot]);
    }
    const Index3 above = moved(row_, axis, 1);
    const bool is_ours = above[axis] < tile_.end[axis] || above[axis] == block_.cells(axis);
    double* const faces = is_ours ? rows_at(stage_.out, above)[slot] : work_.spare.at(0, 0)[axis];
    advance_faces(work_, method_, stage_, axis, above, span_, faces);
    return faces;
  }

  /// Shen, Zha and Huerta (2012), eq. 16, for one component.
  void correct_energy(int axis, const double* upper_faces) const {
    const int variable = field_slot + axis;
    const auto centred = [&](const Field& field) {
      const double* const lower = rows_at(field, row_)[variable];
      return [lower, upper = lower + field.stride(axis)](Index i) {
        return 0.5 * (load(lower, i) + load(upper, i));
      };
    };
    const auto base = centred(stage_.base);
    const auto in = centred(stage_.in);
    const bool has_sources = stage_.sources != nullptr;
    const auto gain = has_sources ? centred(stage_.sources->rates()) : in;
    const auto loss = divergence(variable);
    const double* const lower_faces = out_[variable];
    double* const energy = out_[energy_slot];
    const double weight = stage_.weight;
    const double dt = stage_.dt;
    for (Index i = span_.begin, end = span_.end; i < end; i += batch_size) {
      Batch by_fluxes = base(i) + (weight * (in(i)-base(i)) - dt * loss(i));
      if (has_sources) by_fluxes += dt * gain(i);
      const Batch by_faces = 0.5 * (load(lower_faces, i) + load(upper_faces, i));
      store(energy, i, load(energy, i) + 0.5 * (square(by_faces) - square(by_fluxes)));
    }
  }

  template <bool with_speeds>
  [[gnu::flatten]] void scan_row(const UpperFaces& upper, CellScan& scan) const {
    const CellReader cells(out_, upper);
    const Gas gas = method_.gas;
    RowScan<Dimensions> row(block_, row_[1], row_[2], scan);
    for (Index i = span_.begin, end = span_.end; i < end; i += batch_size) {
      const Primitive<Batch> w = to_primitive(cells.at(i), gas);
      const Mask<Batch> good = row.check(w, i);
      if constexpr (with_speeds) row.measure(w, gas, i, good);
    }
    if constexpr (with_speeds) row.finish();
    row.list_unphysical(span_, gas, [&](Index i) { return cells.at<double>(i); });
  }

  const Discretisation& method_;
  const Block& block_;
  const Stage& stage_;
  const Workspace& work_;
  const Box& tile_;
  Index3 row_;
  Span span_;
  Rows out_;
  std::array<ConstRows, Dimensions> lower_fluxes_, upper_fluxes_;
};

}  // namespace

void update_row(const Discretisation& method, const Stage& stage, const Fallback* fallback,
                const Workspace& work, const Box& tile, const Index3& row, CellScan& scan) {
  switch (method.block.dimensions()) {
    case 1:
      return RowUpdate<1>(method, stage, work, tile, row).run(fallback, scan);
    case 2:
      return RowUpdate<2>(method, stage, work, tile, row).run(fallback, scan);
    default:
      return RowUpdate<3>(method, stage, work, tile, row).run(fallback, scan);
  }
}

}  // namespace mhdbench
