#include "solvers/methods/ppml/tracing.hpp"

#include "solvers/engine/state_field.hpp"
#include "solvers/mesh/tiles.hpp"
#include "solvers/methods/ppml/next_rows.hpp"
#include "solvers/physics/passes.hpp"
#include "solvers/reconstruct/tracing.hpp"

namespace mhdbench {
namespace {

using Gases = Primitive<Batch>;

/// Batches that go through the passes together.
constexpr Index stretch = 6;

/// A row's stored face values along one axis, named with that axis as x.
struct AxisRows {
  AxisRows() = default;
  AxisRows(const PpmlContext& context, int axis, Index j, Index k, double dt)
      : lower(facing(axis, context.face_values.rows(axis, j, k).lower.primitive())),
        upper(facing(axis, context.face_values.rows(axis, j, k).upper.primitive())),
        dt_per_width(dt * context.block.inverse_widths(axis)[0]) {}

  /// What this axis takes from the cell in one step (eqs. 32, 33), for `w` that faces it.
  [[nodiscard]] MHDBENCH_INLINE Gases loss(const Gases& w, const Batch& volume, Index i,
                                           const Gas& gas) const {
    return Advection(w, volume, dt_per_width, gas).of(load(upper, i) - load(lower, i));
  }

  [[nodiscard]] MHDBENCH_INLINE FaceValues<Gases> rises(Index i) const {
    return {load(lower, i), load(upper, i)};
  }

  Primitive<double*> lower = {}, upper = {};
  double dt_per_width = 0;
};

/// Past a wall that the field crosses, all of v is reversed. Along the wall's normal that is a
/// mirror image, but along the wall it is the flow run backward in time. So that both sides of the
/// wall still change alike, a ghost's loss along the wall is taken with the other sign.
class WallGhosts {
 public:
  WallGhosts(const PpmlContext& context, int axis, Index j, Index k) : axis_(axis), row_{0, j, k} {
    const Block& block = context.block;
    constexpr Index far = Index{1} << 40;
    const auto is_wall = [&](int side) {
      return context.threaded[axis][side] && block.at_grid_end(axis, side);
    };
    has_wall_ = is_wall(0) || is_wall(1);
    inside_ = {is_wall(0) ? 0 : -far, is_wall(1) ? block.cells(axis) : far};
  }

  [[nodiscard]] MHDBENCH_INLINE Gases oriented(const Gases& loss, Index i) const {
    if (!has_wall_) [[likely]]
      return loss;
    const Mask<Batch> inside =
        axis_ == 0 ? inside_.lanes_from(i) : Mask<Batch>(inside_.holds(row_[axis_]));
    return select(inside, Batch(1), Batch(-1)) * loss;
  }

