#pragma once

#include <array>
#include <utility>

#include "solvers/state/variables.hpp"

namespace mhdbench {

/// The widest reconstruction reads this many cells on each side.
inline constexpr int most_radius = 4;

/// One quantity in a line of cells, as differences from the middle one: q[-1] is the cell below
/// less the middle, q[1] the cell above. In this form a reconstruction keeps a constant exactly,
/// and serves variables and wave amplitudes alike.
template <class Real, int radius = 2>
struct Stencil {
  std::array<Real, std::size_t{2} * radius>
      rises;  ///< From the lowest cell up, without the middle.

  [[nodiscard]] MHDBENCH_INLINE const Real& operator[](int offset) const {
    return rises[radius + offset - (offset > 0 ? 1 : 0)];
  }

  /// The stencil of `read(offset)`.
  template <class Read>
  [[nodiscard]] MHDBENCH_INLINE static Stencil of(const Read& read) {
    return of(read, std::make_integer_sequence<int, 2 * radius>());
  }

  [[nodiscard]] MHDBENCH_INLINE Stencil mirrored() const {
    return of([&](int offset) __attribute__((always_inline)) { return (*this)[-offset]; });
  }

 private:
  template <class Read, int... n>
  [[nodiscard]] MHDBENCH_INLINE static Stencil of(const Read& read,
                                                  std::integer_sequence<int, n...> /*entries*/) {
    return {{read(n < radius ? n - radius : n - radius + 1)...}};
  }
};

/// The values at a cell's two faces, as differences from the cell's own. A face's left state is the
/// `upper` value of the cell below it, and its right state the `lower` value of the cell above.
template <class Real>
struct FaceValues {
  Real lower, upper;
};

}  // namespace mhdbench
