#pragma once

#include <functional>
#include <ranges>
#include <vector>

namespace mhdbench {

/// What `change` makes of each item; it may also be a pointer to a member.
template <std::ranges::range Items, class Change>
[[nodiscard]] auto mapped(const Items& items, const Change& change) {
  std::vector<std::decay_t<decltype(std::invoke(change, *std::ranges::begin(items)))>> results;
  results.reserve(std::ranges::size(items));
  for (const auto& item : items) results.push_back(std::invoke(change, item));
  return results;
}

}  // namespace mhdbench
