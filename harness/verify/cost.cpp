#include "harness/verify/cost.hpp"

#include "harness/verify/case_fields.hpp"
#include "harness/verify/cells.hpp"
#include "solvers/physics/equations.hpp"

namespace mhdbench {

double cell_updates(const Series& series, const Grid& grid) {
  constexpr Index probes = 4;
  Grid coarse = grid;
  for (int axis = 0; axis < grid.dimensions; ++axis) coarse.cells[axis] = probes;
  const auto fields = initial_fields(*series.prepared, coarse, Sampling::centre);
  double crossings = 0;  // Of a cell, per unit time.
  for_each_index(coarse.cells, [&](const Index3& index) {
    const State state = fields->at(cell_centre(coarse, index));
    for (int axis = 0; axis < grid.dimensions; ++axis) {
      const State side = facing(axis, state);
      const double speed = abs(side.vx) + fast_speed(side, series.prepared->setup.gas);
      crossings = max(speed / grid.width(axis, grid.cells[axis] / 2), crossings);
    }
  });
  return static_cast<double>(grid.cell_count()) *
         (1 + series.time * crossings / series.traits().cfl);
}

double estimated_seconds(const Series& series, const Grid& grid) {
  // For one face and its share of the step, from `mhdbench bench`.
  const double face_seconds = 4e-8 * series.scheme.flux.cost;
  const double stages = series.traits().order == 1 ? 1 : 3;
  return cell_updates(series, grid) * grid.dimensions * stages * face_seconds;
}

}  // namespace mhdbench
