#include "solvers/engine/unsplit/constrained_transport.hpp"

#include <algorithm>

#include "solvers/engine/unsplit/stage_sum.hpp"

namespace mhdbench {
namespace {

/// The rows of one variable on both sides of a face or an edge.
struct RowPair {
  const double *below, *above;

  [[nodiscard]] MHDBENCH_INLINE Batch sum(Index i) const { return load(below, i) + load(above, i); }
  [[nodiscard]] MHDBENCH_INLINE Batch rise(Index i) const {
    return load(above, i) - load(below, i);
  }
};

MHDBENCH_INLINE RowPair pair_along(int axis, const RowRing& ring, int variable,
                                   const Index3& above) {
  return {rows_at(ring, moved(above, axis, -1))[variable], rows_at(ring, above)[variable]};
}

/// A row of edges and the faces that meet there. With (a, b, axis) right-handed, the electric field
/// is +F_b[B_a] on b faces and -F_a[B_b] on a faces.
struct EdgeRow {
  EdgeRow(const Workspace& work, int along, const Index3& first)
      : axis(along),
        a((axis + 1) % 3),
        b((axis + 2) % 3),
        row(first),
        a_faces(pair_along(b, work.fluxes[a], field_slot + b, row)),
        b_faces(pair_along(a, work.fluxes[b], field_slot + a, row)),
        a_sides(pair_along(b, work.fluxes[a], Workspace::upwind_slot, row)),
        b_sides(pair_along(a, work.fluxes[b], Workspace::upwind_slot, row)),
        target(rows_at(work.electric, row)[axis]) {}

  [[nodiscard]] MHDBENCH_INLINE Batch face_sum(Index i) const {
    return b_faces.sum(i) - a_faces.sum(i);
  }

  template <class Formula>
  [[gnu::flatten]] void fill(const Span span, const Formula formula) const {
    double* const field = target;
    for (Index i = span.begin; i < span.end; i += batch_size) store(field, i, formula(i));
  }

  int axis, a, b;
  Index3 row;
  RowPair a_faces, b_faces, a_sides, b_sides;
  double* target;
};

/// Each face's value is carried to the edge with the gradient in its upwind cell (Gardiner and
/// Stone, section 3.2.2): the mean of both cells' gradients, plus `side` times half their
/// difference.
void upwind_by_half_cells(const Workspace& work, const EdgeRow& edges, const Span& span) {
  const int centred = Workspace::electric_slot + edges.axis;
  const RowPair lower = pair_along(edges.a, work.cells, centred, moved(edges.row, edges.b, -1));
  const RowPair upper = pair_along(edges.a, work.cells, centred, edges.row);
  edges.fill(span, [e = edges, lower, upper](Index i) {
    const RowPair left = {lower.below, upper.below};
    const RowPair right = {lower.above, upper.above};
    const Batch central = 0.5 * e.face_sum(i) - 0.25 * (lower.sum(i) + upper.sum(i));
    const Batch along_a = load(e.a_sides.below, i) * (lower.rise(i) - e.b_faces.rise(i)) +
                          load(e.a_sides.above, i) * (upper.rise(i) - e.b_faces.rise(i));
    const Batch along_b = load(e.b_sides.below, i) * (left.rise(i) + e.a_faces.rise(i)) +
                          load(e.b_sides.above, i) * (right.rise(i) + e.a_faces.rise(i));
    return central + 0.125 * (along_a + along_b);
  });
}

void upwind_by_whole_cells(const Workspace& work, const EdgeRow& edges, const Span& span) {
  // Twice the upwind change of flux across the cells before the edge, less that of the cells after.
  const auto bend = [&](int normal, int across, const RowPair& faces, const RowPair& sides) {
    const auto next = [&](Index by) {
      return pair_along(across, work.fluxes[normal], field_slot + across,
                        moved(edges.row, normal, by));
    };
    return [faces, sides, before = next(-1), after = next(1)](Index i) {
      const auto upwind = [&](const RowPair& at, const double* side) {
        return at.sum(i) - load(side, i) * at.rise(i);
      };
      return (upwind(faces, sides.below) - upwind(before, sides.below)) +
             (upwind(faces, sides.above) - upwind(after, sides.above));
    };
  };
  edges.fill(span, [edges, along_a = bend(edges.a, edges.b, edges.a_faces, edges.b_sides),
                    along_b = bend(edges.b, edges.a, edges.b_faces, edges.a_sides)](Index i) {
    return 0.25 * edges.face_sum(i) + 0.0625 * (along_b(i) - along_a(i));
  });
}

}  // namespace

void find_upwind_sides(const Workspace& work, int axis, const Index3& row, const Span& span,
                       double fastest_speed) {
  // The side changes smoothly, over this share of the fastest speed: a jump at zero would let the
  // sign of round-off decide.
  constexpr double slow_flow = 1.0 / 512;
  const double scale = 2 / (slow_flow * fastest_speed);
  const RowPair density = pair_along(axis, work.cells, density_slot, row);
  const Rows fluxes = rows_at(work.fluxes[axis], row);
  const double* const mass_flux = fluxes[density_slot];
  double* const side = fluxes[Workspace::upwind_slot];
  for (Index i = span.begin, end = span.end; i < end; i += batch_size) {
    store(side, i, min(max(scale * load(mass_flux, i) / density.sum(i), Batch(-1)), Batch(1)));
  }
}

void find_edge_fields(const Workspace& work, EdgeRule rule, int axis, const Index3& row,
                      const Span& span) {
  const EdgeRow edges(work, axis, row);
  switch (rule) {
    case EdgeRule::mean:
      return edges.fill(span, [edges](Index i) { return 0.25 * edges.face_sum(i); });
    case EdgeRule::upwind:
      return upwind_by_half_cells(work, edges, span);
    case EdgeRule::upwind_whole_cell:
      return upwind_by_whole_cells(work, edges, span);
  }
}

void ground_walls(const Workspace& work, const Block& block, int axis, const Index3& row,
                  const Span& span) {
  for (const int normal : {(axis + 1) % 3, (axis + 2) % 3}) {
    for (const int side : {0, 1}) {
      if (!block.has_boundary(normal, side, Boundary::reflecting)) continue;
      double* const field = rows_at(work.electric, row)[axis];
      const Index wall = side * block.cells(normal);
      if (normal == 0 && span.holds(wall)) field[wall] = 0;
      if (normal != 0 && row[normal] == wall) std::fill(field + span.begin, field + span.end, 0.0);
    }
  }
}

void advance_faces(const Workspace& work, const Block& block, const Stage& stage, int axis,
                   const Index3& row, const Span& span, double* target) {
  const auto derivative = [&](int along, int component) {
    const RowPair edges = pair_along(along, work.electric, component, moved(row, along, 1));
    return Derivative(block, along, row, edges.below, edges.above);
  };
  const int a = (axis + 1) % 3;
  const int b = (axis + 2) % 3;
  const auto advance = [&](auto rate) {
    sum_stage(stage, field_slot + axis, row, span, target, rate);
  };
  if (block.dimensions() == 3) {
    advance([rising = derivative(a, b), falling = derivative(b, a)](Index i) {
      return rising.at(i) - falling.at(i);
    });
  } else {
    const double sign = axis == 0 ? 1 : -1;
    advance([sign, only = derivative(1 - axis, 2)](Index i) { return sign * only.at(i); });
  }
}

}  // namespace mhdbench
