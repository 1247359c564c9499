#pragma once

#include <functional>
#include <vector>

namespace mhdbench {

/// The numbers below `count`, in the order that `is_before` gives. Equal ones keep theirs.
[[nodiscard]] std::vector<std::size_t> stable_order(
    std::size_t count, const std::function<bool(std::size_t, std::size_t)>& is_before);

/// As std::ranges::stable_sort, which takes half a second to compile for each use, and is the
/// better choice only for as many items as a grid has cells.
template <class Item, class Compare = std::less<>, class Key = std::identity>
void sort_stably(std::vector<Item>& items, Compare compare = {}, Key key = {}) {
  const auto is_before = [&](std::size_t a, std::size_t b) {
    return compare(std::invoke(key, items[a]), std::invoke(key, items[b]));
  };
  std::vector<Item> sorted;
  sorted.reserve(items.size());
  for (const std::size_t i : stable_order(items.size(), is_before)) {
    sorted.push_back(std::move(items[i]));
  }
  items.swap(sorted);
}

}  // namespace mhdbench
