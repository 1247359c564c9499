#include <fmt/format.h>

#include <algorithm>

#include "cases/read/text_file.hpp"
#include "harness/io/readers/readers.hpp"
#include "harness/io/readers/table_line.hpp"
#include "harness/io/words.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

using Fields = std::vector<std::string_view>;

std::size_t count_numbers(const Fields& fields) {
  return std::ranges::count_if(fields, [](auto field) { return parse_real(field).has_value(); });
}

/// The separator that finds most numbers in a sample of lines, and the commonest row under it.
TableLayout find_layout(const std::vector<std::string_view>& lines, const std::string& origin) {
  constexpr std::size_t sample_size = 200;
  std::vector<std::string_view> sample;
  std::ranges::copy_if(lines, std::back_inserter(sample), [](std::string_view line) {
    return !trimmed(line).empty() && !is_comment_line(line);
  });
  const std::size_t stride = sample.size() / sample_size + 1;
  TableLayout best;
  double best_score = 0;
  for (const char separator : table_separators) {
    std::map<std::pair<std::size_t, std::size_t>, std::size_t> rows_by_shape;
    for (std::size_t i = 0; i < sample.size(); i += stride) {
      const Fields fields = split_fields(sample[i], separator);
      ++rows_by_shape[{fields.size(), count_numbers(fields)}];
    }
    for (const auto& [shape, rows] : rows_by_shape) {
      const auto [width, numbers] = shape;
      // The square favours a clean split: commas cut "0,5 1,5" into numbers and rubbish.
      const double score = static_cast<double>(rows * numbers * numbers) / std::max(width, 1UL);
      if (numbers >= 2 && score > best_score) {
        best = {separator, width, numbers};
        best_score = score;
      }
    }
  }
  if (best.width == 0) {
    throw InputError(origin +
                     ": no rows of numbers; it is not a known format. Write a table with "
                     "a position and the variables in each row");
  }
  return best;
}

/// Titles and footers may hold a number or two; a damaged row still holds most of its own.
bool looks_like_row(const Fields& fields, const TableLayout& layout) {
  const std::size_t numbers = count_numbers(fields);
  // A line of a log may hold many, but it starts with a word and has more.
  const bool is_sentence = fields.size() > layout.width && !parse_real(fields.front()) &&
                           fields.size() - numbers >= layout.width - layout.numbers + 2;
  return 2 * numbers > layout.numbers && !is_sentence;
}

bool are_counts(const Fields& fields) {
  return std::ranges::all_of(fields, [](std::string_view field) {
    return field.find_first_not_of("0123456789") == std::string_view::npos;
  });
}

/// Lines of numbers above the first whole row are a preamble if they are counts, or if the names
/// come after them. Otherwise they are damaged rows.
std::size_t find_first_row(const std::vector<std::string_view>& lines, const TableLayout& layout) {
  constexpr std::size_t longest_preamble = 100;
  std::size_t first = lines.size();
  for (std::size_t line = 0; line < lines.size() && line < first + longest_preamble; ++line) {
    const Fields fields = split_fields(lines[line], layout.separator);
    if (is_comment_line(lines[line]) || !looks_like_row(fields, layout)) {
      if (first < line && looks_like_header(lines[line])) first = lines.size();
    } else if (fields.size() == layout.width) {
      return std::min(first, line);
    } else if (layout.separator != ' ' || !are_counts(fields)) {
      first = std::min(first, line);
    }
  }
  return first;
}

/// MPI-AMRVAC's .blk has the counts of cells and then the time, each alone on a line.
void take_lone_time(std::span<const std::string_view> above, FieldTable& table) {
  if (above.size() < 2 || table.facts.time) return;
  const Fields counts = split_words(above[above.size() - 2]), time = split_words(above.back());
  if (counts.empty() || !are_counts(counts) || time.size() != 1 || are_counts(time)) return;
  const auto rows = static_cast<double>(table.rows());
  double cells = 1;
  for (const std::string_view count : counts) cells *= parse_real(count).value_or(0);
  // Some releases write the whole count before those of the axes.
  if (cells == rows || cells == rows * rows) table.facts.time = parse_real(time.front());
}

/// Titles among the rows part mesh blocks, or the outputs at several times.
class TableSections {
 public:
  explicit TableSections(FieldTable& table) : table_(table) {
    if (!table.facts.time_is_doubtful) time_ = table.facts.time;
  }

  void add_title(std::string_view line) {
    FieldTable said = {table_.origin};
    scan_facts(line, said);
    if (time_ && said.facts.time && !said.facts.time_is_doubtful) time_ = said.facts.time;
    ++block_;
  }

  void add_row() {
    table_.blocks.push_back(block_);
    if (time_) table_.times.push_back(*time_);
  }

  void finish() {
    // AthenaK numbers the block of each row.
    const auto gid = std::ranges::find(table_.columns, "gid", &TableColumn::name);
    for (std::size_t row = 0, block = 0; gid != table_.columns.end() && row < table_.rows();
         ++row) {
      if (row > 0 && gid->values[row] != gid->values[row - 1]) ++block;
      table_.blocks[row] += block;
    }
    clear_if_uniform(table_.blocks);
    clear_if_uniform(table_.times);
    if (!table_.times.empty()) table_.facts.time.reset();
  }

 private:
  template <class Value>
  static void clear_if_uniform(std::vector<Value>& values) {
    if (std::ranges::adjacent_find(values, std::not_equal_to()) == values.end()) values.clear();
  }

  FieldTable& table_;
  std::optional<double> time_;
  std::size_t block_ = 0;
};

class RowReader {
 public:
  RowReader(FieldTable& table, const TableLayout& layout) : table_(table), layout_(layout) {}

