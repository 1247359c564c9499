#include "harness/io/readers/tecplot_stream.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "harness/io/readers/table_line.hpp"
#include "harness/io/words.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {

bool TecplotWord::starts_record() const {
  constexpr std::array<std::string_view, 9> records = {
      "title",    "filetype",     "variables",      "zone",      "text",
      "geometry", "customlabels", "datasetauxdata", "varauxdata"};
  return kind == Kind::bare && std::ranges::count(records, lower_case(text)) > 0;
}

void TecplotStream::fail(const std::string& cause) const {
  throw InputError(fmt::format("{}, line {}: {}", origin_, at_.line, cause));
}

TecplotWord TecplotStream::take(Place& place) {
  std::string_view& rest = place.rest;
  while (!rest.empty() && std::string_view(" \t\r\n,#").find(rest[0]) != std::string_view::npos) {
    if (rest[0] == '\n') {
      ++place.line;
      place.fresh_line = true;
    }
    rest.remove_prefix(rest[0] == '#' ? std::min(rest.find('\n'), rest.size()) : 1);
  }
  TecplotWord word = {.line = place.line, .starts_line = place.fresh_line};
  if (rest.empty()) return word;
  place.fresh_line = false;
  std::size_t length = 1;
  if (rest[0] == '=') {
    word.kind = TecplotWord::Kind::equals;
  } else if (rest[0] == '"' || rest[0] == '\'' || rest[0] == '(') {
    const char closer = rest[0] == '(' ? ')' : rest[0];
    while (length < rest.size() && rest[length] != closer) length += rest[length] == '\\' ? 2 : 1;
    word.kind = closer == ')' ? TecplotWord::Kind::list : TecplotWord::Kind::quoted;
    word.text = rest.substr(1, length - 1);
    place.line += std::ranges::count(word.text, '\n');
    ++length;
  } else {
    length = rest.find_first_of(" \t\r\n,=\"");
    word.kind = TecplotWord::Kind::bare;
    word.text = rest.substr(0, length);
  }
  rest.remove_prefix(std::min(length, rest.size()));
  return word;
}

TecplotWord TecplotStream::word() { return take(at_); }

TecplotWord TecplotStream::peek(int ahead) const {
  Place place = at_;
  for (; ahead > 0; --ahead) take(place);
  return take(place);
}

TecplotWord TecplotStream::value() {
  if (word().kind != TecplotWord::Kind::equals) fail("expected an equals sign");
  return word();
}

std::vector<TecplotStream::Repeat> TecplotStream::numbers_of(const TecplotWord& word) {
  if (word.kind != TecplotWord::Kind::bare) return {};
  if (const auto value = parse_real(word.text)) return {{*value, 1}};
  if (const std::size_t star = word.text.find('*'); star != std::string_view::npos) {
    const auto times = parse_real(word.text.substr(0, star));
    const auto value = parse_real(word.text.substr(star + 1));
    if (!times || !value || !(*times >= 1) || *times != std::floor(*times)) return {};
    return {{*value, *times}};
  }
  std::vector<Repeat> touching;
  for (const std::string_view field : split_fields(word.text, ' ')) {
    const auto value = parse_real(field);
    if (!value) return {};
    touching.push_back({*value, 1});
  }
  std::ranges::reverse(touching);
  return touching;
}

bool TecplotStream::at_number() const { return !pending_.empty() || !numbers_of(peek()).empty(); }

double TecplotStream::number() {
  if (pending_.empty()) {
    const TecplotWord next = word();
    if (next.kind == TecplotWord::Kind::end || next.starts_record()) {
      fail("the zone has fewer values than its ZONE record calls for");
    }
    pending_ = numbers_of(next);
    if (pending_.empty()) fail(fmt::format("'{}' is not a number", excerpt(next.text)));
  }
  const double value = pending_.back().value;
  if (--pending_.back().times == 0) pending_.pop_back();
  return value;
}

std::size_t TecplotStream::numbers_in_line() const {
  Place place = at_;
  std::size_t count = numbers_of(take(place)).size();
  for (TecplotWord next = take(place); next.kind != TecplotWord::Kind::end && !next.starts_line;
       next = take(place)) {
    count += numbers_of(next).size();
  }
  return count;
}

}  // namespace mhdbench
