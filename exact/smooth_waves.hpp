#pragma once

#include <functional>
#include <limits>

#include "solvers/state/gas.hpp"
#include "solvers/state/variables.hpp"

namespace mhdbench {

enum class WaveMode { fast, alfven, slow, entropy };

/// One periodic wave along x on a uniform background.
struct SmoothWaveSpec {
  WaveMode mode = WaveMode::fast;
  State background{};  ///< Isothermal gas ignores its p.
  Gas gas;
  double amplitude = 1e-6;
  double wavelength = 1;
  int direction = -1;  ///< -1 travels to the left through the gas, +1 to the right.
};

struct SmoothWave {
  std::function<State(double x, double t)> state;  ///< Cheap; threads may share it.
  double speed = 0;  ///< The wave's signed speed on the background, vx included.
  /// When a shock first forms. `state` holds only before then.
  double breaking_time = std::numeric_limits<double>::infinity();
};

/// Conserved variables = background + amplitude r sin(2 pi (x - speed t) / wavelength), with r the
/// right eigenvector as Stone et al. (2008, ApJS 178, 137, appendix B) normalise it. It solves the
/// equations up to terms in amplitude². Throws InputError, as for an isothermal entropy wave.
[[nodiscard]] SmoothWave linear_wave(const SmoothWaveSpec& spec);

/// A fast or slow simple wave, exact at any amplitude until it breaks. At t = 0,
/// rho = background rho (1 + amplitude sin(2 pi x / wavelength)), and the other variables follow
/// the family's integral curve through the background. In an Alfvén wave the transverse field
/// turns by the angle amplitude sin(2 pi x / wavelength). Throws InputError where there is none.
[[nodiscard]] SmoothWave simple_wave(const SmoothWaveSpec& spec);

}  // namespace mhdbench
