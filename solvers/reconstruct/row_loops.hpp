#pragma once

#include "solvers/physics/eigensystem.hpp"
#include "solvers/reconstruct/reconstruction.hpp"
#include "solvers/reconstruct/stencil.hpp"

/// Apply a formula from Stencil to FaceValues to a row of cells.
namespace mhdbench {

/// The stencil of `read(offset)`; the far cells stay unset for a formula of reach 1.
template <int reach, class Read>
[[nodiscard]] MHDBENCH_INLINE auto read_stencil(Read read) {
  Stencil<decltype(read(0))> stencil = {{}, read(-1), read(1), {}};
  if constexpr (reach > 1) {
    stencil.far_below = read(-2);
    stencil.far_above = read(2);
  }
  return stencil;
}

template <int reach, class Formula>
MHDBENCH_INLINE void reconstruct_variable(const CellRow& row, int variable, const Formula formula) {
  std::array<const double*, 5> cells = {};
  for (int n = 2 - reach; n <= 2 + reach; ++n) cells[n] = row.cells(n - 2)[variable];
  double* const lower = row.lower[variable];
  double* const upper = row.upper[variable];
  const auto values_at = [&](Index i) {
    const Batch centre = load(cells[2], i);
    const FaceValues<Batch> face_values = formula(
        read_stencil<reach>([&](int offset) { return load(cells[2 + offset], i) - centre; }));
    return FaceValues<Batch>{centre + face_values.lower, centre + face_values.upper};
  };
  const auto put = [&](Index i, const FaceValues<Batch>& face_values) {
    store(lower, i, face_values.lower);
    store(upper, i, face_values.upper);
  };
  // Two batches at a time, since one alone waits on its own chain of operations.
  Index i = row.span.begin;
  for (const Index end = row.span.end - batch_size; i < end; i += 2 * batch_size) {
    const FaceValues<Batch> first = values_at(i), second = values_at(i + batch_size);
    put(i, first);
    put(i + batch_size, second);
  }
  if (i < row.span.end) put(i, values_at(i));
}

/// Each primitive variable by itself. The normal field is left out: the face has its own.
template <int reach, class Formula>
[[gnu::flatten]] void reconstruct_primitives(const CellRow& row, const Formula formula) {
  for (int variable = 0; variable < variable_count; ++variable) {
    if (variable != field_slot + row.axis) reconstruct_variable<reach>(row, variable, formula);
  }
}

/// The jumps to a cell's two faces that waves of these amplitudes make.
[[nodiscard]] MHDBENCH_INLINE FaceValues<Primitive<Batch>> combine_face_values(
    const Eigensystem<Batch>& system, const Waves<FaceValues<Batch>>& face_values) {
  return {system.combine(map_waves([](const auto& wave) { return wave.lower; }, face_values)),
          system.combine(map_waves([](const auto& wave) { return wave.upper; }, face_values))};
}

/// The amplitude of each of the middle cell's waves by itself.
template <int reach, class Formula>
[[gnu::flatten]] void reconstruct_waves(const CellRow& row, const Gas gas, const Formula formula) {
  std::array<Primitive<const double*>, 5> cells = {};
  for (int n = 2 - reach; n <= 2 + reach; ++n) {
    cells[n] = facing(row.axis, row.cells(n - 2).primitive());
  }
  const Primitive<double*> lower = facing(row.axis, row.lower.primitive());
  const Primitive<double*> upper = facing(row.axis, row.upper.primitive());
  for (Index i = row.span.begin, end = row.span.end; i < end; i += batch_size) {
    const Primitive<Batch> centre = load(cells[2], i);
    const Eigensystem<Batch> system(centre, gas);
    const Stencil<Waves<Batch>> q = read_stencil<reach>(
        [&](int offset) { return system.project(load(cells[2 + offset], i) - centre); });
    const Waves<FaceValues<Batch>> face_values =
        map_waves([&](const auto&... wave) { return formula(Stencil<Batch>{wave...}); },
                  q.far_below, q.below, q.above, q.far_above);
    const FaceValues<Primitive<Batch>> jumps = combine_face_values(system, face_values);
    store(lower, i, centre + jumps.lower);
    store(upper, i, centre + jumps.upper);
  }
}

template <int reach, class Formula>
[[nodiscard]] std::function<void(const CellRow&)> in_variables(Variables variables, const Gas& gas,
                                                               Formula formula) {
  if (variables == Variables::characteristic) {
    return [gas, formula](const CellRow& row) { reconstruct_waves<reach>(row, gas, formula); };
  }
  return [formula](const CellRow& row) { reconstruct_primitives<reach>(row, formula); };
}

}  // namespace mhdbench
