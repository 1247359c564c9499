#pragma once

#include "solvers/engine/split/slice.hpp"

namespace mhdbench::split {

/// Adds artificial viscosity to the fluxes of a slice of faces (Dai and Woodward 1994,
/// section 3.2). Where the flow converges and the total pressure jumps, neighbours exchange their
/// conserved variables at `strength` times the speed at which noise leaves the shock. Reads the
/// primitive variables of three cells on each side.
void add_viscosity(const Slice& slice, const Gas& gas, double strength, const Rows& fluxes);

}  // namespace mhdbench::split
