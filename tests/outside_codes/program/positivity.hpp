// The last resort against a negative pressure. Unlike a floor, it keeps the total energy.
#pragma once

#include <algorithm>
#include <stdexcept>

#include "grid.hpp"

namespace outside_code {

/// The least square of cells around one, cut off at the box, that holds this much heat; and its
/// heat.
inline std::pair<Block, double> lenders_around(const Grid& grid, int cell,
                                               const std::vector<double>& heat, double wanted) {
  const int i = cell % grid.step(1) - grid.margin(0);
  const int j = cell / grid.step(1) - grid.margin(1);
  const Block box = grid.interior();
  for (int reach = 1; reach < std::max(box.i_end, box.j_end); ++reach) {
    const Block block{std::max(i - reach, 0), std::min(i + reach + 1, box.i_end),
                      std::max(j - reach, 0), std::min(j + reach + 1, box.j_end)};
    double held = 0;
    grid.for_each(block, [&](int lender) { held += heat[lender]; });
    if (held > wanted) return {block, held};
  }
  throw std::runtime_error("a pressure is negative, and no heat is left to mend it");
}

/// Gives each cold cell a small positive pressure, with heat from the cells around it in proportion
/// to theirs. All borrow at once, which keeps symmetries but may leave a lender cold.
template <class Real>
void borrow_heat(const Grid& grid, const Gas<Real>& gas, const std::vector<int>& cold,
                 std::vector<Conserved<Real>>& cells) {
  constexpr double least_heat = 1e-5;    // Of the cell's energy: well above a float's rounding.
  constexpr double greatest_loan = 0.1;  // Of a lender's heat, so that it can serve several.
  const auto heat_of = [&](int cell) {
    return gas.primitive(cells[cell]).p * gas.energy_per_pressure;
  };
  std::vector<double> heat(grid.size());
  grid.for_each(grid.interior(), [&](int cell) { heat[cell] = std::max(heat_of(cell), Real(0)); });
  for (const int cell : cold) {
    const double loan = least_heat * std::abs(cells[cell].energy) - heat_of(cell);
    const auto [lenders, held] = lenders_around(grid, cell, heat, loan / greatest_loan);
    const double share = loan / held;
    cells[cell].energy += Real(loan);
    grid.for_each(lenders, [&](int lender) { cells[lender].energy -= Real(share * heat[lender]); });
  }
}

}  // namespace outside_code
