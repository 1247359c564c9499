#pragma once

#include <span>

#include "harness/io/readers/field_table.hpp"

namespace mhdbench {

/// What can part the fields of a table, in the order in which to try them: a decimal comma can
/// stand beside a semicolon. A space stands for any run of white space.
inline constexpr std::string_view table_separators = ";,|\t ";

/// The fields of one line, trimmed and without their quotes. Empty ones at the end are dropped.
[[nodiscard]] std::vector<std::string_view> split_fields(std::string_view line, char separator);

/// The names in a line that may be a header, without a comment mark or a label in front.
[[nodiscard]] std::vector<std::string> split_names(std::string_view line, char separator);

[[nodiscard]] bool is_comment_line(std::string_view line);

/// The text with word processors' minus signs and spaces made plain.
[[nodiscard]] std::string with_plain_signs(std::string_view text);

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

/// The ASCII output of VAC, which BATSRUS and MPI-AMRVAC took over, has before each snapshot:
///
///     a headline
///     step, time, number of dimensions (negative if curvilinear), of parameters and of variables
///     the cells along each axis
///     the parameters, if there are any
///     the names of the coordinates, the variables and the parameters
///
/// If the text starts so, each such header becomes as many lines of comments, which state the
/// time, gamma and the columns' names as any other table does.
void restate_vac_headers(std::string& text);

/// Indices of fixed width at the start of a row touch once one fills its column: Athena writes
/// "  4100" below " 67 99". Parts them where a row above has its columns' ends, if that gives
/// the row as many values as that one has, and tells the table in a note.
void part_touching_indices(std::string& text, FieldTable& table);

}  // namespace mhdbench
