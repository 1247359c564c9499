#include "solvers/reconstruct/flattening.hpp"

#include <utility>

#include "solvers/physics/equations.hpp"
#include "solvers/reconstruct/reconstruction.hpp"

namespace mhdbench {
namespace {

constexpr int flattening_radius = 3;

[[gnu::flatten]] void flatten_shocks(const CellRow& row) {
  for (Index i = row.span.begin; i < row.span.end; i += batch_size) {
    std::array<ShockSigns<Batch>, 2 * flattening_radius + 1> signs;
    for (int offset = -flattening_radius; offset <= flattening_radius; ++offset) {
      const ConstRows& cells = row.cells(offset);
      signs[flattening_radius + offset] = {total_pressure(load(cells.primitive(), i)),
                                           load(cells[momentum_slot + row.axis], i)};
    }
    const Batch share = flattening(signs);
    const Mask<Batch> in_shock = share > Batch(0);
    if (!any(in_shock)) [[likely]]
      continue;
    for (int variable = 0; variable < variable_count; ++variable) {
      if (variable == field_slot + row.axis) continue;  // The face has its own.
      const Batch centre = load(row.cells(0)[variable], i);
      for (double* const face_values : {row.lower[variable], row.upper[variable]}) {
        const Batch face_value = load(face_values, i);
        store(face_values, i,
              select(in_shock, centre + (1.0 - share) * (face_value - centre), face_value));
      }
    }
  }
}

}  // namespace

OptionSpec flattening_option() {
  return {"flattening",
          "off",
          "flatten cells in a strong shock, against noise behind it",
          {"on", "off"}};
}

Reconstruction with_chosen_flattening(const Options& options, Reconstruction plain) {
  if (!options.on("flattening")) return plain;
  plain.radius = std::max(plain.radius, flattening_radius);
  plain.face_values = [unflattened = std::move(plain.face_values)](const CellRow& row) {
    unflattened(row);
    flatten_shocks(row);
  };
  return plain;
}

}  // namespace mhdbench