 private:
  int axis_;
  Index3 row_;
  bool has_wall_ = false;
  Span inside_;
};

Span owned_part(const Block& block, Index j, Index k) {
  return block.interior().holds({0, j, k}) ? row_of(block.interior()) : Span{};
}

/// The first pass of `evolve_face_values`, within each cell (eqs. 1, 7 and 8). All axes' losses are
/// taken before any of the cell's face values changes.
[[gnu::flatten]] Index trace_points(const PpmlContext& context, const Field& state, double dt,
                                    Index j, Index k) {
  const Block& block = context.block;
  const Gas gas = context.gas;
  const int dimensions = block.dimensions();
  const CellReader cells(state, context.staggered_axes, j, k);
  std::array<AxisRows, 3> rows;
  for (int axis = 0; axis < dimensions; ++axis) rows[axis] = {context, axis, j, k, dt};
  const Span owned = owned_part(block, j, k);
  ReadAhead ahead = next_row(context, dimensions);
  const Index3 next_cells = {block.row_begin(), j + 1, k};
  if (dimensions > 1) state.expect(ahead, next_cells, context.staggered_axes);
  expect_face_values(context, next_cells, ahead);
  Index fallbacks = 0;

  // The cells of a stretch, and what each axis takes from them. An idle axis takes nothing.
  constexpr Index length = stretch * batch_size;
  alignas(Batch) std::array<double, length * variable_count * 4> memory;
  if (dimensions < 3) memory = {};
  for (Index first = block.row_begin(); first <= block.cells(0); first += length) {
    const Index end = std::min(first + length, block.cells(0) + 1);
    const auto kept = [&](int part, int axis) {
      const Rows all = {memory.data(), length};
      return facing(axis, all.from_variable(part * variable_count).primitive());
    };
    for (Index i = first; i < end; i += batch_size) {
      store(kept(3, 0), i - first, to_primitive(cells.at(i), gas));
    }
    for (int axis = 0; axis < dimensions; ++axis) {
      const Primitive<double*> means = kept(3, axis), losses = kept(axis, axis);
      for (Index i = first; i < end; i += batch_size) {
        Gases w = load(means, i - first);
        store(losses, i - first, rows[axis].loss(w, 1.0 / w.rho, i, gas));
      }
    }
    for (int axis = 0; axis < dimensions; ++axis) {
      const Primitive<double*> means = kept(3, axis);
      const Primitive<double*> next = kept((axis + 1) % 3, axis), last = kept((axis + 2) % 3, axis);
      const AxisRows& faces = rows[axis];
      const WallGhosts walls(context, axis, j, k);
      const auto find_waves = [&](Index i, Eigensystem<Batch>& system) {
        system = {load(means, i - first), gas};
      };
      const auto trace = [&](Index i, const Eigensystem<Batch>& system) {
        FaceValues<Gases> rises =
            trace_approaching_waves<Traced::point>(system, faces.rises(i), faces.dt_per_width);
        store(faces.lower, i, rises.lower);
        store(faces.upper, i, rises.upper);
      };
      const auto add_mean = [&](Index i, const Eigensystem<Batch>& /*system*/) {
        Gases w = load(means, i - first);
        Gases start = w - walls.oriented(load(next, i - first) + load(last, i - first), i);
        const auto put = [&](const Primitive<double*>& target) {
          Gases face_value = start + load(target, i);
          if (context.fallback) fallbacks += keep_physical(face_value, w, owned, i);
          store(target, i, face_value);
        };
        put(faces.lower);
        put(faces.upper);
      };
      in_passes<Eigensystem<Batch>, stretch>(first, end, &ahead, find_waves, trace, add_mean);
    }
  }
  return fallbacks;
}

/// The second pass: the state on a row's lower faces, from the Riemann problem linearised at the
/// mean. The state of an HLL-type solver would not do, since it leaves out the slow waves.
[[gnu::flatten]] Index join_face_values(const PpmlContext& context, const Field& state, int axis,
                                        Index j, Index k, ReadAhead& ahead) {
  const Block& block = context.block;
  const Gas gas = context.gas;
  // Along x the first lane of `left_rows` is the padding of the variable before, in the same row.
  const Index3 below = moved({0, j, k}, axis, -1);
  const Primitive<double*> left_rows = facing(
      axis,
      context.face_values.rows(axis, below[1], below[2]).upper.from_cell(below[0]).primitive());
  const Primitive<double*> right_rows =
      facing(axis, context.face_values.rows(axis, j, k).lower.primitive());
  const double* const normal_field = state.rows(j, k)[field_slot + axis];
  const Span owned = owned_part(block, j, k);
  Index fallbacks = 0;
  const auto mean_at = [&](Index i) {
    Gases mean = Batch(0.5) * (load(left_rows, i) + load(right_rows, i));
    mean.bx = load(normal_field, i);
    return mean;
  };
  const auto find_waves = [&](Index i, Eigensystem<Batch>& system) { system = {mean_at(i), gas}; };
  const auto join = [&](Index i, const Eigensystem<Batch>& system) {
    Waves<Batch> speeds = system.speeds();
    Batch resting = resting_speed(speeds);
    const auto upwind = [&](const Batch& amplitude, const Batch& speed) {
      return select(abs(speed) < resting, Batch(0), copysign(Batch(0.5), speed) * amplitude);
    };
    Gases jump = load(right_rows, i) - load(left_rows, i);
    Gases change = system.combine(map_waves(upwind, system.project(jump), speeds));
    Gases mean = mean_at(i), face = mean - change;
    if (context.fallback) fallbacks += keep_physical(face, mean, owned, i);
    store(left_rows, i, face);
    store(right_rows, i, face);
  };
  in_passes<Eigensystem<Batch>, stretch>(block.row_begin(), block.cells(0) + 1, &ahead, find_waves,
                                         join);
  return fallbacks;
}

}  // namespace

[[gnu::flatten]] void trace_means(const PpmlContext& context, double dt, bool all_waves,
                                  const CellRow& row) {
  const Gas gas = context.gas;
  const int dimensions = context.block.dimensions();
  // By turns from the row's own axis: 1 is the axis that it calls y, 2 the one it calls z.
  std::array<AxisRows, 3> rows;
  for (int axis = 0; axis < dimensions; ++axis) {
    rows[(axis + 3 - row.axis) % 3] = {context, axis, row.j, row.k, dt};
  }
  const WallGhosts walls(context, row.axis, row.j, row.k);
  const Primitive<const double*> cells = facing(row.axis, row.cells(0).primitive());
  const Primitive<double*> lower = facing(row.axis, row.lower.primitive());
  const Primitive<double*> upper = facing(row.axis, row.upper.primitive());
  const auto find_start = [&](Index i, Gases& start) {
    Gases w = load(cells, i);
    const Batch volume = 1.0 / w.rho;
    Gases sum = w;
#pragma GCC unroll 2
    for (int turn = 1; turn < 3; ++turn) {
      if (rows[turn].dt_per_width == 0) continue;
      Gases loss = from_facing(turn, rows[turn].loss(facing(turn, w), volume, i, gas));
      sum = sum - Batch(0.5) * walls.oriented(loss, i);
    }
    start = sum;
  };
  const auto trace = [&](Index i, const Gases& start) {
    FaceValues<Gases> rises =
        trace_mean(load(cells, i), rows[0].rises(i), rows[0].dt_per_width, gas, all_waves);
    store(lower, i, start + rises.lower);
    store(upper, i, start + rises.upper);
  };
  in_passes<Gases, stretch>(row.span.begin, row.span.end, row.ahead, find_start, trace);
}

Index evolve_face_values(const PpmlContext& context, const Field& old_state, const Field& new_state,
                         double dt) {
  const Block& block = context.block;
  Index fallbacks = sum_over_rows(block, block.widened(block.interior(), 1), [&](Index j, Index k) {
    return trace_points(context, old_state, dt, j, k);
  });
  for (int axis = 0; axis < block.dimensions(); ++axis) {
    Box faces = block.interior();
    ++faces.end[axis];
    fallbacks += sum_over_rows(block, faces, [&](Index j, Index k) {
      ReadAhead ahead = next_row(context, 1);
      expect_faces(context, new_state, axis, j, k, ahead);
      return join_face_values(context, new_state, axis, j, k, ahead);
    });
  }
  return fallbacks;
}

}  // namespace mhdbench
