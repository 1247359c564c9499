#pragma once

#include "solvers/mesh/rows.hpp"
#include "solvers/mesh/span.hpp"

/// Passive scalars. The state holds rho c for each, and the concentration c is reconstructed.
namespace mhdbench {

inline void find_concentration(const ConstRows& state, int scalar, const Span& span,
                               const Rows& cells) {
  for (Index i = span.begin; i < span.end; i += batch_size) {
    store(cells[scalar], i, load(state[scalar], i) / load(state[density_slot], i));
  }
}

/// The mass flux carries the concentration on its upwind side, so a uniform one stays uniform
/// (Larrouturou 1991, doi:10.1016/0021-9991(91)90253-H).
inline void find_scalar_flux(const ConstRows& left, const ConstRows& right, int scalar,
                             const Span& span, const Rows& fluxes) {
  for (Index i = span.begin; i < span.end; i += batch_size) {
    const Batch mass = load(fluxes[density_slot], i);
    store(fluxes[scalar], i,
          mass * select(mass > Batch(0), load(left[scalar], i), load(right[scalar], i)));
  }
}

}  // namespace mhdbench
