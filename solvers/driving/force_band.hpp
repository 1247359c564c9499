#pragma once

#include <optional>
#include <string>
#include <vector>

#include "solvers/state/forcing.hpp"
#include "solvers/state/grid.hpp"

// Which waves of a box a force holds.
namespace mhdbench {

/// The side of the box that wavenumbers refer to.
[[nodiscard]] double longest_side(const Grid& grid);

struct BandMode {
  Index3 waves;       ///< Whole waves along each axis.
  Vector3 direction;  ///< Of unit length.
  double weight;      ///< Its amplitude, up to a common factor.
};

/// One of each pair k and -k.
[[nodiscard]] std::vector<BandMode> band_modes(const Forcing& forcing, const Grid& grid);

/// Why the grid cannot hold the force, if the band is empty or has waves too short for the cells.
[[nodiscard]] std::optional<std::string> grid_fault(const Forcing& forcing, const Grid& grid);

/// The same, or else that the force is uniform along an axis, so that the flow would lack a
/// dimension. Both name a band that serves, if there is one.
[[nodiscard]] std::optional<std::string> band_fault(const Forcing& forcing, const Grid& grid);

}  // namespace mhdbench
