#pragma once

#include <cstddef>
#include <filesystem>
#include <string>

// Input that may be large enough to exhaust the memory.
namespace mhdbench {

/// Holds 512³ cells in double precision.
inline constexpr std::size_t most_field_bytes = std::size_t{1} << 34;

/// Refuses a plain file that is past the limit, or too large for the memory.
void require_room_for(const std::filesystem::path& file, std::size_t most_bytes);

/// A whole file, or a pipe.
[[nodiscard]] std::string read_bytes(const std::filesystem::path& file,
                                     std::size_t most_bytes = most_field_bytes);

}  // namespace mhdbench
