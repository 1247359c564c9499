#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "harness/io/readers/field_table.hpp"

namespace mhdbench {

struct TableLayout {
  char separator = ' ';
  std::size_t width = 0;    ///< Fields in a usual row.
  std::size_t numbers = 0;  ///< Those of them that are numbers.
};

/// Whether most words of the line are known names, and at least two.
[[nodiscard]] bool looks_like_header(std::string_view line);

/// Of the lines above `first_row`, the one with most known names and a name for every column.
/// Names that do not fit the rows are not used, as any of them could be the missing one; the table
/// gets a note of them.
[[nodiscard]] std::vector<std::string> find_header(std::span<const std::string_view> above,
                                                   std::string_view first_row,
                                                   const TableLayout& layout, FieldTable& table);

}  // namespace mhdbench
