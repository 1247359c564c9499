#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Words and numbers as other programs spell them.
namespace mhdbench {

/// ASCII letters only.
[[nodiscard]] std::string lower_case(std::string_view text);

/// Without white space at either end.
[[nodiscard]] std::string_view trimmed(std::string_view text);

/// The runs of characters between white space.
[[nodiscard]] std::vector<std::string_view> split_words(std::string_view text);

/// Every line, empty ones too, without its "\n".
[[nodiscard]] std::vector<std::string_view> split_lines(std::string_view text);

/// One word of printable ASCII, with other bytes as %XX; and back.
[[nodiscard]] std::string percent_encoded(std::string_view text);
[[nodiscard]] std::string percent_decoded(std::string_view text);

/// A whole word as a number: C's forms, nan and inf, Fortran's 1.0D+00 and 1.0-100, and a decimal
/// comma in place of the point.
[[nodiscard]] std::optional<double> parse_real(std::string_view word);

/// A whole word as a whole number.
[[nodiscard]] std::optional<std::int64_t> parse_integer(std::string_view word);

/// The start of a word, short and printable enough for a message.
[[nodiscard]] std::string excerpt(std::string_view word);

/// Sixteen hexadecimal digits that are the same on any machine.
[[nodiscard]] std::string fingerprint(std::string_view text);

}  // namespace mhdbench
