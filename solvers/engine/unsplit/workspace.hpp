#pragma once

#include "solvers/engine/unsplit/stage.hpp"

namespace mhdbench {

/// One thread's scratch rows for the sweep of a tile. All use the grid's own names for components.
struct Workspace {
  /// For tiles of at most `largest` cells and reconstructions of at most that radius.
  Workspace(const Discretisation& method, const Index3& largest, int radius);

  /// Lets all rows cover the cells from `first_cell` on.
  void start_at(Index first_cell);

  /// In `cells`, the slot after the variables starts the three components of the EMF. In `fluxes`
  /// it holds the direction of the flow, from -1 to 1 as the gas moves down or up the axis.
  int spare_slot;
  RowRing cells;
  RowRing lower_values;
  std::array<RowRing, 3> upper_values;  ///< By axis.
  std::array<RowRing, 3> fluxes;        ///< Through each cell's lower face along the axis.
  RowRing emf;                          ///< Along x, y and z, on each cell's lowest edges.
  RowRing spare;                        ///< Three rows for any passing use.
};

/// The rows whose cell i is cell `offset` + (i, 0, 0) of a ring or a field.
template <class Store>
[[nodiscard]] auto rows_at(Store& store, const Index3& offset) {
  if constexpr (requires { store.variables(); }) {
    return store.rows(offset[1], offset[2]).from_cell(offset[0]);
  } else {
    return store.at(offset[1], offset[2]).from_cell(offset[0]);
  }
}

}  // namespace mhdbench
