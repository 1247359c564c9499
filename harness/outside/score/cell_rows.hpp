#pragma once

#include <functional>

#include "harness/outside/score/placement.hpp"

namespace mhdbench {

/// Gives each cell of the placement's grid its row, and returns how many rows lie outside.
/// Where mesh blocks overlap, the row that lies deepest in its block is the real one, and the
/// others are ghost cells. Throws InputError for a cell with no row, or with two of one block.
std::size_t match_rows_to_cells(const FieldTable& table, const std::vector<std::size_t>& rows,
                                const std::function<Index3(std::size_t)>& cell_of,
                                Placement& placement);

}  // namespace mhdbench
