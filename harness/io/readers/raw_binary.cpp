#include "harness/io/readers/raw_binary.hpp"

#include <cstdint>

namespace mhdbench {
namespace {

/// A table is mostly ASCII. A damaged one has a control character here and there; random bytes
/// have one in ten.
bool is_text_in(std::string_view bytes, std::size_t width, bool big_endian) {
  constexpr std::size_t letters_per_control = 50;
  const std::size_t letters = bytes.size() / width;
  std::size_t plain = 0, controls = 0;
  for (std::size_t letter = 0; letter < letters; ++letter) {
    std::uint32_t code = 0;
    for (std::size_t i = 0; i < width; ++i) {
      const char byte = bytes[letter * width + (big_endian ? i : width - 1 - i)];
      code = code << 8U | static_cast<unsigned char>(byte);
    }
    if ((code >= ' ' && code <= '~') || (code >= '\t' && code <= '\r')) {
      ++plain;
    } else if (code < ' ') {
      ++controls;
    }
  }
  return 2 * plain > letters && controls <= 1 + letters / letters_per_control;
}

}  // namespace

bool is_raw_binary(std::string_view bytes) {
  constexpr std::size_t sample_bytes = 1 << 14;
  bytes = bytes.substr(0, sample_bytes);
  for (const std::size_t width : {1, 2, 4}) {
    if (is_text_in(bytes, width, false) || is_text_in(bytes, width, true)) return false;
  }
  return true;
}

}  // namespace mhdbench
