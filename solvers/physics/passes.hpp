#pragma once

#include <array>

#include "solvers/physics/read_ahead.hpp"
#include "solvers/physics/simd.hpp"

namespace mhdbench {

template <class Real>
inline constexpr Index lanes = std::is_same_v<Real, double> ? 1 : batch_size;

/// Takes the entries from `begin` up to `end` through each `pass(i, scratch)` in turn, `stretch`
/// batches at a time. The passes of a batch hand on their results in its `Scratch`.
///
/// Whatever waits for a root or a division fills the core's queues, and so keeps the next batch
/// from starting. A pass that ends with them has nothing that waits. The scratch of a stretch
/// should be a small part of the first-level cache. `ahead` may be null. The caller is flattened.
///
/// gcc 12 keeps a `const` local in memory if it is copied as a whole, so passes leave some without.
template <class Scratch, Index stretch, class Real = Batch, class... Pass>
void in_passes(Index begin, Index end, ReadAhead* ahead, const Pass&... pass) {
  std::array<Scratch, stretch> scratch;
  for (Index first = begin; first < end; first += stretch * lanes<Real>) {
    const Index last = std::min(first + stretch * lanes<Real>, end);
    const auto run = [&](const auto& one) {
      Scratch* slot = scratch.data();
#pragma GCC unroll 1
      for (Index i = first; i < last; i += lanes<Real>) one(i, *slot++);
      if (ahead != nullptr) ahead->advance<sizeof...(Pass)>(last - first);
    };
    (run(pass), ...);
  }
}

}  // namespace mhdbench
