#pragma once

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "tests/support/files.hpp"

namespace mhdbench::test {

struct JsonResult : ProgramResult {
  nlohmann::json json;  ///< Discarded if standard output is not one JSON document.

  [[nodiscard]] double l1(const std::string& variable, std::size_t run = 0) const {
    return json.at("runs").at(run).at("errors").at(variable).at("l1");
  }

  [[nodiscard]] nlohmann::json check(const std::string& name) const {
    for (const nlohmann::json& entry : json.at("checks")) {
      if (entry.at("name") == name) return entry;
    }
    return {{"verdict", "missing"}};
  }
};

/// Runs mhdbench on one thread with `--format json`.
inline JsonResult run_for_json(std::vector<std::string> arguments, const ScratchFolder& folder) {
  arguments.insert(arguments.end(), {"--format", "json"});
  if (std::ranges::count(arguments, "--threads") == 0) {
    arguments.insert(arguments.end(), {"--threads", "1"});
  }
  const ProgramResult result = run_mhdbench(arguments, folder.path());
  return {result, nlohmann::json::parse(result.out, nullptr, false)};
}

}  // namespace mhdbench::test
