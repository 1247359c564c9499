#include "harness/io/large_input.hpp"

#include <algorithm>

#include "cases/read/text_file.hpp"
#include "harness/system/memory.hpp"

namespace mhdbench {
namespace {

/// Ends the reading of an endless device while there is room for the text to grow and be decoded.
std::size_t most_stream_bytes() {
  constexpr double most = 1 << 30, share_of_memory = 0.125;
  return static_cast<std::size_t>(std::min(most, share_of_memory * usable_memory()));
}

}  // namespace

void require_room_for(const std::filesystem::path& file, std::size_t most_bytes) {
  // Its bytes, and their numbers beside them.
  require_memory(file.string() + ": reading it",
                 2 * static_cast<double>(checked_size(file, most_bytes).value_or(0)));
}

std::string read_bytes(const std::filesystem::path& file, std::size_t most_bytes) {
  require_room_for(file, most_bytes);
  std::error_code ignored;
  return read_input(
      file, is_other(file, ignored) ? std::min(most_bytes, most_stream_bytes()) : most_bytes);
}

}  // namespace mhdbench
