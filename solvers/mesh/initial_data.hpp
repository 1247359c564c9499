#pragma once

#include "solvers/state/grid.hpp"
#include "solvers/state/variables.hpp"

namespace mhdbench {

/// The state at t = 0, by global cell index. Beside a `fixed` boundary the engine also asks for
/// ghost cells. One thread asks, in the order of x, y, z, for the cells of its own block.
class InitialData {
 public:
  virtual ~InitialData() = default;

  /// The cell's average or centre value, as the run's sampling says.
  [[nodiscard]] virtual Conserved<double> cell(const Index3& index) const = 0;

  /// The normal field on the cell's lower face along an active axis, free of discrete divergence.
  /// A staggered method takes its cell field from these, and adjusts the energy to keep p.
  [[nodiscard]] virtual double face_field(int axis, const Index3& index) const = 0;

  /// The concentration of each of the problem's passive scalars in the cell.
  [[nodiscard]] virtual double concentration(int /*scalar*/, const Index3& /*index*/) const {
    return 0;
  }
};

}  // namespace mhdbench
