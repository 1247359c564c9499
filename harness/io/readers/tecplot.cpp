// Tecplot's ASCII format: records that name the variables, then zones of numbers.
#include <fmt/format.h>

#include <algorithm>

#include "harness/io/readers/field_table.hpp"
#include "harness/io/readers/readers.hpp"
#include "harness/io/readers/tecplot_records.hpp"
#include "harness/io/words.hpp"

namespace mhdbench {
namespace {

struct ZoneValues {
  TecplotZone record;
  std::vector<std::vector<double>> variables = {};
  CellCorners corners = {};
  std::vector<std::size_t> lines = {};  ///< Of each point, where points come one by one.
};

class TecplotReader {
 public:
  TecplotReader(std::string_view text, const std::string& origin)
      : stream_(text, origin),
        table_{origin},
        room_(most_values_per_byte * static_cast<double>(text.size()) + least_room) {}

  FieldTable read() {
    for (TecplotWord word = stream_.peek(); word.kind != TecplotWord::Kind::end;
         word = stream_.peek()) {
      if (stream_.at_number()) {
        if (!zones_.empty())
          stream_.fail("the zone has more values than its ZONE record calls for");
        read_zone({});
      } else {
        read_record(lower_case(stream_.word().text));
      }
    }
    if (zones_.empty()) stream_.fail("no zone of numbers");
    gather_zones();
    return std::move(table_);
  }

 private:
  // Repeat counts and shared variables let a small file claim any size.
  static constexpr double most_values_per_byte = 16, least_room = 1 << 20;

  void claim(double values) {
    room_ -= values;
    if (room_ < 0) stream_.fail("a count exceeds what the file holds; is it cut short?");
  }

  void read_record(const std::string& keyword) {
    if (keyword == "variables") {
      read_names();
    } else if (keyword == "zone") {
      read_zone(read_zone_record(stream_, zones_.size(), table_));
    } else if (keyword == "datasetauxdata") {
      read_auxiliary_datum(stream_, table_);
    } else if (keyword == "title" || keyword == "filetype") {
      if (stream_.peek().kind == TecplotWord::Kind::equals)
        scan_facts(stream_.value().text, table_);
      while (!at_line_start() && !stream_.peek().starts_record()) stream_.word();
    } else {
      // Labels and drawings, with any numbers of their own.
      while (stream_.peek().kind != TecplotWord::Kind::end &&
             !(at_line_start() && stream_.peek().starts_record())) {
        stream_.word();
      }
    }
  }

  [[nodiscard]] bool at_line_start() const {
    return stream_.peek().starts_line || stream_.peek().kind == TecplotWord::Kind::end;
  }

  void read_names() {
    if (stream_.peek().kind == TecplotWord::Kind::equals) stream_.word();
    std::vector<TableColumn> columns;
    while (stream_.peek().kind != TecplotWord::Kind::end && !stream_.peek().starts_record() &&
           !stream_.at_number()) {
      const TecplotWord word = stream_.word();
      const bool is_unit = word.kind == TecplotWord::Kind::list ||
                           (word.kind == TecplotWord::Kind::bare && word.text.starts_with('['));
      if (!is_unit) columns.push_back({std::string(trimmed(word.text)), {}});
    }
    // Files that grow by a zone at each output may repeat their header.
    if (!zones_.empty() &&
        !std::ranges::equal(columns, table_.columns, {}, &TableColumn::name, &TableColumn::name)) {
      stream_.fail("the VARIABLES differ from those before");
    }
    table_.columns = std::move(columns);
  }

  void read_zone(TecplotZone record) {
    if (table_.columns.empty()) table_.columns.resize(stream_.numbers_in_line());
    if (table_.columns.empty()) stream_.fail("the zone has no numbers");
    ZoneValues zone = {std::move(record)};
    const TecplotZone& said = zone.record;
    double points = static_cast<double>(said.nodes), cells = static_cast<double>(said.elements);
    if (said.corners == 0) {
      points = cells = said.has_box ? 1 : 0;
      for (const std::size_t count : said.box) {
        points *= static_cast<double>(count);
        cells *= static_cast<double>(std::max(count - 1, 1UL));
      }
    }
    if (points == 0 && (said.corners > 0 || !said.centred.empty() || said.block == true)) {
      stream_.fail("the ZONE record lacks its size, such as I= or NODES=");
    }
    claim((std::max(points, cells) + 1) * static_cast<double>(table_.columns.size()));
    read_values(zone, static_cast<std::size_t>(points), static_cast<std::size_t>(cells));
    read_corners(zone);
    zones_.push_back(std::move(zone));
  }

