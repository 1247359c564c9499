#include "harness/outside/score/rounding.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <set>

namespace mhdbench {
namespace {

using Columns = std::vector<const std::vector<double>*>;

constexpr int double_digits = 15;

/// The significant digits of the shortest text that reads back as the value.
int digits_of(double value) {
  std::array<char, 32> text = {};
  char* const end =
      std::to_chars(text.begin(), text.end(), value, std::chars_format::scientific).ptr;
  return static_cast<int>(std::count_if(text.begin(), std::find(text.begin(), end, 'e'),
                                        [](char c) { return c >= '0' && c <= '9'; }));
}

/// Whether every value has a significand of so many bits, but for its `printing`, and not by
/// chance: 1 and 0.125 fit any format.
bool have_bits(const Columns& columns, int bits, double printing) {
  constexpr int telling_digits = 7;
  constexpr std::size_t telling_count = 8;
  bool exact = true;
  std::set<double> telling;
  for (const std::vector<double>* column : columns) {
    for (const double value : *column) {
      if (!std::isfinite(value)) continue;
      int exponent = 0;
      const double significand = std::ldexp(std::frexp(value, &exponent), bits);
      const double whole = std::round(significand);
      if (std::abs(significand - whole) > printing * std::abs(whole)) return false;
      exact = exact && significand == whole;
      const double held = std::ldexp(whole, exponent - bits);
      if (telling.size() < telling_count && digits_of(held) >= telling_digits) telling.insert(held);
    }
  }
  // Coarse printing leaves any number near one of the format.
  return exact ? !telling.empty()
               : telling.size() == telling_count && printing < 0.1 * std::ldexp(1.0, -bits);
}

}  // namespace

std::optional<double> relative_rounding(const Columns& columns, int least_digits) {
  int digits = least_digits;
  for (const std::vector<double>* column : columns) {
    for (const double value : *column) {
      if (digits < double_digits) digits = std::max(digits, digits_of(value));
    }
  }
  const double printing = 5 * std::pow(10.0, -digits);
  for (const int bits : {8, 11, 24}) {
    if (have_bits(columns, bits, printing)) return std::max(std::ldexp(1.0, -bits), printing);
  }
  return digits < double_digits ? std::optional(printing) : std::nullopt;
}

}  // namespace mhdbench
