// Measurements and figures: what is taken from a run's cells.

#include <fmt/format.h>

#include "cases/limits.hpp"
#include "cases/read/sections.hpp"

namespace mhdbench {
namespace {

using Take = MeasurementSpec::Take;
using OverTime = MeasurementSpec::OverTime;

Take read_take(const JsonNode& node, const Case& problem) {
  const Take take =
      node.choice<Take>("measure", {{"mean", Take::mean},
                                    {"rms", Take::rms},
                                    {"least", Take::least},
                                    {"greatest", Take::greatest},
                                    {"l1", Take::l1},
                                    {"l2", Take::l2},
                                    {"linf", Take::linf},
                                    {"relative-l1", Take::relative_l1},
                                    {"asymmetry", Take::asymmetry},
                                    {"completes", Take::completes},
                                    {"fallbacks", Take::fallbacks},
                                    {"steps", Take::steps},
                                    {"seconds-per-update", Take::seconds_per_update}});
  if (is_error_norm(take) && problem.reference.kind == CaseReference::Kind::none) {
    node.fail("an error needs a reference, but the case has none");
  }
  return take;
}

/// Refuses a key that would have no effect.
void refuse_idle_key(const JsonObject& object, const std::string& key, std::string_view needs) {
  if (const auto node = object.find(key)) node->fail(fmt::format("goes only with {}", needs));
}

std::array<bool, 3> read_mirror(const JsonNode& node, const Grid& domain) {
  std::array<bool, 3> mirror = {};
  for (const JsonNode& item : node.items()) {
    const int axis = item.choice<int>("axis", {{"x", 0}, {"y", 1}, {"z", 2}});
    require_axis(item, axis, domain);
    mirror[axis] = true;
  }
  if (node.items().empty()) node.fail("name at least one axis");
  return mirror;
}

MeasurementSpec::Scan read_scan(const JsonNode& node, const Symbols& symbols) {
  const JsonObject object = node.object({"constant", "values"});
  MeasurementSpec::Scan scan{object.at("constant").word("constant", keys_of(symbols.constants))};
  for (const JsonNode& item : object.at("values").items()) scan.values.push_back(item.number());
  if (scan.values.empty()) object.at("values").fail("give at least one value");
  return scan;
}

void read_cell_keys(const JsonObject& object, const Case& problem, MeasurementSpec& spec) {
  const JsonNode of = object.at("of");
  if (of.is_list() && of.items().size() > most_measured_formulas) {
    of.fail(fmt::format("more formulas than the limit of {}", most_measured_formulas));
  }
  for (const JsonNode& item : of.is_list() ? of.items() : std::vector{of}) {
    spec.of.push_back(read_cell_formula(item, problem.symbols));
  }
  if (spec.of.empty()) of.fail("give at least one formula");
  if (const auto where = object.find("where")) {
    spec.where = read_cell_formula(*where, problem.symbols);
  }
  if (const auto twice = object.find("ends_twice")) spec.ends_twice = twice->truth();
  if (const auto over_time = object.find("over_time")) {
    spec.over_time =
        over_time->choice<OverTime>("summary", {{"end", OverTime::end},
                                                {"ratio", OverTime::ratio},
                                                {"peak", OverTime::peak},
                                                {"growth-rate", OverTime::growth_rate}});
  }
  if (spec.over_time == OverTime::end) refuse_idle_key(object, "during", "'over_time'");
  if (const auto during = object.find("during")) {
    spec.during = read_interval(*during);
    if (spec.during[0] < 0 || spec.during[1] > problem.time) {
      during->fail(fmt::format("must lie between 0 and the end time, {}", problem.time));
    }
  }
}

}  // namespace

MeasurementSpec read_measurement(const JsonNode& node, const Case& problem) {
  const JsonObject object = node.object({"description", "take", "of", "where", "mirror",
                                         "ends_twice", "over_time", "during", "scan"});
  MeasurementSpec spec{.description = object.text_or("description", ""),
                       .take = read_take(object.at("take"), problem),
                       .during = {0, problem.time}};
  if (spec.take < Take::completes) {
    read_cell_keys(object, problem, spec);
  } else {
    for (const char* key : {"of", "where", "ends_twice", "over_time", "during"}) {
      refuse_idle_key(object, key, "a measure of cells");
    }
  }
  if (spec.take == Take::asymmetry) {
    spec.mirror = read_mirror(object.at("mirror"), problem.domain);
  } else {
    refuse_idle_key(object, "mirror", "'asymmetry'");
  }
  if (spec.take != Take::completes) refuse_idle_key(object, "scan", "'completes'");
  if (const auto scan = object.find("scan")) spec.scan = read_scan(*scan, problem.symbols);
  return spec;
}

FigureSpec read_figure(const JsonNode& node, const Case& problem) {
  using Kind = FigureSpec::Kind;
  const JsonObject object = node.object({"kind", "title", "of", "schemes", "at", "range"});
  FigureSpec figure{
      .kind = object.at("kind").choice<Kind>(
          "kind", {{"profile", Kind::profile}, {"map", Kind::map}, {"history", Kind::history}}),
      .title = object.at("title").filled_text()};
  for (const JsonNode& glob : object.items_of("schemes")) {
    figure.schemes.push_back(glob.filled_text());
  }
  if (const auto range = object.find("range")) figure.range = read_interval(*range);
  if (figure.kind == Kind::history) {
    refuse_idle_key(object, "at", "a profile or a map");
    figure.of = object.at("of").word("measurement", keys_of(problem.paper.measurements));
    return figure;
  }

  figure.of = read_cell_formula(object.at("of"), problem.symbols);
  const Grid& box = problem.domain;
  int free_axes = box.dimensions;
  if (const auto at = object.find("at")) {
    for (const auto& [axis, place] : by_axis(*at, box)) {
      figure.at[axis] = place.number();
      if (place.number() < box.lower[axis] || place.number() > box.upper[axis]) {
        place.fail("lies outside the domain");
      }
      --free_axes;
    }
  }
  if (const int shown = figure.kind == Kind::map ? 2 : 1; free_axes != shown) {
    node.fail(
        fmt::format("shows {} of the axes, but the domain and 'at' leave {}", shown, free_axes));
  }
  return figure;
}

}  // namespace mhdbench
