#pragma once

#include <array>
#include <complex>
#include <span>
#include <vector>

#include "solvers/driving/force_band.hpp"

namespace mhdbench {

/// The term Re(amplitude exp(i k.x)) of a force.
struct ForceMode {
  Index3 waves = {};  ///< Whole waves along each axis; along x, not negative.
  std::array<std::complex<double>, 3> amplitude = {};
};

/// The Fourier modes of a random force (Eswaran and Pope 1988, Comput. Fluids 16, 257; Federrath
/// et al. 2010, A&A 512, A81). Each has six independent Gaussian numbers of unit variance, its
/// "noise". They depend on the seed and a counter alone, so every block draws the same.
class ForceModes {
 public:
  /// Throws InputError if the band holds no mode, or one that the grid cannot resolve.
  ForceModes(const Forcing& forcing, const Grid& grid);

  /// Fresh noise: the draw with this number.
  [[nodiscard]] std::vector<double> draw(Index number) const;

  /// Advances the noise by `elapsed` correlation times, with the exact solution of the
  /// Ornstein-Uhlenbeck process.
  void evolve(std::vector<double>& noise, double elapsed, Index draw_number) const;

  /// The force for this noise. Its mean square over the box has the expected value 1.
  [[nodiscard]] std::vector<ForceMode> force(std::span<const double> noise) const;

 private:
  std::vector<BandMode> members_;
  double solenoidal_;
  int components_;  ///< In 2D the force lies in the plane.
  std::uint32_t seed_;
};

}  // namespace mhdbench
