#pragma once

#include "solvers/state/gas.hpp"
#include "solvers/state/grid.hpp"
#include "solvers/state/variables.hpp"

/// The Riemann solver of Dai and Woodward (1994, J. Comput. Phys. 115, 485, section 3.1). It joins
/// the two sides by six discontinuities and a contact, so an expansion becomes a shock too. Its
/// linear solver gives the first guess, and the answer wherever Newton's method fails.
/// Both sides take their mean bx. With 0 iterations the linear solver acts alone.
namespace mhdbench {

class ReadAhead;

/// The state at the contact, which is all that a Lagrangian step needs. The stresses are the
/// paper's P = p + (by² + bz² - bx²) / 2, Λy = -bx by and Λz = -bx bz.
template <class Real>
struct StarState {
  Real vx, vy, vz, stress_x, stress_y, stress_z;
};

/// A row of faces whose normal is x, padded as a `FaceRow` is.
struct StarRow {
  Primitive<const double*> left, right;
  StarState<double*> star;
  Index count = 0;
  /// On request: 1 where the iteration failed and the linear solver answered, else 0.
  double* fell_back = nullptr;
  ReadAhead* ahead = nullptr;
};

/// Stops early where the solution has converged. The paper's runs use one iteration.
/// The linear solver also answers for waves whose Mach number is below `linear_below`.
void solve_star_row(const StarRow& row, const Gas& gas, int iterations, double linear_below = 0);

}  // namespace mhdbench
