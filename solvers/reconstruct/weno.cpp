#include "solvers/reconstruct/weno.hpp"

#include "solvers/reconstruct/row_loops.hpp"

namespace mhdbench {
namespace {

template <int reach>
struct Weno {
  double epsilon;

  MHDBENCH_INLINE FaceValues<Batch> operator()(const Stencil<Batch>& q) const {
    return reach == 1 ? weno3_face_values(q, epsilon) : weno5_face_values(q, epsilon);
  }
};

template <int reach>
[[gnu::flatten]] void weno_states(const CellRow& row, const Gas gas, const Weno<reach> weno) {
  for (int variable = 0; variable < variable_count; ++variable) {
    if (variable == energy_slot && gas.is_isothermal()) continue;
    reconstruct_variable<reach>(row, variable, weno);
  }
  for (const Rows face_value : {row.lower, row.upper}) {
    for (Index i = row.span.begin, end = row.span.end; i < end; i += batch_size) {
      store(face_value.primitive(), i, to_primitive(load(face_value.conserved(), i), gas));
    }
  }
}

template <int reach>
void weno_split_fluxes(const CellRow& row, const Gas gas, const Weno<reach> weno, double speed) {
  for (Index i = row.span.begin; i < row.span.end; i += batch_size) {
    std::array<Conserved<Batch>, 5> rising, falling;
    for (int n = 2 - reach; n <= 2 + reach; ++n) {
      const Conserved<Batch> u = load(facing(row.axis, row.cells(n - 2).conserved()), i);
      const Conserved<Batch> flux = physical_flux(to_primitive(u, gas), gas);
      rising[n] = Batch(0.5) * (flux + Batch(speed) * u);
      falling[n] = Batch(0.5) * (flux - Batch(speed) * u);
    }
    Conserved<Batch> lower, upper;
    for (const auto variable : conserved_members<Batch>) {
      const auto face_values = [&](const std::array<Conserved<Batch>, 5>& part) {
        return weno(read_stencil<reach>(
            [&](int offset) { return part[2 + offset].*variable - part[2].*variable; }));
      };
      lower.*variable = falling[2].*variable + face_values(falling).lower;
      upper.*variable = rising[2].*variable + face_values(rising).upper;
    }
    store(facing(row.axis, row.lower.conserved()), i, lower);
    store(facing(row.axis, row.upper.conserved()), i, upper);
  }
}

}  // namespace

Reconstruction weno_reconstruction(int order, double epsilon, const Gas& gas) {
  const auto face_values = [=](const CellRow& row) {
    order == 3 ? weno_states<1>(row, gas, {epsilon}) : weno_states<2>(row, gas, {epsilon});
  };
  return {.reach = order / 2,
          .face_values = face_values,
          .may_overshoot = true,
          .conserved = true,
          .normal_field = NormalField::own};
}

Reconstruction split_flux_reconstruction(int order, double epsilon, const Gas& gas,
                                         const Vector3& speed) {
  const auto face_values = [=, &speed](const CellRow& row) {
    order == 3 ? weno_split_fluxes<1>(row, gas, {epsilon}, speed[row.axis])
               : weno_split_fluxes<2>(row, gas, {epsilon}, speed[row.axis]);
  };
  return {.reach = order / 2,
          .face_values = face_values,
          .conserved = true,
          .normal_field = NormalField::own};
}

}  // namespace mhdbench
