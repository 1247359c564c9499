#include "tests/cases/examples.hpp"

#include <filesystem>
#include <nlohmann/json.hpp>
#include <sstream>
#include <vector>

#include "cases/read/catalogue.hpp"
#include "solvers/state/errors.hpp"
#include "tests/support/files.hpp"

namespace mhdbench::test {
namespace {

std::string patched(const char* base, const std::string& patch) {
  nlohmann::json document = nlohmann::json::parse(base);
  document.merge_patch(nlohmann::json::parse(patch));
  return document.dump();
}

}  // namespace

std::map<std::string, std::string> documented_cases() {
  std::map<std::string, std::string> cases;
  for (const char* folder : {".", "docs", "docs/how-to", "docs/reference", "examples"}) {
    std::error_code absent;
    for (const auto& page : std::filesystem::directory_iterator(source_path(folder), absent)) {
      if (page.path().extension() != ".md") continue;
      std::istringstream lines(read_text(page.path()));
      std::string line, place, block;
      for (int number = 1; std::getline(lines, line); ++number) {
        if (line.find("```") == std::string::npos) {
          block += line + "\n";
          continue;
        }
        if (!place.empty() && block.find("\"initial\":") != std::string::npos) cases[place] = block;
        const bool opens_json = line.find("```json") != std::string::npos;
        place = opens_json ? page.path().filename().string() + ":" + std::to_string(number) : "";
        block.clear();
      }
    }
  }
  return cases;
}

std::string refusal_of(const std::string& text) {
  try {
    std::ignore = parse_case(text, "case.json");
  } catch (const InputError& error) {
    return error.what();
  }
  return {};
}

std::string tube_with(const std::string& patch) {
  return patched(R"({"eos": {"gamma": 1.4}, "initial": {"riemann":
                     {"left": {"rho": 1, "p": 1}, "right": {"rho": 0.125, "p": 0.1}}}})",
                 patch);
}

std::string square_with(const std::string& patch) {
  return patched(R"({"eos": {"gamma": 1.4}, "domain": {"x": [0, 1], "y": [0, 1]},
                     "initial": {"fields": {"rho": 1, "p": 1}}})",
                 patch);
}

}  // namespace mhdbench::test
