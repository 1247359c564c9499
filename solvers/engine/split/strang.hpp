#pragma once

#include <memory>
#include <vector>

#include "solvers/engine/method.hpp"
#include "solvers/engine/split/slice.hpp"

/// Strang splitting: a step sweeps along x, y and z, and the next, of the same length, along z, y
/// and x. The field lives in cells, so div B is small only where the flow is resolved.
namespace mhdbench::split {

/// The option `cleaning`, which every split method has.
[[nodiscard]] OptionSpec cleaning_option(bool on_by_default);

/// The traits of a split method whose passes read `ghosts` cells past a tile.
[[nodiscard]] MethodTraits method_traits(const Options& options, int dimensions, int ghosts,
                                         double cfl);

/// The arguments after `setup` are those of a `Sweep`.
[[nodiscard]] std::unique_ptr<Method> make_method(const MethodSetup& setup, Index kept_primitives,
                                                  std::vector<RowPass> row_passes);

}  // namespace mhdbench::split
