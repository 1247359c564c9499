#include "harness/io/readers/tecplot_records.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "harness/io/readers/table_line.hpp"
#include "harness/io/words.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

class ZoneRecordReader {
 public:
  ZoneRecordReader(TecplotStream& stream, std::size_t earlier, const FieldTable& table)
      : stream_(stream), earlier_(earlier), variables_(table.columns.size()), said_{table.origin} {}

  TecplotZone read() {
    while (stream_.peek().kind == TecplotWord::Kind::bare && !stream_.peek().starts_record()) {
      const std::string key = lower_case(stream_.peek().text);
      if (key != "auxdata" && stream_.peek(1).kind != TecplotWord::Kind::equals) break;
      stream_.word();
      if (key == "auxdata") {
        read_auxiliary_datum(stream_, said_);
      } else {
        const std::string_view value = stream_.value().text;
        take_shape(key, lower_case(value));
        take_sources(key, lower_case(value));
        if (key == "t") scan_facts(value, said_);
      }
    }
    if (!zone_.time && !said_.facts.time_is_doubtful) zone_.time = said_.facts.time;
    if (zone_.elements > 0 && zone_.corners == 0) stream_.fail("the zone lacks its ZONETYPE or ET");
    return zone_;
  }

 private:
  [[nodiscard]] std::size_t count(std::string_view word, std::size_t most = 1UL << 40) const {
    const double value = parse_real(trimmed(word)).value_or(0);
    if (!(value >= 1 && value <= static_cast<double>(most)) || value != std::floor(value)) {
      stream_.fail(fmt::format("'{}' is not a count, or is too large", excerpt(word)));
    }
    return static_cast<std::size_t>(value);
  }

  void take_shape(const std::string& key, const std::string& value) {
    static const std::map<std::string, std::size_t> corners = {
        {"ordered", 0},       {"lineseg", 2},     {"triangle", 3},
        {"quadrilateral", 4}, {"tetrahedron", 4}, {"brick", 8}};
    if (key == "i" || key == "j" || key == "k") {
      zone_.box[key[0] - 'i'] = count(value);
      zone_.has_box = true;
    } else if (key == "n" || key == "nodes") {
      zone_.nodes = count(value);
    } else if (key == "e" || key == "elements") {
      zone_.elements = count(value);
    } else if (key == "f" || key == "datapacking") {
      zone_.block = value.ends_with("block");
    } else if (key == "et" || key == "zonetype") {
      const auto found = corners.find(value.substr(value.starts_with("fe") ? 2 : 0));
      if (found == corners.end()) {
        stream_.fail(
            fmt::format("a zone of type {} is not read; write an ordered zone", excerpt(value)));
      }
      zone_.corners = found->second;
    } else if (key == "solutiontime") {
      zone_.time = parse_real(value);
      if (!zone_.time) stream_.fail(fmt::format("the time '{}' is not a number", excerpt(value)));
    }
  }

  /// The variables in a list such as 1,3-5.
  [[nodiscard]] std::set<std::size_t> variables_in(std::string list) const {
    // Fortran pads the numbers of a range.
    if (list.find('-') != std::string::npos) std::erase(list, ' ');
    std::ranges::replace(list, ',', ' ');
    std::set<std::size_t> variables;
    for (const std::string_view range : split_words(list)) {
      if (range == "feconnect") continue;
      const std::size_t dash = range.find('-');
      const std::size_t last = count(range.substr(dash + 1), variables_);
      for (std::size_t v = count(range.substr(0, dash), last); v <= last; ++v) {
        variables.insert(v - 1);
      }
    }
    return variables;
  }

  /// Calls `visit(variable, word)` for a list such as [1,2]=1, [4-5]=CELLCENTERED, [6].
  template <class Visit>
  void visit_groups(const std::string& list, const Visit& visit) const {
    for (std::size_t open = list.find('['); open != std::string::npos;) {
      const std::size_t close = list.find(']', open);
      if (close == std::string::npos) stream_.fail("a list of variables lacks its ]");
      const std::size_t next = list.find('[', close);
      std::string word = list.substr(close + 1, next - close - 1);
      std::erase_if(word, [](char letter) { return letter == '=' || letter == ','; });
      for (const std::size_t variable : variables_in(list.substr(open + 1, close - open - 1))) {
        visit(variable, trimmed(word));
      }
      open = next;
    }
  }

  /// With no number, the one before.
  [[nodiscard]] std::size_t earlier_zone(std::string_view word) const {
    if (earlier_ == 0) stream_.fail("the first zone has no other to share with");
    return (word.empty() ? earlier_ : count(word, earlier_)) - 1;
  }

  void take_locations(std::string list) {
    visit_groups(list, [&](std::size_t variable, std::string_view word) {
      if (word == "cellcentered") zone_.centred.insert(variable);
    });
    if (list.find('[') != std::string::npos) return;
    // Older files have one word for each variable.
    std::ranges::replace(list, ',', ' ');
    const std::vector<std::string_view> words = split_words(list);
    for (std::size_t v = 0; v < words.size(); ++v) {
      if (words[v] == "cellcentered") zone_.centred.insert(v);
    }
  }

  void take_sources(const std::string& key, const std::string& value) {
    if (key == "varlocation") {
      take_locations(value);
    } else if (key == "varsharelist") {
      visit_groups(value, [&](std::size_t variable, std::string_view word) {
        zone_.shared[variable] = earlier_zone(word);
      });
    } else if (key == "d") {
      for (const std::size_t variable : variables_in(value)) {
        zone_.shared[variable] = earlier_zone("");
      }
      if (value.find("feconnect") != std::string::npos) zone_.shared_corners = earlier_zone("");
    } else if (key == "connectivitysharezone") {
      zone_.shared_corners = earlier_zone(value);
    } else if (key == "passivevarlist") {
      std::string list = value;
      // Without parentheses, the list has been cut at its commas.
      while (list.starts_with('[') && list.find(']') == std::string::npos &&
             stream_.peek().kind == TecplotWord::Kind::bare) {
        list += "," + std::string(stream_.word().text);
      }
      visit_groups(list, [&](std::size_t variable, auto) { zone_.passive.insert(variable); });
    }
  }

  TecplotStream& stream_;
  std::size_t earlier_, variables_;
  FieldTable said_;  ///< Holds what the zone's title and auxiliary data state.
  TecplotZone zone_;
};

}  // namespace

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

TecplotZone read_zone_record(TecplotStream& stream, std::size_t earlier, const FieldTable& table) {
  return ZoneRecordReader(stream, earlier, table).read();
}

void read_auxiliary_datum(TecplotStream& stream, FieldTable& table) {
  const std::string name(stream.word().text);
  scan_facts(fmt::format("{}={}", name, trimmed(stream.value().text)), table);
}

}  // namespace mhdbench
