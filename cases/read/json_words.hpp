#pragma once

#include "cases/model/case.hpp"
#include "cases/read/json_node.hpp"

// What cases and the descriptions of programs spell alike.
namespace mhdbench {

/// Call it before any key is checked, since a newer format may have keys that this one lacks.
void check_format_version(const JsonNode& root, std::string_view kind, int newest);

[[nodiscard]] Units read_units(const JsonNode& node);
[[nodiscard]] Sampling read_sampling(const JsonNode& node);
[[nodiscard]] Boundary read_boundary(const JsonNode& node);

}  // namespace mhdbench
