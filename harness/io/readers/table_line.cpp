#include "harness/io/readers/table_line.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <cctype>

#include "harness/io/readers/column_names.hpp"
#include "harness/io/words.hpp"

namespace mhdbench {
namespace {

constexpr std::string_view comment_marks = "#%!/";

std::string_view unquoted(std::string_view field) {
  field = trimmed(field);
  const bool quoted = field.size() >= 2 && field.front() == field.back() &&
                      (field.front() == '"' || field.front() == '\'');
  return quoted ? trimmed(field.substr(1, field.size() - 2)) : field;
}

/// A spreadsheet's "#N/A" is a bad value, not a comment.
bool starts_with_error_cell(std::string_view text) {
  constexpr std::array<std::string_view, 6> errors = {"#N/A",  "#DIV/0!", "#VALUE!",
                                                      "#NUM!", "#REF!",   "#NAME?"};
  return std::ranges::any_of(errors, [&](auto error) { return text.starts_with(error); });
}

/// Fixed-width formats let a minus sign touch the number before it, as in 1.0E+00-2.0E+00.
void push_touching_numbers(std::string_view word, std::vector<std::string_view>& fields) {
  std::size_t start = 0;
  for (std::size_t sign = word.find('-', 1); sign != std::string_view::npos;
       sign = word.find('-', sign + 1)) {
    // An exponent has no point after it; the next number has.
    const std::size_t after_digits = word.find_first_not_of("0123456789", sign + 1);
    if (after_digits != std::string_view::npos && word[after_digits] == '.' &&
        std::isdigit(static_cast<unsigned char>(word[sign - 1])) != 0) {
      fields.push_back(word.substr(start, sign - start));
      start = sign;
    }
  }
  fields.push_back(word.substr(start));
}

using Names = std::vector<std::string>;

bool is_known_name(std::string_view name) { return usual_quantity(name).has_value(); }

bool are_mostly_known(const Names& names) {
  const std::size_t known = std::ranges::count_if(names, is_known_name);
  return known >= 2 && 2 * known > names.size();
}

/// The line with blanks in place of its comment mark, so that every name keeps its place.
std::string without_comment_mark(std::string_view line) {
  std::string text(line);
  std::fill_n(text.begin(), std::min(text.find_first_not_of("#%!/ "), text.size()), ' ');
  return text;
}

/// Names parted by two spaces or more.
Names names_between_gaps(std::string_view line) {
  Names names;
  for (line = trimmed(line); !line.empty();) {
    const std::size_t gap = std::min(line.find("  "), line.size());
    names.emplace_back(line.substr(0, gap));
    line = trimmed(line.substr(gap));
  }
  return names;
}

/// Names by the numbers below them, which they are flush with on the right or on the left. Nothing
/// if a cut would split a word.
Names names_above_numbers(std::string_view line, std::string_view row, bool flush_right) {
  const std::vector<std::string_view> fields = split_fields(row, ' ');
  Names names;
  std::size_t start = 0;
  for (std::size_t i = 0; i < fields.size(); ++i) {
    std::size_t cut = line.size();
    if (i + 1 < fields.size()) {
      cut = flush_right ? fields[i].data() + fields[i].size() - row.data()
                        : fields[i + 1].data() - row.data();
      if (cut >= line.size() || (line[cut - 1] != ' ' && line[cut] != ' ')) return {};
    }
    names.emplace_back(trimmed(line.substr(start, cut - start)));
    if (names.back().empty()) return {};
    start = cut;
  }
  return names;
}

/// "p bx" is two names, whereas "rho u" and "Sound speed" are one each.
bool joins_two_names(const std::string& name) {
  const std::vector<std::string_view> words = split_words(name);
  return words.size() > 1 && !is_known_name(name) && std::ranges::all_of(words, is_known_name);
}

/// In columns of fixed width a name may hold spaces. Nothing unless there is one for each column.
Names spaced_names(std::string_view line, std::string_view row, std::size_t width) {
  const std::string text = without_comment_mark(line);
  for (const Names& names : {names_between_gaps(text), names_above_numbers(text, row, true),
                             names_above_numbers(text, row, false)}) {
    if (names.size() == width && std::ranges::count_if(names, is_known_name) >= 2 &&
        std::ranges::none_of(names, joins_two_names)) {
      return names;
    }
  }
  return {};
}

}  // namespace

std::vector<std::string_view> split_fields(std::string_view line, char separator) {
  std::vector<std::string_view> fields;
  std::size_t start = 0;
  bool in_quotes = false;
  for (std::size_t i = 0; i <= line.size(); ++i) {
    const bool ends = i == line.size() ||
                      (!in_quotes && line[i] == '#' && !starts_with_error_cell(line.substr(i)));
    if (!ends && line[i] == '"') in_quotes = !in_quotes;
    if (!ends && (in_quotes || !(line[i] == separator || (separator == ' ' && line[i] == '\t')))) {
      continue;
    }
    const std::string_view field = unquoted(line.substr(start, i - start));
    if (separator != ' ') {
      fields.push_back(field);
    } else if (!field.empty()) {
      push_touching_numbers(field, fields);
    }
    if (ends) break;
    start = i + 1;
  }
  while (!fields.empty() && fields.back().empty()) fields.pop_back();
  return fields;
}

std::vector<std::string> split_names(std::string_view line, char separator) {
  if (is_comment_line(line)) {
    line = trimmed(line);
    line.remove_prefix(std::min(line.find_first_not_of(comment_marks), line.size()));
  }
  const std::size_t label_end = line.find_first_of(":=");
  const std::string label = lower_case(trimmed(line.substr(0, label_end)));
  if (label_end != std::string_view::npos &&
      (label == "columns" || label == "variables" || label == "fields")) {
    line.remove_prefix(label_end + 1);
  }
  std::vector<std::string> names;
  for (const std::string_view field : split_fields(line, separator)) {
    // In "x [cm]  rho [g]" a unit belongs to the name before it.
    const bool is_unit = (field.starts_with('[') || field.starts_with('(')) &&
                         field.find_first_of("])") == field.size() - 1;
    if (separator != ' ' || !is_unit) names.emplace_back(field);
  }
  return names;
}

bool is_comment_line(std::string_view line) {
  line = trimmed(line);
  return !line.empty() && comment_marks.find(line.front()) != std::string_view::npos &&
         !starts_with_error_cell(line);
}

std::string with_plain_signs(std::string_view text) {
  std::string plain(text);
  if (std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; })) return plain;
  for (const char* minus : {"\u2212", "\u2013"}) boost::replace_all(plain, minus, "-");
  for (const char* space : {"\u00a0", "\u202f"}) boost::replace_all(plain, space, " ");
  for (const char* nothing : {"\u200b", "\ufeff"}) boost::replace_all(plain, nothing, "");
  return plain;
}

