#include "solvers/methods/ppml/constraints.hpp"

#include "solvers/engine/state_field.hpp"
#include "solvers/mesh/tiles.hpp"
#include "solvers/methods/ppml/next_rows.hpp"
#include "solvers/methods/ppml/wave_limiter.hpp"
#include "solvers/physics/equations.hpp"
#include "solvers/reconstruct/ppm.hpp"

namespace mhdbench {
namespace {

/// The constraints on one row of cells, each as a pass of its own.
class ConstrainedRow {
 public:
  ConstrainedRow(const PpmlContext& context, const Field& state, Index j, Index k)
      : context_(context),
        state_(state),
        row_({0, j, k}),
        span_(row_of(context.block.interior()).aligned(context.block)) {}

  /// Turns the face states into rises, with procedure 1.
  [[gnu::flatten]] void take_rises(FaceStateSource source, Rider rider) const {
    const int dimensions = context_.block.dimensions();
    ReadAhead ahead = next_row(context_, dimensions);
    const Index3 next = {span_.begin, row_[1] + 1, row_[2]};
    if (dimensions > 1) state_.expect(ahead, moved(next, 1, 2), context_.staggered_axes);
    for (const int by : {-2, -1, 1, 2}) {
      if (dimensions > 2) state_.expect(ahead, moved(next, 2, by), context_.staggered_axes);
    }
    expect_face_values(context_, next, ahead);
    Neighbours means;
    for (Index first = span_.begin; first < span_.end; first += Neighbours::length) {
      const Span part = {first, std::min(first + Neighbours::length, span_.end)};
      for (int axis = 0; axis < dimensions; ++axis) {
        const Line line = gather(axis, part, means);
        const FaceValues<Primitive<double*>> rows = face_state_rows(axis, axis);
        source == FaceStateSource::evolved ? subtract_means(line, part, rows)
                                           : interpolate(line, part, rows);
        if (rider == Rider::off) continue;
        limit_waves(line, part, rows, context_.gas, rider == Rider::jointly, ahead);
      }
    }
  }

  /// Eq. 47: scales all face values of a cell alike, so that none passes the extremes of the means
  /// within two cells.
  void keep_within_neighbours() const {
    const Block& block = context_.block;
    const Box around = block.widened({row_, {1, row_[1] + 1, row_[2] + 1}}, 2);
    for (Index i = span_.begin; i < span_.end; i += batch_size) {
      Cells highest = means_at(moved(row_, 0, 1))(i);
      Cells lowest = highest;
      for_each_cell(around, [&](const Index3& offset) {
        if (offset != row_) widen(lowest, highest, means_at(offset)(i));
      });
      Cells top = load(face_state_rows(0, 0).lower, i);
      Cells bottom = top;
      for_each_face([&](const Primitive<double*>& rows) { widen(bottom, top, load(rows, i)); });
      const auto share = [](const Batch& room, const Batch& rise) {
        return select(abs(rise) > abs(room), abs(room / rise), Batch(1));
      };
      const Cells w = means_at(row_)(i);
      const Cells phi = map_variables([](const Batch& a, const Batch& b) { return min(a, b); },
                                      map_variables(share, highest - w, top),
                                      map_variables(share, lowest - w, bottom));
      for_each_face([&](const Primitive<double*>& rows) {
        store(rows, i, map_variables(std::multiplies(), phi, load(rows, i)));
      });
    }
  }

  /// Eqs. 5 and 6.
  void clip(int axis) const {
    const FaceValues<Rows> rows = context_.face_values.rows(axis, row_[1], row_[2]);
    for (int v = 0; v < variable_count; ++v) {
      for (Index i = span_.begin; i < span_.end; i += batch_size) {
        const auto face_values =
            monotone_parabola<Batch>({load(rows.lower[v], i), load(rows.upper[v], i)});
        store(rows.lower[v], i, face_values.lower);
        store(rows.upper[v], i, face_values.upper);
      }
    }
  }

  /// Section 9's fallback. A line with the MC limiter stays between positive means.
  [[nodiscard, gnu::flatten]] Index fall_back_to_lines(int axis) const {
    const Means means = means_at(row_);
    const FaceValues<Primitive<double*>> rows = face_state_rows(axis, 0);
    const Span owned = row_of(context_.block.interior());
    Index fallbacks = 0;
    for (Index i = span_.begin; i < span_.end; i += batch_size) {
      const Cells w = means(i);
      const Mask<Batch> unsound =
          !(is_physical(w + load(rows.lower, i)) && is_physical(w + load(rows.upper, i))) &&
          owned.lanes_from(i);
      if (!any(unsound)) [[likely]]
        continue;
      const Cells rise = map_variables(
          [](const Batch& below, const Batch& above) { return mc_half_slope(below, above); },
          w - means_at(moved(row_, axis, -1))(i), means_at(moved(row_, axis, 1))(i) - w);
      store(rows.lower, i, select(unsound, Batch(-1) * rise, load(rows.lower, i)));
      store(rows.upper, i, select(unsound, rise, load(rows.upper, i)));
      fallbacks += owned.count_from(i, unsound);
    }
    return fallbacks;
  }

