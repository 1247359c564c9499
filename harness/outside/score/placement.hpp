#pragma once

#include <optional>
#include <string>
#include <vector>

#include "harness/outside/score/alignment.hpp"
#include "harness/outside/score/cell_table.hpp"
#include "harness/outside/score/extent.hpp"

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

}  // namespace mhdbench
