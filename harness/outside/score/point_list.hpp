#pragma once

#include <vector>

#include "harness/verify/prepared_case.hpp"

// Points that lie on no grid. Each is compared with the exact solution at its own place, and stands
// for the part of the domain that is nearer to it than to any other.
namespace mhdbench {

/// The share of a 1D domain that each of the sorted points stands for.
[[nodiscard]] std::vector<double> point_shares(const std::vector<double>& points, const Grid& grid);

/// The exact solution at the points. One that lies on a jump may hold either side, so `misfit`
/// chooses: it tells how far the point of an index is from a state.
[[nodiscard]] std::vector<State> solution_at_points(
    const PreparedCase& prepared, const Grid& grid, double time, const std::vector<double>& points,
    const std::function<double(std::size_t, const State&)>& misfit);

/// Centre values on `grid` that err as the points do: each cell has the exact solution, plus the
/// mean size of the error over the cell. That keeps the L1 error, and where it lies. The density
/// and the pressure are positive if and only if those of all points are.
[[nodiscard]] std::vector<State> carry_errors_to_cells(const std::vector<State>& values,
                                                       const std::vector<State>& exact,
                                                       const std::vector<double>& shares,
                                                       std::vector<State> exact_cells);

}  // namespace mhdbench