  /// A face state takes the normal field that is stored on the face.
  void take_face_field(int axis) const {
    const FaceValues<Primitive<double*>> rows = face_state_rows(axis, axis);
    const double* const lower = state_.rows(row_[1], row_[2])[field_slot + axis];
    const double* const upper = lower + (context_.staggered_axes > 0 ? state_.stride(axis) : 0);
    for (Index i = span_.begin; i < span_.end; i += batch_size) {
      const Batch rise = 0.5 * (load(upper, i) - load(lower, i));
      store(rows.lower.bx, i, -rise);
      store(rows.upper.bx, i, rise);
    }
  }

 private:
  using Cells = Primitive<Batch>;
  using Line = LineOfMeans;

  struct Means {
    CellReader cells;
    Index shift;
    Gas gas;

    MHDBENCH_INLINE Cells operator()(Index i) const {
      return to_primitive(cells.at(i + shift), gas);
    }
  };

  [[nodiscard]] Means means_at(const Index3& first) const {
    return {{state_, context_.staggered_axes, first[1], first[2]}, first[0], context_.gas};
  }

  /// The face values along `axis`, named with `normal` as x.
  [[nodiscard]] FaceValues<Primitive<double*>> face_state_rows(int axis, int normal) const {
    const FaceValues<Rows> rows = context_.face_values.rows(axis, row_[1], row_[2]);
    return {facing(normal, rows.lower.primitive()), facing(normal, rows.upper.primitive())};
  }

  template <class Visit>
  void for_each_face(Visit visit) const {
    for (int axis = 0; axis < context_.block.dimensions(); ++axis) {
      visit(face_state_rows(axis, 0).lower);
      visit(face_state_rows(axis, 0).upper);
    }
  }

  static void widen(Cells& low, Cells& high, const Cells& value) {
    low = map_variables([](const Batch& a, const Batch& b) { return min(a, b); }, low, value);
    high = map_variables([](const Batch& a, const Batch& b) { return max(a, b); }, high, value);
  }

  /// The primitive means of a part of the row, with its neighbours along x, and of four rows beside
  /// it.
  struct Neighbours {
    static constexpr Index length = wave_limiter_cells, pitch = length + row_alignment;
    alignas(Batch) std::array<double, pitch * variable_count * 5> values;
  };

  /// The row's own means are found for axis 0, and kept for the others.
  Line gather(int axis, const Span& part, Neighbours& means) const {
    constexpr Index margin = row_alignment / 2;
    const auto rows = [&](int offset) {
      const Rows all = {means.values.data() + margin, Neighbours::pitch};
      return all.from_variable((2 + offset) * variable_count);
    };
    const auto convert = [&](int offset, Index begin, Index end) {
      const Means cells = means_at(moved(row_, axis, offset));
      const Primitive<double*> target = rows(offset).primitive();
      for (Index i = begin; i < end; i += batch_size) store(target, i - part.begin, cells(i));
    };
    Line line;
    for (int offset = -2; offset <= 2; ++offset) {
      if (axis > 0 && offset != 0) convert(offset, part.begin, part.end);
      const ConstRows held = axis == 0 ? rows(0).from_cell(offset) : rows(offset);
      line[2 + offset] = facing(axis, held.primitive());
    }
    if (axis == 0) convert(0, part.begin - margin, part.end + 2);
    return line;
  }

  static void subtract_means(const Line& line, const Span part,
                             const FaceValues<Primitive<double*>>& rows) {
    for (Index i = part.begin; i < part.end; i += batch_size) {
      const Cells w = load(line[2], i - part.begin);
      store(rows.lower, i, load(rows.lower, i) - w);
      store(rows.upper, i, load(rows.upper, i) - w);
    }
  }

  static void interpolate(const Line& line, const Span part,
                          const FaceValues<Primitive<double*>>& rows) {
    for (Index i = part.begin; i < part.end; i += batch_size) {
      const auto mean = [&](int offset) { return load(line[2 + offset], i - part.begin); };
      const Stencil<Cells> q = Stencil<Cells>::of([&](int by) { return mean(by) - mean(0); });
      store(rows.lower, i, Batch(1.0 / 12) * (Batch(7) * q[-1] - (q[1] + q[-2])));
      store(rows.upper, i, Batch(1.0 / 12) * (Batch(7) * q[1] - (q[-1] + q[2])));
    }
  }

  const PpmlContext& context_;
  const Field& state_;
  Index3 row_;
  Span span_;
};

}  // namespace

Index constrain_face_values(const PpmlContext& context, const Constraints& constraints,
                            const Field& state, FaceStateSource source) {
  const Block& block = context.block;
  return sum_over_rows(block, block.interior(), [&](Index j, Index k) {
    const ConstrainedRow row(context, state, j, k);
    row.take_rises(source, constraints.rider);
    for (int axis = 0; axis < block.dimensions(); ++axis) row.take_face_field(axis);
    if (constraints.barth && block.dimensions() > 1) row.keep_within_neighbours();
    Index fallbacks = 0;
    for (int axis = 0; axis < block.dimensions(); ++axis) {
      if (constraints.clip) row.clip(axis);
      if (context.fallback) fallbacks += row.fall_back_to_lines(axis);
      row.take_face_field(axis);
    }
    context.face_values.fill_row_ends(j, k);
    return fallbacks;
  });
}

}  // namespace mhdbench
