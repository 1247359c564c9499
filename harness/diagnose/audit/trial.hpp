#pragma once

#include <cmath>
#include <cstdint>
#include <random>

#include "exact/riemann.hpp"

namespace mhdbench::audit {

/// A gas and two states that share bx. Isothermal gas has p = sound_speed² rho.
using Trial = RiemannProblem;

enum class Regime {
  ordinary,    ///< rho and p within a factor 10 of 1, beta near 1, up to Mach 2.
  degenerate,  ///< Ordinary, but with fields that vanish or reverse and speeds that coincide.
  extreme,     ///< rho over 6 decades, beta from 1e-8 to 1e8, up to Mach 100.
};

/// The standard fixes the engine's output, but not that of its distributions.
class Dice {
 public:
  explicit Dice(std::seed_seq seed) : engine_(seed) {}

  double between(double low, double high) {
    return low + (high - low) * (static_cast<double>(engine_() >> 11U) * 0x1p-53);
  }
  double decades(double low, double high) { return std::pow(10.0, between(low, high)); }
  std::size_t below(std::size_t count) { return engine_() % count; }

 private:
  std::mt19937_64 engine_;
};

/// The same trials for the same arguments on every machine, as far as its `pow` agrees.
[[nodiscard]] std::vector<Trial> draw_trials(Regime regime, bool isothermal, std::uint64_t seed,
                                             std::size_t count);

/// Gives isothermal gas its pressures, and the right side the left's bx.
[[nodiscard]] Trial completed(Trial trial);

/// Both states changed alike.
[[nodiscard]] Trial transformed(const Trial& trial, const std::function<State(State)>& change);

/// The largest |vx| + fast speed of the two sides.
[[nodiscard]] double signal_bound(const Trial& trial);

/// The largest component of a difference of fluxes, each over its natural size for these states:
/// rho S, rho S², (E + rho S²) S and sqrt(B² + p) S, with S the largest |v| + fast speed.
/// NaN if any component is. The energy flux of isothermal gas does not count.
[[nodiscard]] double relative_size(const Conserved<double>& difference, const Trial& trial);

/// The trial with numbers as round as they can be while `still_fails` holds.
[[nodiscard]] Trial shrink(const Trial& trial,
                           const std::function<bool(const Trial&)>& still_fails);

}  // namespace mhdbench::audit
