#pragma once

#include "solvers/mesh/rows.hpp"

namespace mhdbench {

/// Which variables a run's state has: those of the gas, any passive scalars, GLM's psi, and last
/// the faces of a centred field.
struct StateLayout {
  int staggered_axes = 0;  ///< Along these first axes (0, 2 or 3) the normal field lies on faces.
  /// The gas's own slots hold the field at the cell's centre, and the faces have further slots.
  bool centred_field = false;
  int scalars = 0;
  bool has_psi = false;

  [[nodiscard]] int scalars_end() const { return variable_count + scalars; }
  [[nodiscard]] int psi_slot() const { return scalars_end(); }
  /// The variables before this one have fluxes.
  [[nodiscard]] int transported() const { return scalars_end() + (has_psi ? 1 : 0); }
  /// Whether that variable of the gas is a component of the field that has faces.
  [[nodiscard]] bool is_on_faces(int variable) const {
    return variable >= field_slot && variable < field_slot + staggered_axes;
  }
  /// The normal field on the lower face along x; those along y and z follow.
  [[nodiscard]] int face_slot() const { return centred_field ? transported() : field_slot; }
  /// Of a centred field: what each face passes from one cell's field to the other's.
  [[nodiscard]] int exchange_slot() const { return transported() + staggered_axes; }
  [[nodiscard]] int variables() const {
    return transported() + (centred_field ? 2 * staggered_axes : 0);
  }
  /// The axes along which a cell's field is the mean of its faces', as `CellReader` takes them.
  [[nodiscard]] int averaged_axes() const { return centred_field ? 0 : staggered_axes; }
};

}  // namespace mhdbench
