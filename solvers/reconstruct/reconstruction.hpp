#pragma once

#include <array>
#include <functional>

#include "solvers/mesh/rows.hpp"
#include "solvers/mesh/span.hpp"
#include "solvers/reconstruct/limiters.hpp"
#include "solvers/reconstruct/stencil.hpp"
#include "solvers/state/gas.hpp"

namespace mhdbench {

/// A row of cells whose faces along `axis` are wanted. Components keep the grid's own names.
struct CellRow {
  static constexpr int most_reach = 3;

  /// The rows from below to above along `axis`; only those within reach are set.
  std::array<ConstRows, 2 * most_reach + 1> stencil;
  Rows lower, upper;  ///< Receive primitive variables.
  Span span;          ///< Whole vectors, whose outer lanes may hold garbage.
  int axis = 0;
  Index j = 0, k = 0;

  /// The row `offset` cells up the axis.
  [[nodiscard]] const ConstRows& cells(int offset) const { return stencil[most_reach + offset]; }
};

/// What a flux is given as the normal field: the state's, each face value's own, or the two faces'
/// mean.
enum class NormalField { stored, own, mean };

/// A way from cell values to face values.
struct Reconstruction {
  int reach = 0;  ///< Cells on each side that it reads.
  /// Empty for first order, where a cell's face values are the cell itself.
  std::function<void(const CellRow&)> face_values = {};
  bool may_overshoot = false;  ///< An face value may be unphysical though its cells are not.
  bool conserved = false;      ///< It reads conserved variables.
  NormalField normal_field = NormalField::stored;
};

enum class Extrema { keep, clip };
enum class Variables { primitive, characteristic };

[[nodiscard]] Reconstruction linear_reconstruction(Limiter limiter, Variables variables,
                                                   const Gas& gas);
/// Clipped parabolas have face values of their own, and ignore `faces`.
[[nodiscard]] Reconstruction parabolic_reconstruction(Extrema extrema, Faces faces,
                                                      Variables variables, const Gas& gas);

inline constexpr int flattening_reach = 3;

/// The same face values, drawn toward their cell's value in a strong shock. For primitive
/// variables.
[[nodiscard]] Reconstruction flattened(Reconstruction plain);

/// `order` is 3 or 5.
[[nodiscard]] Reconstruction weno_reconstruction(int order, double epsilon, const Gas& gas);

/// Lax-Friedrichs flux splitting. The face values hold no states: the upper is WENO's value of
/// (F + speed U) / 2, the lower that of (F - speed U) / 2, and a face's flux is the sum of its two.
/// `speed`, by axis, is read at each call.
[[nodiscard]] Reconstruction split_flux_reconstruction(int order, double epsilon, const Gas& gas,
                                                       const Vector3& speed);

}  // namespace mhdbench
