#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "harness/io/readers/table_line.hpp"
#include "harness/io/words.hpp"

namespace mhdbench {
namespace {

using Words = std::vector<std::string_view>;

struct VacHeader {
  std::size_t lines = 0;
  std::string_view time;
  std::optional<double> gamma = {};
  Words columns = {};
};

std::optional<std::size_t> parse_count(std::string_view word) {
  unsigned value = 0;
  const auto [end, fault] = std::from_chars(word.data(), word.data() + word.size(), value);
  if (fault != std::errc() || end != word.data() + word.size()) return std::nullopt;
  return value;
}

bool is_count(std::string_view word) { return parse_count(word).has_value(); }
bool is_number(std::string_view word) { return parse_real(word).has_value(); }

/// BATSRUS calls it g, which beside a gamma is something else.
std::optional<double> stated_gamma(std::span<const std::string_view> names, const Words& values) {
  for (const std::string_view key : {"gamma", "g"}) {
    for (std::size_t i = 0; i < std::min(names.size(), values.size()); ++i) {
      const std::optional<double> value = parse_real(values[i]);
      if (lower_case(names[i]) == key && value > 1) return value;
    }
  }
  return std::nullopt;
}

/// The header that the lines start with, if they do.
std::optional<VacHeader> read_header(std::span<const std::string_view> lines) {
  if (lines.size() < 4) return std::nullopt;
  Words counts = split_fields(lines[1], ' ');
  if (counts.size() != 5 || !is_count(counts[0]) || !is_number(counts[1])) return std::nullopt;
  if (counts[2].starts_with('-')) counts[2].remove_prefix(1);
  const auto dimensions = parse_count(counts[2]), parameters = parse_count(counts[3]),
             variables = parse_count(counts[4]);
  const Words cells = split_fields(lines[2], ' ');
  if (!dimensions || !parameters || !variables || cells.empty() || cells.size() > 3 ||
      cells.size() != *dimensions || !std::ranges::all_of(cells, is_count)) {
    return std::nullopt;
  }
  // The parameters may take several lines, or an empty one.
  Words values, names;
  std::size_t line = 3;
  while (line < lines.size() && names.empty() && values.size() <= *parameters) {
    Words words = split_fields(lines[line++], ' ');
    if (std::ranges::all_of(words, is_number)) {
      values.insert(values.end(), words.begin(), words.end());
    } else {
      names = std::move(words);
    }
  }
  if (names.empty() || values.size() != *parameters) return std::nullopt;
  const std::size_t width = std::min(*dimensions + *variables, names.size());
  const std::optional<double> gamma = stated_gamma(std::span(names).subspan(width), values);
  names.resize(width);
  return VacHeader{line, counts[1], gamma, std::move(names)};
}

std::string as_comments(const VacHeader& header) {
  std::string text = fmt::format("# time = {}", header.time);
  if (header.gamma) text += fmt::format(" gamma = {}", *header.gamma);
  text.append(header.lines - 1, '\n');
  return text + fmt::format("# {}\n", fmt::join(header.columns, " "));
}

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

void restate_vac_headers(std::string& text) {
  constexpr std::size_t longest_header = 1 << 14;
  if (!read_header(split_lines(std::string_view(text).substr(0, longest_header)))) return;
  const std::vector<std::string_view> lines = split_lines(text);
  std::string restated;
  restated.reserve(text.size());
  for (std::span<const std::string_view> rest = lines; !rest.empty();) {
    constexpr std::size_t most_header_lines = 100;
    const auto header = read_header(rest.first(std::min(rest.size(), most_header_lines)));
    restated += header ? as_comments(*header) : std::string(rest.front()) + '\n';
    rest = rest.subspan(header ? header->lines : 1);
  }
  if (!text.ends_with('\n')) restated.pop_back();
  text = std::move(restated);
}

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
