#include "solvers/reconstruct/reconstruction.hpp"

namespace mhdbench {

ReconstructionInfo constant_reconstruction() {
  return {.name = "constant",
          .description = "Piecewise constant (Godunov 1959)",
          .make = [](const ReconstructionSetup&) { return Reconstruction{}; }};
}

}  // namespace mhdbench
