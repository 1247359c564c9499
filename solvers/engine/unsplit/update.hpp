#pragma once

#include "solvers/engine/unsplit/workspace.hpp"
#include "solvers/time/cell_scan.hpp"

namespace mhdbench {

class Fallback;

/// Writes one row of a tile, (0, j, k), to the stage's output and scans it. Needs the fluxes and
/// EMFs all around the row, and the tile's earlier rows already written.
void update_row(const Discretisation& method, const Stage& stage, const Fallback* fallback,
                const Workspace& work, const Box& tile, const Index3& row, CellScan& scan);

}  // namespace mhdbench
