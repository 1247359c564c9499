#include "solvers/engine/probe.hpp"

namespace mhdbench {

void probe_faces(Probe& probe, const Block& block, int axis, const Index3& first,
                 const FaceRow& faces) {
  const auto show = [&](Phase phase, std::string_view side, std::string_view name,
                        const double* row) {
    probe.record({phase, axis, side, name, block.to_global(first), {row, row + faces.count}});
  };
  for (int v = 0; v < variable_count; ++v) {
    const auto member = primitive_members<const double*>[v];
    show(Phase::reconstruction, "left", primitive_names[v], faces.left.*member);
    show(Phase::reconstruction, "right", primitive_names[v], faces.right.*member);
    show(Phase::flux, "", conserved_names[v], faces.flux.*conserved_members<double*>[v]);
  }
}

void probe_cells(Probe& probe, const Block& block, const Index3& first, Index count,
                 const ConstRows& rows) {
  for (int v = 0; v < variable_count; ++v) {
    const double* row = rows[v] + first[0];
    probe.record(
        {Phase::update, 0, "", conserved_names[v], block.to_global(first), {row, row + count}});
  }
}

}  // namespace mhdbench