  void read_values(ZoneValues& zone, std::size_t points, std::size_t cells) {
    const TecplotZone& said = zone.record;
    const auto length = [&](std::size_t v) { return said.centred.contains(v) ? cells : points; };
    zone.variables.resize(table_.columns.size());
    std::vector<std::size_t> written;
    for (std::size_t v = 0; v < zone.variables.size(); ++v) {
      if (said.shared.contains(v)) {
        zone.variables[v] = zones_[said.shared.at(v)].variables[v];
      } else if (said.passive.contains(v)) {
        zone.variables[v].resize(length(v));
      } else {
        written.push_back(v);
      }
    }
    // Releases of Tecplot differ on the default packing, so the first line decides.
    if (!said.centred.empty() ||
        said.block.value_or(points > 0 && stream_.numbers_in_line() != written.size())) {
      for (const std::size_t v : written) {
        for (std::size_t i = 0; i < length(v); ++i) zone.variables[v].push_back(stream_.number());
      }
    } else {
      while (points > 0 ? zone.lines.size() < points : stream_.at_number() && !written.empty()) {
        if (points == 0) claim(static_cast<double>(written.size()));
        for (const std::size_t v : written) zone.variables[v].push_back(stream_.number());
        zone.lines.push_back(stream_.line());
      }
      points = zone.lines.size();
    }
    for (std::size_t v = 0; v < zone.variables.size(); ++v) {
      if (zone.variables[v].size() == length(v)) continue;
      stream_.fail(fmt::format("variable {} is shared with a zone of another size", v + 1));
    }
  }

  void read_corners(ZoneValues& zone) {
    const TecplotZone& said = zone.record;
    if (said.corners == 0) {
      if (!said.centred.empty()) zone.corners = CellCorners::of_box(said.box);
      return;
    }
    claim(static_cast<double>(said.elements * said.corners));
    if (said.shared_corners) {
      const ZoneValues& other = zones_[*said.shared_corners];
      if (other.record.corners != said.corners || other.record.nodes != said.nodes ||
          other.record.elements != said.elements) {
        stream_.fail("the connectivity is shared with a zone of another size");
      }
      zone.corners = other.corners;
      return;
    }
    for (std::size_t corner = 1; corner <= said.elements * said.corners; ++corner) {
      const double node = stream_.number();
      if (!(node >= 1 && node <= static_cast<double>(said.nodes))) {
        stream_.fail(fmt::format("an element names node {}, of {}", node, said.nodes));
      }
      zone.corners.points.push_back(static_cast<std::size_t>(node) - 1);
      if (corner % said.corners == 0) zone.corners.ends.push_back(corner);
    }
  }

  void gather_zones() {
    const std::optional<double> first_time = zones_.front().record.time;
    const bool several_times = std::ranges::any_of(
        zones_, [&](const ZoneValues& zone) { return zone.record.time != first_time; });
    if (first_time && !several_times) {
      table_.facts.time = first_time;
      table_.facts.time_is_doubtful = false;
    }
    bool has_centred = false;
    for (std::size_t index = 0; index < zones_.size(); ++index) {
      ZoneValues& zone = zones_[index];
      const std::set<std::size_t>& centred = zone.record.centred;
      has_centred = has_centred || !centred.empty();
      for (std::size_t v = 0; v < zone.variables.size(); ++v) {
        std::vector<double>& values = zone.variables[v];
        if (!centred.empty() && !centred.contains(v)) values = zone.corners.means(values);
        std::ranges::copy(values, std::back_inserter(table_.columns[v].values));
      }
      std::ranges::copy(zone.lines, std::back_inserter(table_.lines));
      if (zones_.size() > 1) table_.blocks.resize(table_.rows(), index);
      if (several_times) table_.times.resize(table_.rows(), zone.record.time.value_or(0));
    }
    if (table_.lines.size() != table_.rows()) table_.lines.clear();
    if (has_centred) table_.notes.emplace_back("took the means over each cell of what is on nodes");
  }

  TecplotStream stream_;
  FieldTable table_;
  double room_;  ///< How many more values the file may claim.
  std::vector<ZoneValues> zones_;
};

}  // namespace

bool is_tecplot(std::string_view text) {
  TecplotStream stream(text, "");
  // A plain table may say "variables = x rho" too, or have a column named zone.
  bool has_names = false;
  for (TecplotWord word = stream.word(); word.kind != TecplotWord::Kind::end;
       word = stream.word()) {
    if (!word.starts_line) continue;
    if (word.kind == TecplotWord::Kind::quoted && has_names) return true;
    if (parse_real(word.text)) return false;
    const std::string keyword = lower_case(word.text);
    has_names = has_names || keyword == "variables";
    if (keyword == "zone" && (has_names || stream.peek(1).kind == TecplotWord::Kind::equals)) {
      return true;
    }
  }
  return false;
}

FieldTable parse_tecplot(std::string_view text, const std::string& origin) {
  return TecplotReader(text, origin).read();
}

}  // namespace mhdbench