bool looks_like_header(std::string_view line) { return are_mostly_known(split_names(line, ' ')); }

Names find_header(std::span<const std::string_view> above, std::string_view first_row,
                  const TableLayout& layout, FieldTable& table) {
  Names best;
  std::string misfit;
  std::size_t most_known = 0;
  for (std::size_t line = 0; line < above.size(); ++line) {
    for (const char separator : table_separators) {
      Names names = split_names(above[line], separator);
      if (separator == ' ' && layout.separator == ' ' && names.size() > layout.width) {
        Names spaced = spaced_names(above[line], first_row, layout.width);
        if (!spaced.empty()) names = std::move(spaced);
      }
      const std::size_t known = std::ranges::count_if(names, is_known_name);
      // Only where fields have a mark between them can the last ones be empty.
      const bool fits = names.size() == layout.width ||
                        (names.size() > layout.width && separator == layout.separator &&
                         separator != ' ' && !is_comment_line(above[line]));
      if (fits && known >= most_known) {
        most_known = known;
        best = std::move(names);
      } else if (!fits && are_mostly_known(names)) {
        misfit = fmt::format(
            "line {}: the header has {} names, but the rows have {} values, so it is not used",
            line + 1, names.size(), layout.width);
      }
    }
  }
  if (most_known == 0 && !misfit.empty()) table.notes.push_back(misfit);
  best.resize(std::max(best.size(), layout.width));
  return best;
}

}  // namespace mhdbench
