#pragma once

#include <gmock/gmock.h>

#include <algorithm>
#include <bit>

#include "harness/io/readers/column_names.hpp"
#include "harness/io/readers/readers.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench::test {

inline std::vector<double> values_of(const FieldTable& table, const std::string& quantity) {
  return table.columns[identify_columns(table, {}).at(quantity)].values;
}

template <class Number>
std::string raw_bytes(const std::vector<Number>& values, std::endian order) {
  std::string bytes;
  for (const Number value : values) {
    auto word = std::bit_cast<std::array<char, sizeof(Number)>>(value);
    if (order != std::endian::native) std::ranges::reverse(word);
    bytes.append(word.begin(), word.end());
  }
  return bytes;
}

inline auto is_refused_with(const std::string& cause) {
  return testing::ThrowsMessage<InputError>(testing::HasSubstr(cause));
}

}  // namespace mhdbench::test
