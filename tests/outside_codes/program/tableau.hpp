// Explicit Runge-Kutta methods.
#pragma once

#include <vector>

#include "options.hpp"

namespace outside_code {

/// Row s holds the weights of the rates 0 to s in the next state. The last row ends the step.
using Tableau = std::vector<std::vector<double>>;

inline Tableau tableau_of(Stepping stepping) {
  switch (stepping) {
    case Stepping::van_leer:  // The midpoint rule with a first-order predictor (Falle 1991).
      return {{0.5}, {0, 1}};
    case Stepping::rk2:  // Heun's.
      return {{1}, {0.5, 0.5}};
    case Stepping::rk3:  // Shu and Osher (1988).
      if (planted(Fault::swapped_rk_weights)) return {{1}, {0.25, 0.25}, {1. / 6, 2. / 3, 1. / 6}};
      return {{1}, {0.25, 0.25}, {1. / 6, 1. / 6, 2. / 3}};
    case Stepping::rk4:
      if (planted(Fault::stale_rk4_stage))
        return {{0.5}, {0.5, 0}, {0, 0, 1}, {1. / 6, 1. / 3, 1. / 3, 1. / 6}};
      return {{0.5}, {0, 0.5}, {0, 0, 1}, {1. / 6, 1. / 3, 1. / 3, 1. / 6}};
    case Stepping::rk5:  // Butcher (1964).
      return {{0.25},
              {0.125, 0.125},
              {0, -0.5, 1},
              {3. / 16, 0, 0, 9. / 16},
              {-3. / 7, 2. / 7, 12. / 7, -12. / 7, 8. / 7},
              {7. / 90, 0, 32. / 90, 12. / 90, 32. / 90, 7. / 90}};
    case Stepping::euler:
    case Stepping::hancock:
      break;
  }
  return {{1}};
}

}  // namespace outside_code
