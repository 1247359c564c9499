#include "cases/catalogue.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "cases/embedded.hpp"
#include "cases/json_node.hpp"
#include "cases/limits.hpp"
#include "cases/suites.hpp"
#include "cases/text_file.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

/// The catalogue's name for a tube that the literature knows under two.
std::string usual_name(const std::string& name) {
  if (name == "brio-wu-gamma-2") return "brio-wu";
  if (name == "ryu-jones-5a") return "brio-wu-gamma-5-3";
  return name;
}

Case built_in_case(const std::string& name, std::string_view text) {
  Case problem = parse_case(text, name);
  add_suite_rules(problem);
  return problem;
}

}  // namespace

std::vector<std::string> catalogue_names() { return keys_of(embedded_cases()); }

std::vector<Case> load_catalogue() {
  std::vector<Case> cases;
  for (const auto& [name, text] : embedded_cases()) cases.push_back(built_in_case(name, text));
  return cases;
}

Case load_case(const std::string& name_or_path) {
  if (const auto entry = embedded_cases().find(usual_name(name_or_path));
      entry != embedded_cases().end()) {
    return built_in_case(entry->first, entry->second);
  }
  const std::filesystem::path file = name_or_path;
  std::error_code unreachable;
  if (!file.has_parent_path() && !std::filesystem::exists(file, unreachable)) {
    if (file.extension() == ".json") {
      throw InputError(fmt::format("{}: no such file; the nearest built-in case is '{}'",
                                   name_or_path,
                                   nearest_name(file.stem().string(), catalogue_names())));
    }
    throw InputError(unknown_name("case", name_or_path, catalogue_names()) +
                     " No file has that name either.");
  }
  return parse_case(read_text_file(file, most_case_bytes), name_or_path);
}

}  // namespace mhdbench
