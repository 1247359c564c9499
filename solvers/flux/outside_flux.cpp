#include "solvers/flux/outside_flux.hpp"

#include <limits>

#include "solvers/physics/equations.hpp"

namespace mhdbench {
namespace {

/// `count` faces of a row, from `first` on.
FaceRow part_of(const FaceRow& row, Index first, Index count) {
  const auto from = [first](auto* values) { return values == nullptr ? values : values + first; };
  return {map_variables(from, row.left), map_variables(from, row.right),
          map_variables(from, row.flux), count,
          from(row.signal_speed),        from(row.contact_vx),
          from(row.contact_vy),          from(row.contact_vz)};
}

/// NaN or infinity in any variable shows in the sum. So may an overflow, and so a row that fails
/// this test is looked at face by face.
template <VariableSet Set>
MHDBENCH_INLINE Batch sum_of(const Set& set) {
  const auto& [a, b, c, d, e, f, g, h] = set;
  return ((a + b) + (c + d)) + ((e + f) + (g + h));
}

MHDBENCH_INLINE Mask<Batch> is_finite_sum(const Batch& sum) {
  return abs(sum) < Batch(std::numeric_limits<double>::infinity());
}

template <VariableSet Set>
bool is_finite_face(const Set& set) {
  const auto& [a, b, c, d, e, f, g, h] = map_variables([](double x) { return 0 * x; }, set);
  return a + b + c + d + e + f + g + h == 0;
}

template <class Test>
MHDBENCH_INLINE bool holds_for_all(Index count, const Test& test) {
  Mask<Batch> holds(true);
  Index i = 0;
  for (; i + batch_size <= count; i += batch_size) holds = holds && test(i);
  if (i < count) holds = holds && (test(i) || !first_lanes(count - i));
  return all(holds);
}

[[gnu::flatten]] bool has_only_sound_states(const FaceRow& row) {
  const auto is_sound = [count = row.count](const Primitive<const double*> side) {
    return holds_for_all(count, [&](Index i) {
      const Primitive<Batch> w = load(side, i);
      return is_physical(w) && is_finite_sum(sum_of(w));
    });
  };
  return is_sound(row.left) && is_sound(row.right);
}

[[gnu::flatten]] bool has_only_finite_fluxes(const FaceRow& row) {
  return holds_for_all(
      row.count, [fluxes = row.flux](Index i) { return is_finite_sum(sum_of(load(fluxes, i))); });
}

bool has_sound_states(const FaceRow& row, Index i) {
  const State left = load<double>(row.left, i), right = load<double>(row.right, i);
  return is_physical(left) && is_physical(right) && is_finite_face(left) && is_finite_face(right);
}

struct GuardedFlux {
  OutsideFlux flux;
  bool isothermal;

  void operator()(const FaceRow& row) const {
    for (Index first = 0; first < row.count; first += most_outside_faces) {
      solve_part(part_of(row, first, std::min(most_outside_faces, row.count - first)));
    }
  }

  void solve_part(FaceRow row) const {
    std::array<double, most_outside_faces> mean_bx;
    if (!flux.own_bx && row.left.bx != row.right.bx) {
      for (Index i = 0; i < row.count; i += batch_size) {
        store(mean_bx.data(), i, 0.5 * (load(row.left.bx, i) + load(row.right.bx, i)));
      }
      row.left.bx = row.right.bx = mean_bx.data();
    }
    mark_unset(row.flux, row.count);
    if (has_only_sound_states(row)) return solve_sound(row);
    for (Index i = 0; i < row.count; ++i) {
      if (has_sound_states(row, i)) solve_sound(part_of(row, i, 1));
    }
  }

  [[gnu::flatten]] void mark_unset(const Conserved<double*> fluxes, Index count) const {
    const Batch unset = std::numeric_limits<double>::quiet_NaN(), zero = 0;
    const Conserved<Batch> marks = {unset, unset, unset, unset, isothermal ? zero : unset,
                                    zero,  unset, unset};
    for (Index i = 0; i < count; i += batch_size) store(fluxes, i, marks);
  }

  void solve_sound(const FaceRow& row) const {
    flux.solve(row);
    if (isothermal) std::fill_n(row.flux.energy, row.count, 0.0);
    // A single face may lie anywhere in its row, and so has no whole vector behind it.
    if (row.count > 1 && has_only_finite_fluxes(row)) return;
    for (Index i = 0; i < row.count; ++i) {
      if (!is_finite_face(load<double>(row.flux, i))) flux.refuse(row, i);
    }
  }
};

/// Vectors at any address. xsimd transposes only from version 13, so these are the compiler's.
using TwoDoubles [[gnu::vector_size(16), gnu::aligned(8), gnu::may_alias]] = double;
using FourDoubles [[gnu::vector_size(32), gnu::aligned(8), gnu::may_alias]] = double;

/// Reads four doubles at each of `from`, as a row of a matrix, and writes its columns to `to`.
MHDBENCH_INLINE void transpose_four(const std::array<const double*, 4>& from,
                                    const std::array<double*, 4>& to) {
  const auto two_columns = [&](int column) {
    // Loading halves spares the slow shuffles across them.
    const auto halves = [column](const double* low, const double* high) {
      return __builtin_shufflevector(*reinterpret_cast<const TwoDoubles*>(low + column),
                                     *reinterpret_cast<const TwoDoubles*>(high + column), 0, 1, 2,
                                     3);
    };
    const FourDoubles even = halves(from[0], from[2]), odd = halves(from[1], from[3]);
    *reinterpret_cast<FourDoubles*>(to[column]) = __builtin_shufflevector(even, odd, 0, 4, 2, 6);
    *reinterpret_cast<FourDoubles*>(to[column + 1]) =
        __builtin_shufflevector(even, odd, 1, 5, 3, 7);
  };
  two_columns(0);
  two_columns(2);
}

}  // namespace

[[gnu::flatten]] void gather_faces(const Primitive<const double*>& rows, Index first,
                                   std::span<State> faces) {
  const auto [rho, vx, vy, vz, p, bx, by, bz] = rows;
  const Index end = first + std::ssize(faces);
  State* w = faces.data();
  Index i = first;
  for (; i + 4 <= end; i += 4, w += 4) {
    transpose_four({rho + i, vx + i, vy + i, vz + i}, {&w[0].rho, &w[1].rho, &w[2].rho, &w[3].rho});
    transpose_four({p + i, bx + i, by + i, bz + i}, {&w[0].p, &w[1].p, &w[2].p, &w[3].p});
  }
  for (; i < end; ++i, ++w) *w = load<double>(rows, i);
}

[[gnu::flatten]] void scatter_faces(std::span<const Conserved<double>> faces,
                                    const Conserved<double*>& rows, Index first) {
  const auto [mass, mx, my, mz, energy, bx, by, bz] = rows;
  const Index end = first + std::ssize(faces);
  const Conserved<double>* f = faces.data();
  Index i = first;
  for (; i + 4 <= end; i += 4, f += 4) {
    transpose_four({&f[0].mass, &f[1].mass, &f[2].mass, &f[3].mass},
                   {mass + i, mx + i, my + i, mz + i});
    transpose_four({&f[0].energy, &f[1].energy, &f[2].energy, &f[3].energy},
                   {energy + i, bx + i, by + i, bz + i});
  }
  for (; i < end; ++i, ++f) store(rows, i, *f);
}

RowFlux guarded_flux(OutsideFlux flux, const Gas& gas) {
  return GuardedFlux{std::move(flux), gas.is_isothermal()};
}

}  // namespace mhdbench
