#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace mhdbench {

/// The size of a plain file, or nothing for any other path. Throws InputError past `most_bytes`.
std::optional<std::size_t> checked_size(const std::filesystem::path& file, std::size_t most_bytes);

/// All of a file or a pipe. Throws InputError if it is missing, is a folder, cannot be opened or
/// has more than `most_bytes`.
[[nodiscard]] std::string read_input(const std::filesystem::path& file, std::size_t most_bytes);

/// What to do with 8-bit text that is not UTF-8, whose code page the file does not tell.
enum class ForeignBytes {
  refuse,
  replace,  ///< With U+FFFD: for files whose other letters can only be in comments and titles.
};

/// Text as UTF-8 with "\n" line ends and no byte-order mark, from UTF-8, UTF-16 or UTF-32 with any
/// line ends. Throws InputError, naming `origin` and the line, for what is not text.
[[nodiscard]] std::string decode_text(std::string_view bytes, const std::string& origin,
                                      ForeignBytes foreign = ForeignBytes::refuse);

/// Decodes what `read_input` gives.
[[nodiscard]] std::string read_text_file(const std::filesystem::path& file, std::size_t most_bytes,
                                         ForeignBytes foreign = ForeignBytes::refuse);

}  // namespace mhdbench
