#include "harness/io/readers/touching_indices.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "harness/io/readers/table_line.hpp"

namespace mhdbench {
namespace {

using Places = std::vector<std::size_t>;

/// Where each of the whole numbers ends that the line starts with.
Places index_ends(std::string_view line) {
  const std::string_view start = line.substr(0, line.find_first_not_of(" 0123456789"));
  Places ends;
  for (std::size_t i = 1; i < start.size(); ++i) {
    if (start[i] == ' ' && start[i - 1] != ' ') ends.push_back(i);
  }
  return ends;
}

/// A row whose indices stand apart.
struct Pattern {
  std::string_view line;
  Places ends;

  /// A free format does not pad its first number.
  [[nodiscard]] bool has_fixed_widths() const {
    return ends.size() >= 2 && (line.starts_with(' ') || ends[1] == 2 * ends[0]);
  }

  /// Where the row needs a space to be like this one; nowhere if that leaves any doubt.
  [[nodiscard]] Places cuts_in(std::string_view row, const Places& row_ends) const {
    if (row_ends.empty() || row_ends.size() >= ends.size() || !has_fixed_widths() ||
        row_ends.back() != ends.back() || !std::ranges::includes(ends, row_ends)) {
      return {};
    }
    Places cuts;
    std::ranges::set_difference(ends, row_ends, std::back_inserter(cuts));
    const auto parts_two_numbers = [&](std::size_t cut) {
      return row[cut - 1] != ' ' && row[cut] != ' ' && row[cut] != '0';
    };
    if (!std::ranges::all_of(cuts, parts_two_numbers) ||
        split_fields(row, ' ').size() + cuts.size() != split_fields(line, ' ').size()) {
      return {};
    }
    return cuts;
  }
};

}  // namespace

void part_touching_indices(std::string& text, FieldTable& table) {
  Pattern pattern;
  std::string parted;
  std::size_t copied = 0, rows = 0;
  for (std::size_t start = 0, end = 0; start < text.size(); start = end + 1) {
    end = std::min(text.find('\n', start), text.size());
    const std::string_view line = std::string_view(text).substr(start, end - start);
    Places ends = index_ends(line);
    const Places cuts = pattern.cuts_in(line, ends);
    for (const std::size_t cut : cuts) {
      parted.append(text, copied, start + cut - copied).push_back(' ');
      copied = start + cut;
    }
    if (!cuts.empty()) {
      ++rows;
    } else if (!ends.empty()) {
      pattern = {line, std::move(ends)};
    }
  }
  if (rows == 0) return;
  parted.append(text, copied);
  text = std::move(parted);
  table.notes.push_back(fmt::format(
      "parted the indices that run together in {} row(s), by the widths of the rows above", rows));
}

}  // namespace mhdbench
