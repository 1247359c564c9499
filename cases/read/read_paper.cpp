// What papers say of a case's measurements: values and claims.

#include <algorithm>
#include <cmath>

#include "cases/formula/expression.hpp"
#include "cases/read/sections.hpp"

namespace mhdbench {
namespace {

std::string measurement_in(const JsonObject& object, const Case& problem) {
  return object.at("measurement").word("measurement", keys_of(problem.paper.measurements));
}

void read_tolerance(const JsonObject& object, PublishedSeries& series) {
  const auto [key, node] = object.at("tolerance").object({"fraction", "factor"}).only_member();
  const double size = node.positive_number();
  if (key == "factor" && size <= 1) node.fail("must be above 1");
  series.most_ratio = key == "factor" ? size : 1 + size;
  series.least_ratio = key == "factor" ? 1 / size : 1 - size;
  if (const auto lower = object.find("or_lower"); lower && lower->truth()) series.least_ratio = 0;
}

PublishedSeries read_published(const JsonNode& node, const Case& problem) {
  const JsonObject object =
      node.object({"source", "scheme", "measurement", "tolerance", "or_lower", "rows"});
  PublishedSeries series{.source = object.at("source").filled_text(),
                         .measurement = measurement_in(object, problem),
                         .scheme = object.at("scheme").filled_text()};
  read_tolerance(object, series);
  for (const JsonNode& item : object.at("rows").items()) {
    const JsonObject row = item.object({"resolution", "value", "known_miss"});
    series.rows.push_back({read_resolution(row.at("resolution"), problem),
                           row.at("value").positive_number(), row.text_or("known_miss", "")});
  }
  if (series.rows.empty()) object.at("rows").fail("give at least one row");
  return series;
}

double condition_value(const std::string& condition, const std::map<std::string, double>& values,
                       std::map<std::string, double> constants) {
  constants.insert(values.begin(), values.end());
  return Expression(condition, constants).value();
}

Claim read_claim(const JsonNode& node, const Case& problem) {
  const JsonObject object = node.object({"statement", "source", "terms", "holds", "known_false"});
  Claim claim{.statement = object.at("statement").filled_text(),
              .source = object.text_or("source", ""),
              .condition = object.at("holds").formula(),
              .known_false = object.text_or("known_false", "")};
  const auto terms = symbol_nodes(object.at("terms"));
  if (terms.empty()) object.at("terms").fail("a claim needs at least one measured term");
  std::map<std::string, double> trial;
  for (const auto& [name, member] : terms) {
    if (problem.symbols.constants.contains(name)) member.fail("a constant has this name already");
    const JsonObject term = member.object({"measurement", "scheme", "resolution"});
    const auto resolution = term.find("resolution");
    claim.terms[name] = {measurement_in(term, problem), term.at("scheme").filled_text(),
                         resolution ? read_resolution(*resolution, problem) : ""};
    trial[name] = 1;
  }
  const JsonNode holds = object.at("holds");
  holds.blame([&] { return condition_value(claim.condition, trial, problem.symbols.constants); });
  if (claim.condition.find_first_of("<>=") == std::string::npos) {
    holds.fail("expected a comparison, such as a < b");
  }
  const std::set<std::string> used = names_in(claim.condition);
  for (const auto& [name, member] : terms) {
    if (!used.contains(name)) member.fail("'holds' does not use this term");
  }
  return claim;
}

}  // namespace

std::map<std::string, std::vector<Resolution>> cited_schemes(const PaperResults& paper) {
  std::map<std::string, std::vector<Resolution>> cited;
  for (const PublishedSeries& published : paper.published) {
    for (const auto& row : published.rows) cited[published.scheme].push_back(row.resolution);
  }
  for (const Claim& claim : paper.claims) {
    for (const auto& [name, term] : claim.terms) {
      std::vector<Resolution>& resolutions = cited[term.scheme];
      if (!term.resolution.empty()) resolutions.push_back(term.resolution);
    }
  }
  return cited;
}

bool claim_holds(const Claim& claim, const std::map<std::string, double>& values,
                 const std::map<std::string, double>& constants) {
  const auto is_measured = [&](const auto& term) {
    return values.contains(term.first) && std::isfinite(values.at(term.first));
  };
  return std::all_of(claim.terms.begin(), claim.terms.end(), is_measured) &&
         condition_value(claim.condition, values, constants) > 0;
}

void read_paper_results(const JsonObject& file, Case& problem) {
  PaperResults& paper = problem.paper;
  if (const auto measurements = file.find("measurements")) {
    for (const auto& [name, node] : symbol_nodes(*measurements)) {
      if (std::ranges::count(reserved_measurements, name) > 0) {
        node.fail("the bench has a measurement of this name already; choose another");
      }
      paper.measurements[name] = read_measurement(node, problem);
    }
  }
  for (const JsonNode& item : file.items_of("published")) {
    paper.published.push_back(read_published(item, problem));
  }
  for (const JsonNode& item : file.items_of("claims")) {
    paper.claims.push_back(read_claim(item, problem));
  }
  for (const JsonNode& item : file.items_of("figures")) {
    paper.figures.push_back(read_figure(item, problem));
  }
}

}  // namespace mhdbench
