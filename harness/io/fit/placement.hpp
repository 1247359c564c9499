#pragma once

#include <functional>

#include "harness/io/fit/alignment.hpp"
#include "harness/io/fit/cell_table.hpp"
#include "harness/io/fit/extent.hpp"

namespace mhdbench {

struct Placement {
  Grid grid;                      ///< The case's domain; with more axes if the file has them.
  std::vector<std::size_t> rows;  ///< The row of each cell, x fastest; or of each point of a list.
  std::vector<double> points = {};  ///< Where the points of a list lie, in order.
  std::optional<LongerDomain> longer = {};
  std::vector<std::string> notes = {};
};

/// Matches the given rows to cells by their coordinates, and drops those outside the domain with a
/// note. Throws InputError, naming the cause and the flag, unless every cell gets exactly one row
/// or the rows are a list of points that covers the domain.
[[nodiscard]] Placement place_rows(const CellTable& cells, const std::vector<std::size_t>& rows,
                                   const Case& setup, const Alignment& alignment);

/// Gives each cell of the placement's grid its row, and returns how many rows lie outside.
/// Where mesh blocks overlap, the row that lies deepest in its block is the real one, and the
/// others are ghost cells. Throws InputError for a cell with no row, or with two of one block.
std::size_t match_rows_to_cells(const FieldTable& table, const std::vector<std::size_t>& rows,
                                const std::function<Index3(std::size_t)>& cell_of,
                                Placement& placement);

}  // namespace mhdbench