  void add(std::string_view text, const Fields& fields, std::size_t line) {
    const bool may_end_early = layout_.separator != ' ' && looks_like_row(fields, layout_);
    if (fields.size() > table_.columns.size() ||
        (fields.size() < table_.columns.size() && !may_end_early)) {
      refuse_width(text, fields, line);
    }
    table_.lines.push_back(line);
    for (std::size_t i = 0; i < table_.columns.size(); ++i) {
      add_value(table_.columns[i], i < fields.size() ? fields[i] : std::string_view(), line);
    }
  }

 private:
  [[noreturn]] void refuse_width(std::string_view text, const Fields& fields,
                                 std::size_t line) const {
    std::string message =
        fmt::format("{}, line {}: {} values, where the other rows have {}: '{}'", table_.origin,
                    line, fields.size(), layout_.width, excerpt(text));
    if (layout_.separator != ' ') throw InputError(message);
    const auto joined = std::ranges::find_if(
        fields, [](std::string_view field) { return std::ranges::count(field, '.') > 1; });
    if (joined != fields.end()) {
      message += fmt::format(". Two columns seem to have run together in '{}'", excerpt(*joined));
    } else {
      message += fields.size() < layout_.width
                     ? ". Two columns seem to have run together, or a value is missing"
                     : ". It has a value too many, or two columns have run together in the others";
    }
    throw InputError(message + "; write wider columns, with a space before each value");
  }

  void add_value(TableColumn& column, std::string_view field, std::size_t line) {
    const std::optional<double> value = parse_real(field);
    column.values.push_back(value.value_or(std::numeric_limits<double>::quiet_NaN()));
    if (value) {
      check_decimal_mark(field, line);
    } else if (column.fault.empty()) {
      column.fault = field.empty()
                         ? fmt::format("line {}: no value", line)
                         : fmt::format("line {}: '{}' is not a number", line, excerpt(field));
    }
  }

  /// With both marks in one file, one of them may part thousands.
  void check_decimal_mark(std::string_view field, std::size_t line) {
    const std::size_t at = field.find_first_of(".,");
    if (at == std::string_view::npos) return;
    if (marked_.empty()) marked_ = field;
    if (marked_.find(field[at]) != std::string_view::npos) return;
    throw InputError(fmt::format(
        "{}, line {}: '{}' after '{}' is ambiguous; use one decimal mark, and none for thousands",
        table_.origin, line, excerpt(field), excerpt(marked_)));
  }

  FieldTable& table_;
  TableLayout layout_;
  std::string_view marked_;  ///< The first number with a decimal mark.
};

/// A file that was cut inside its last number still parses. In a fixed format it shows by length.
void check_last_number(const std::vector<std::string_view>& lines, const FieldTable& table,
                       char separator) {
  const auto last_length = [&](std::size_t line) {
    const std::string_view field = split_fields(lines[line - 1], separator).back();
    return field.size() - (field.starts_with('-') ? 1 : 0);
  };
  if (table.lines.size() < 2 || table.lines.back() != lines.size()) return;
  const std::size_t usual = last_length(table.lines.front());
  const std::string_view first = split_fields(lines[table.lines.front() - 1], separator).back();
  if (first.find_first_of("eEdD") == std::string_view::npos) return;
  if (last_length(lines.size()) < usual &&
      std::all_of(table.lines.begin(), table.lines.end() - 1,
                  [&](std::size_t line) { return last_length(line) == usual; })) {
    throw InputError(
        fmt::format("{}, line {}: the file ends within a number", table.origin, lines.size()));
  }
}

}  // namespace

FieldTable parse_table(std::string_view bytes, const std::string& origin) {
  std::string text = with_plain_signs(decode_text(bytes, origin, ForeignBytes::replace));
  if (is_tecplot(text)) return parse_tecplot(text, origin);
  FieldTable table = {origin};
  restate_vac_headers(text);
  part_touching_indices(text, table);
  const std::vector<std::string_view> lines = split_lines(text);
  const TableLayout layout = find_layout(lines, origin);

  const std::size_t first = find_first_row(lines, layout);
  const std::span<const std::string_view> above(lines.data(), first);
  for (const std::string_view line : above) scan_facts(line, table);
  for (std::string& name :
       find_header(above, first < lines.size() ? lines[first] : "", layout, table)) {
    table.columns.push_back({std::move(name), {}});
  }
  // Every stored value stands for at least a separator, but a wide header could outgrow that.
  constexpr std::size_t most_columns_per_field = 4;
  table.columns.resize(std::min(table.columns.size(), most_columns_per_field * layout.width));

  RowReader rows(table, layout);
  TableSections sections(table);
  std::vector<std::size_t> skipped;
  for (std::size_t line = first; line < lines.size(); ++line) {
    const Fields fields = split_fields(lines[line], layout.separator);
    if (is_comment_line(lines[line])) {
      sections.add_title(lines[line]);
    } else if (!fields.empty() && (parse_real(fields.front()) || looks_like_row(fields, layout))) {
      rows.add(lines[line], fields, line + 1);
      sections.add_row();
    } else if (!fields.empty()) {
      sections.add_title(lines[line]);
      skipped.push_back(line + 1);
    }
  }
  sections.finish();
  take_lone_time(above, table);
  if (!skipped.empty()) {
    table.notes.push_back(
        fmt::format("skipped {} line(s) of text among or below the rows, from "
                    "line {}",
                    skipped.size(), skipped.front()));
  }
  if (!text.ends_with('\n')) check_last_number(lines, table, layout.separator);
  return table;
}

}  // namespace mhdbench
