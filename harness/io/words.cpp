#include "harness/io/words.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cstdlib>

#include "reports/tables/escape.hpp"
#include "reports/tables/text_table.hpp"

namespace mhdbench {
namespace {

constexpr std::string_view white_space = " \t\r\n\f\v";

std::optional<double> parse_c_real(std::string_view word) {
  if (word.starts_with('+') && !word.starts_with("+-")) word.remove_prefix(1);
  double value = 0;
  const auto [end, fault] = std::from_chars(word.data(), word.data() + word.size(), value);
  if (end != word.data() + word.size() || fault == std::errc::invalid_argument) return std::nullopt;
  // strtod gives the zero or the infinity that from_chars withholds.
  if (fault != std::errc()) return std::strtod(std::string(word).c_str(), nullptr);
  return value;
}

}  // namespace

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter += 'a' - 'A';
  }
  return lower;
}

std::string_view trimmed(std::string_view text) {
  const std::size_t first = text.find_first_not_of(white_space);
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(white_space) + 1 - first);
}

std::vector<std::string_view> split_words(std::string_view text) {
  std::vector<std::string_view> words;
  for (std::size_t start = text.find_first_not_of(white_space); start != std::string_view::npos;) {
    const std::size_t end = text.find_first_of(white_space, start);
    words.push_back(text.substr(start, end - start));
    start = text.find_first_not_of(white_space, end);
  }
  return words;
}

std::vector<std::string_view> split_lines(std::string_view text) {
  std::vector<std::string_view> lines;
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find('\n', start), text.size());
    lines.push_back(text.substr(start, end - start));
    start = end + 1;
  }
  return lines;
}

std::string percent_encoded(std::string_view text) {
  std::string word;
  for (const unsigned char byte : text) {
    if (byte > ' ' && byte <= '~' && byte != '%') {
      word += static_cast<char>(byte);
    } else {
      word += fmt::format("%{:02X}", byte);
    }
  }
  return word;
}

std::string percent_decoded(std::string_view text) {
  std::string plain;
  for (std::size_t i = 0; i < text.size(); ++i) {
    unsigned char byte = 0;
    if (text[i] == '%' && i + 2 < text.size() &&
        std::from_chars(&text[i + 1], &text[i + 2] + 1, byte, 16).ptr == &text[i + 2] + 1) {
      plain += static_cast<char>(byte);
      i += 2;
    } else {
      plain += text[i];
    }
  }
  return plain;
}

std::optional<double> parse_real(std::string_view word) {
  if (const auto value = parse_c_real(word)) return value;
  std::string spelt = lower_case(word);
  std::ranges::replace(spelt, ',', '.');
  std::ranges::replace(spelt, 'd', 'e');
  // Fortran drops the letter to make room for an exponent of three digits.
  constexpr std::size_t exponent_length = 4;
  if (spelt.size() > exponent_length && spelt.find('e') == std::string::npos) {
    const std::size_t sign = spelt.size() - exponent_length;
    if ((spelt[sign] == '-' || spelt[sign] == '+') && spelt.find('.') < sign)
      spelt.insert(sign, "e");
  }
  return parse_c_real(spelt);
}

std::optional<std::int64_t> parse_integer(std::string_view word) {
  std::int64_t value = 0;
  const auto [end, fault] = std::from_chars(word.data(), word.data() + word.size(), value);
  if (fault != std::errc() || end != word.data() + word.size()) return std::nullopt;
  return value;
}

std::string excerpt(std::string_view word) {
  constexpr std::size_t longest = 40;
  return shortened(escape_terminal(word.substr(0, 4 * longest + 4)), longest);
}

std::string fingerprint(std::string_view text) {
  std::uint64_t hash = 0xcbf29ce484222325;  // FNV-1a
  for (const char byte : text) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3;
  return fmt::format("{:016x}", hash);
}

}  // namespace mhdbench
