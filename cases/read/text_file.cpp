#include "cases/read/text_file.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

[[noreturn]] void refuse_size(const std::filesystem::path& file, std::size_t most_bytes,
                              std::string_view kind) {
  throw InputError(
      fmt::format("{}: larger than the limit of {} MiB{}", file.string(), most_bytes >> 20, kind));
}

using namespace std::string_view_literals;

constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";
constexpr std::size_t chunk_bytes = 1 << 16;

/// By the byte-order mark, or else by the zero bytes of a first letter that is ASCII.
const char* encoding_of(std::string_view bytes) {
  const auto zeros_at = [&](std::size_t first, std::size_t count) {
    return bytes.size() >= first + count && bytes.find_first_not_of('\0', first) >= first + count;
  };
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || zeros_at(1, 3)) return "UTF-32LE";
  if (zeros_at(0, 2)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE") || zeros_at(1, 1)) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF") || zeros_at(0, 1)) return "UTF-16BE";
  return "UTF-8";
}

[[noreturn]] void refuse_text(const std::string& origin, std::string_view before,
                              std::string_view cause) {
  throw InputError(fmt::format("{}: line {}: {}", origin,
                               1 + std::count(before.begin(), before.end(), '\n'), cause));
}

std::string to_utf8(std::string_view bytes, const std::string& origin, ForeignBytes foreign) {
  const char* const encoding = encoding_of(bytes);
  iconv_t opened = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(opened) == -1) {
    throw SystemError(fmt::format("{}: this system cannot decode {}", origin, encoding));
  }
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);

  std::string text;
  text.reserve(bytes.size());
  char* unread = const_cast<char*>(bytes.data());  // iconv does not write to it.
  std::size_t unread_count = bytes.size();
  std::array<char, chunk_bytes> chunk;
  while (unread_count > 0) {
    char* end = chunk.data();
    std::size_t room = chunk.size();
    const bool stopped =
        iconv(opened, &unread, &unread_count, &end, &room) == static_cast<std::size_t>(-1) &&
        errno != E2BIG;
    text.append(chunk.data(), end);
    if (!stopped) continue;
    if (foreign == ForeignBytes::refuse || encoding != "UTF-8"sv) {
      refuse_text(origin, text,
                  fmt::format("byte 0x{:02X} is not {} text; save the file as UTF-8",
                              static_cast<unsigned char>(*unread), encoding));
    }
    text += "\xEF\xBF\xBD";
    ++unread;
    --unread_count;
  }
  return text;
}

/// Turns CRLF and CR into LF, and CR CR LF too: CRLF written through a Windows text stream.
void unify_line_ends(std::string& text) {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] != '\r') {
      text[kept++] = text[i];
    } else if (text[i + 1] != '\n' && text.compare(i + 1, 2, "\r\n") != 0) {
      text[kept++] = '\n';
    }
  }
  text.resize(kept);
}

}  // namespace

std::optional<std::size_t> checked_size(const std::filesystem::path& file, std::size_t most_bytes) {
  std::error_code not_plain;
  const std::size_t size = file_size(file, not_plain);
  if (not_plain) return std::nullopt;
  if (size > most_bytes) refuse_size(file, most_bytes, "");
  return size;
}

std::string read_input(const std::filesystem::path& file, std::size_t most_bytes) {
  const auto failure = [&] {
    return fmt::format("{}: cannot read it: {}", file.string(),
                       std::generic_category().message(errno));
  };
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> stream(std::fopen(file.c_str(), "rb"),
                                                               std::fclose);
  if (!stream) throw InputError(failure());

  const std::optional<std::size_t> size = checked_size(file, most_bytes);
  std::string bytes;
  bytes.reserve(size.value_or(0));
  std::string chunk(std::size_t{1} << 16, '\0');
  while (const std::size_t count = std::fread(chunk.data(), 1, chunk.size(), stream.get())) {
    if (bytes.size() + count > most_bytes) {
      refuse_size(file, most_bytes, size ? "" : " for a pipe or a device");
    }
    bytes.append(chunk, 0, count);
  }
  if (std::ferror(stream.get()) == 0) return bytes;
  if (errno == EISDIR) throw InputError(failure());
  throw SystemError(failure());
}

std::string decode_text(std::string_view bytes, const std::string& origin, ForeignBytes foreign) {
  std::string text = to_utf8(bytes, origin, foreign);
  if (text.starts_with(utf8_mark)) text.erase(0, utf8_mark.size());
  if (text.ends_with('\x1A')) text.pop_back();  // DOS's end-of-file mark.
  unify_line_ends(text);
  if (const std::size_t zero = text.find('\0'); zero != std::string::npos) {
    refuse_text(origin, std::string_view(text).substr(0, zero), "a zero byte; this is not text");
  }
  return text;
}

std::string read_text_file(const std::filesystem::path& file, std::size_t most_bytes,
                           ForeignBytes foreign) {
  return decode_text(read_input(file, most_bytes), file.string(), foreign);
}

}  // namespace mhdbench
