#include "harness/outside/programs/program.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "cases/json_node.hpp"
#include "cases/json_words.hpp"
#include "cases/text_file.hpp"

namespace mhdbench {
namespace {

constexpr std::size_t most_description_bytes = 1 << 20;

/// The placeholders of a command, without their braces.
const std::vector<std::string>& placeholder_names() {
  static const std::vector<std::string> names = {"here",  "run",  "input", "output", "case",
                                                 "cells", "time", "gamma", "cfl"};
  return names;
}

int whole_number(const JsonNode& node, int least, int most) {
  const double value = node.number();
  if (value != std::floor(value) || value < least || value > most) {
    node.fail(fmt::format("expected a whole number from {} to {}", least, most));
  }
  return static_cast<int>(value);
}

bool switch_or(const JsonObject& object, const std::string& key, bool fallback) {
  const auto node = object.find(key);
  if (!node) return fallback;
  if (node->is_text() || (node->option_value() != "on" && node->option_value() != "off")) {
    node->fail("expected true or false");
  }
  return node->option_value() == "on";
}

std::vector<std::string> read_command(const JsonNode& node) {
  if (!node.is_list() || node.items().empty()) {
    node.fail(R"(expected a list of words, such as ["python3", "{here}/solve.py"])");
  }
  std::map<std::string, std::string> blanks;
  for (const std::string& name : placeholder_names()) blanks[name];
  std::vector<std::string> words;
  for (const JsonNode& item : node.items()) {
    words.push_back(item.text());
    item.blame([&] { return fill_placeholders(words.back(), blanks); });
  }
  return words;
}

MethodTraits read_traits(const JsonObject& root) {
  constexpr int highest_order = 20;
  MethodTraits traits = {.staggered = false};
  traits.order = traits.linear_order = whole_number(root.at("order"), 1, highest_order);
  if (const auto node = root.find("sampling")) traits.sampling = read_sampling(*node);
  if (const auto node = root.find("cfl")) traits.cfl = node->positive_number();
  traits.stretched_grids = switch_or(root, "stretched_grids", false);
  traits.conservative = switch_or(root, "conservative", false);
  return traits;
}

/// The name is a scheme's key, so it can hold nothing that patterns or options use.
void check_name(const std::string& name, const JsonNode& place) {
  const auto is_plain = [](unsigned char c) {
    return std::isalnum(c) != 0 || c == '_' || c == '-' || c == '.' || c == '+';
  };
  if (name.empty() || name.front() == '-' || !std::ranges::all_of(name, is_plain)) {
    place.fail(fmt::format("the name '{}' may hold only letters, digits and _ . + -", name));
  }
}

}  // namespace

std::string fill_placeholders(const std::string& word,
                              const std::map<std::string, std::string>& values) {
  std::string filled;
  for (std::size_t at = 0; at < word.size(); ++at) {
    const std::size_t end = word[at] == '{' && (at == 0 || word[at - 1] != '$')
                                ? word.find_first_not_of("abcdefghijklmnopqrstuvwxyz", at + 1)
                                : std::string::npos;
    // Other braces, such as a shell's ${name}, stay.
    if (end == std::string::npos || end == at + 1 || word[end] != '}') {
      filled += word[at];
      continue;
    }
    const std::string name = word.substr(at + 1, end - at - 1);
    if (!values.contains(name)) {
      throw InputError(unknown_name("placeholder", name, placeholder_names()));
    }
    filled += values.at(name);
    at = end;
  }
  return filled;
}

Program load_program(const std::filesystem::path& file) {
  const JsonDocument document(read_text_file(file, most_description_bytes), file);
  check_format_version(document.root(), "program", program_format_version);
  const JsonObject root =
      document.root().object({"version", "name", "description", "command", "output", "columns",
                              "time_limit", "order", "sampling", "units", "dimensions", "cfl",
                              "isothermal", "stretched_grids", "boundaries", "conservative"});
  Program program = {.file = std::filesystem::absolute(file),
                     .name = root.text_or("name", file.stem()),
                     .description = root.text_or("description", "An outside program"),
                     .command = read_command(root.at("command")),
                     .isothermal = switch_or(root, "isothermal", false),
                     .traits = read_traits(root),
                     .states_sampling = root.find("sampling").has_value()};
  check_name(program.name, root.find("name").value_or(root));
  if (const auto node = root.find("output")) {
    const std::filesystem::path output = program.output = node->text();
    if (output.empty() || output.is_absolute() || std::ranges::count(output, "..") > 0) {
      node->fail("expected a path within the run's folder, or a pattern such as out.block*.tab");
    }
  }
  for (const JsonNode& item : root.items_of("columns")) program.columns.push_back(item.text());
  if (const auto node = root.find("time_limit")) program.time_limit = node->positive_number();
  if (const auto node = root.find("dimensions")) program.dimensions = whole_number(*node, 1, 3);
  if (root.find("boundaries")) program.boundaries.clear();
  for (const JsonNode& item : root.items_of("boundaries")) {
    program.boundaries.push_back(read_boundary(item));
  }
  if (const auto node = root.find("units")) program.units = read_units(*node);
  return program;
}

std::string boundary_word(Boundary boundary) {
  return std::string(boundary_words[static_cast<std::size_t>(boundary)]);
}

std::optional<std::string> beyond_program(const Program& program, const Case& setup) {
  if (setup.domain.dimensions > program.dimensions) {
    return fmt::format(R"(its "dimensions" are {})", program.dimensions);
  }
  for (int axis = 0; axis < setup.domain.dimensions; ++axis) {
    for (const Boundary side : setup.boundaries.sides[axis]) {
      if (std::ranges::count(program.boundaries, side) > 0) continue;
      return fmt::format(R"(its "boundaries" lack "{}")", boundary_word(side));
    }
  }
  return std::nullopt;
}

Scheme scheme_of(const Program& program) {
  Scheme scheme = {
      .method = {.name = program.name,
                 .description = program.description,
                 .isothermal = program.isothermal,
                 .traits = [traits = program.traits](const Options&, int) { return traits; }}};
  scheme.options = Options::defaults(scheme.option_specs());
  return scheme;
}

}  // namespace mhdbench
