#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>
#include <string_view>

// The library's parser and printer take seconds to compile, so other files share these.
namespace mhdbench {

/// Throws the library's own exceptions.
[[nodiscard]] nlohmann::ordered_json parse_json(std::string_view text);

/// On one line. Bytes that are not UTF-8 are replaced.
[[nodiscard]] std::string json_line(const nlohmann::ordered_json& value);

}  // namespace mhdbench
