#include <fmt/format.h>

#include <algorithm>

#include "harness/io/cells.hpp"
#include "harness/io/fit/placement.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

/// The first and the last cell of a mesh block.
struct BlockSpan {
  Index3 first, last;

  bool operator==(const BlockSpan&) const = default;

  /// The distance of a cell from the nearest edge.
  [[nodiscard]] Index depth(const Index3& cell) const {
    Index least = std::numeric_limits<Index>::max();
    for (int axis = 0; axis < 3; ++axis) {
      if (first[axis] == last[axis]) continue;
      least = std::min({least, cell[axis] - first[axis], last[axis] - cell[axis]});
    }
    return least;
  }
};

std::map<std::size_t, BlockSpan> block_spans(const FieldTable& table,
                                             const std::vector<std::size_t>& rows,
                                             const std::function<Index3(std::size_t)>& cell_of) {
  std::map<std::size_t, BlockSpan> spans;
  if (table.blocks.empty()) return spans;
  for (const std::size_t row : rows) {
    const Index3 cell = cell_of(row);
    BlockSpan& span = spans.try_emplace(table.blocks[row], BlockSpan{cell, cell}).first->second;
    for (int axis = 0; axis < 3; ++axis) {
      span.first[axis] = std::min(span.first[axis], cell[axis]);
      span.last[axis] = std::max(span.last[axis], cell[axis]);
    }
  }
  return spans;
}

}  // namespace

std::size_t match_rows_to_cells(const FieldTable& table, const std::vector<std::size_t>& rows,
                                const std::function<Index3(std::size_t)>& cell_of,
                                Placement& placement) {
  constexpr std::size_t no_row = std::numeric_limits<std::size_t>::max();
  const Index3& counts = placement.grid.cells;
  const auto refuse_gaps = [&] {
    throw InputError(fmt::format(
        "{}: its {} rows do not fill a grid of {} cells; rows or mesh blocks are missing",
        table.origin, rows.size(), cells_text(placement.grid)));
  };
  if (static_cast<double>(counts[0]) * counts[1] * counts[2] > static_cast<double>(rows.size())) {
    refuse_gaps();
  }
  const std::map<std::size_t, BlockSpan> spans = block_spans(table, rows, cell_of);
  const auto span_of = [&](std::size_t row) { return spans.at(table.blocks[row]); };
  placement.rows.assign(placement.grid.cell_count(), no_row);
  std::size_t outside = 0, overlapping = 0;
  for (const std::size_t row : rows) {
    const Index3 cell = cell_of(row);
    if (std::ranges::min(cell) < 0 || !std::ranges::equal(cell, counts, std::less())) {
      ++outside;
      continue;
    }
    std::size_t& slot = placement.rows[flat_index(counts, cell)];
    if (slot != no_row) {
      if (spans.empty() || span_of(slot) == span_of(row)) {
        throw InputError(fmt::format(
            "{}: {} and {} are the same cell. Does the file hold several times, or a position "
            "that --columns should name? For a list of points in 1D, give --sampling points",
            table.origin, table.place(slot), table.place(row)));
      }
      ++overlapping;
      if (span_of(slot).depth(cell) >= span_of(row).depth(cell)) continue;
    }
    slot = row;
  }
  if (std::ranges::count(placement.rows, no_row) > 0) refuse_gaps();
  if (overlapping > 0) {
    placement.notes.push_back(
        fmt::format("dropped {} rows where mesh blocks overlap, as ghost cells", overlapping));
  }
  return outside;
}

}  // namespace mhdbench
