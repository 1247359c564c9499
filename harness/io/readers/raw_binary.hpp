#pragma once

#include <string_view>

namespace mhdbench {

/// Whether the first bytes are text in none of UTF-8, UTF-16 and UTF-32. The zero bytes of raw
/// numbers, such as those of 0 and 1, can pass for the start of the last two.
[[nodiscard]] bool is_raw_binary(std::string_view bytes);

}  // namespace mhdbench
