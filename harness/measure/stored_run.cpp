#include "harness/measure/stored_run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "cases/embedded.hpp"
#include "cases/read/catalogue.hpp"
#include "cases/read/json_node.hpp"
#include "cases/read/json_words.hpp"
#include "cases/read/text_file.hpp"
#include "harness/io/cells.hpp"
#include "harness/io/words.hpp"
#include "harness/setup/case_fields.hpp"
#include "reports/records/json_text.hpp"

namespace mhdbench {
namespace {

constexpr std::size_t most_stored_bytes = 1 << 24;

/// A value is stored as the number of steps above its variable's least.
constexpr double steps_in_range = 9999;

std::vector<std::string> variable_names() {
  return {primitive_names.begin(), primitive_names.end()};
}

std::optional<StoredRun> parse_stored_run(std::string_view text, const std::string& origin,
                                          const Case& setup) {
  const JsonDocument document(text, origin);
  check_format_version(document.root(), "stored run", stored_run_format_version);
  const JsonObject root =
      document.root().object({"version", "command", "physics", "gamma", "time", "variables"});
  if (root.at("physics").text() != fingerprint(physics_text(setup))) {
    root.at("physics").fail(fmt::format(
        "the case has changed since this was made; make it again with 'mhdbench reference {}'",
        setup.origin));
  }
  if (root.at("gamma").number() != setup.gas.gamma) return std::nullopt;
  const Grid grid = stored_grid(setup);
  StoredRun run = {.fields = {header_for(setup, grid, Sampling::average, root.at("time").number()),
                              std::vector<State>(grid.cell_count())},
                   .command = root.at("command").text()};
  const JsonObject variables = root.at("variables").object(variable_names());
  for (const std::string& name : variable_names()) {
    const JsonObject entry = variables.at(name).object({"disagreement", "least", "step", "steps"});
    const auto member = member_named(name);
    run.disagreement.*member = entry.at("disagreement").number();
    const double least = entry.at("least").number(), step = entry.at("step").number();
    std::vector<JsonNode> steps;
    for (const JsonNode& row : entry.items_of("steps")) {
      std::ranges::move(row.items(), std::back_inserter(steps));
    }
    if (step != 0 && steps.size() != run.fields.cells.size()) {
      entry.fail(fmt::format("expected {} steps, one for each block", run.fields.cells.size()));
    }
    for (std::size_t i = 0; i < run.fields.cells.size(); ++i) {
      run.fields.cells[i].*member = least + (step == 0 ? 0 : step * steps[i].number());
    }
  }
  return run;
}

}  // namespace

Grid stored_grid(const Case& setup) {
  constexpr std::array<Index, 3> blocks_per_axis = {128, 32, 16};
  Grid grid = setup.domain;
  grid.stretch = {};
  std::fill_n(grid.cells.begin(), grid.dimensions, blocks_per_axis[grid.dimensions - 1]);
  return grid;
}

std::filesystem::path stored_run_file(const Case& setup) {
  return std::filesystem::path(setup.origin).replace_extension(".reference.json");
}

std::optional<StoredRun> find_stored_run(const Case& setup) {
  if (embedded_cases().contains(setup.origin)) {
    const auto entry = embedded_references().find(setup.origin);
    if (entry == embedded_references().end()) return std::nullopt;
    return parse_stored_run(entry->second, "cases/references/" + entry->first + ".json", setup);
  }
  const std::filesystem::path file = stored_run_file(setup);
  if (std::error_code ignored; !is_regular_file(file, ignored)) return std::nullopt;
  return parse_stored_run(read_text_file(file, most_stored_bytes), file, setup);
}

std::string stored_run_text(const Case& setup, const StoredRun& run) {
  std::vector<std::string> entries;
  for (const std::string& name : variable_names()) {
    const auto member = member_named(name);
    const auto [least, most] = std::ranges::minmax(run.fields.cells, {}, member);
    const double step = (most.*member - least.*member) / steps_in_range;
    std::string rows;
    const Index length = run.fields.header.grid.cells[0];
    for (Index i = 0; step > 0 && i < std::ssize(run.fields.cells); ++i) {
      rows += fmt::format("{}{}{}",
                          i == 0            ? "["
                          : i % length == 0 ? ",["
                                            : ",",
                          std::lround((run.fields.cells[i].*member - least.*member) / step),
                          (i + 1) % length == 0 ? "]" : "");
    }
    entries.push_back(fmt::format(
        R"(    "{}": {{"disagreement": {:.3g}, "least": {}, "step": {}, "steps": [{}]}})", name,
        run.disagreement.*member, least.*member, step, rows));
  }
  return fmt::format(
      "{{\n  \"version\": {},\n  \"command\": {},\n  \"physics\": \"{}\",\n  \"gamma\": {},\n"
      "  \"time\": {},\n  \"variables\": {{\n{}\n  }}\n}}\n",
      stored_run_format_version, json_line(run.command), fingerprint(physics_text(setup)),
      setup.gas.gamma, run.fields.header.time, fmt::join(entries, ",\n"));
}

}  // namespace mhdbench
