#pragma once

#include <bit>

#include "solvers/state/grid.hpp"

namespace mhdbench {

/// A sum of hashes of values and their places, so that ranks can add theirs in any order.
/// Stored files hold its results, so it must not change.
class Checksum {
 public:
  void add(Index place, double value) {
    // SplitMix64 (Steele, Lea and Flood 2014). It is one to one, so any one changed value shows.
    std::uint64_t bits = std::bit_cast<std::uint64_t>(value) + (place + 1ULL) * 0x9e3779b97f4a7c15;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
    sum_ += bits ^ (bits >> 31);
  }
  [[nodiscard]] Index value() const { return static_cast<Index>(sum_); }

 private:
  std::uint64_t sum_ = 0;
};

}  // namespace mhdbench
