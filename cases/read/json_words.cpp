#include "cases/read/json_words.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace mhdbench {
namespace {

/// The words are in the order of the enumeration.
template <class Value, std::size_t count>
Value read_enumerated(const JsonNode& node, std::string_view kind,
                      const std::array<std::string_view, count>& words) {
  const std::string word = node.word(kind, {words.begin(), words.end()});
  return static_cast<Value>(std::ranges::find(words, word) - words.begin());
}

}  // namespace

void check_format_version(const JsonNode& root, std::string_view kind, int newest) {
  const auto members = root.members();
  if (!members.contains("version")) return;
  const JsonNode& node = members.at("version");
  const double version = node.number();
  if (version > newest) {
    node.fail(
        fmt::format("{} format {} is newer than this release reads ({})", kind, version, newest));
  }
  if (version < 1 || version != std::floor(version)) node.fail("expected a whole number from 1");
}

Units read_units(const JsonNode& node) {
  return read_enumerated<Units>(node, "units", units_words);
}

Sampling read_sampling(const JsonNode& node) {
  return read_enumerated<Sampling>(node, "sampling", sampling_words);
}

Boundary read_boundary(const JsonNode& node) {
  return read_enumerated<Boundary>(node, "boundary", boundary_words);
}

}  // namespace mhdbench
