#include <gtest/gtest.h>

#include <complex>

#include "tests/solvers/setups.hpp"

namespace mhdbench::test {
namespace {

constexpr Index side = 24;

/// By von Neumann's analysis, centred face values let this wave grow in the gas below at the rate
/// 0.118 / dx, whatever the flux.
double ripple_phase(const Vector3& at) { return two_pi * (10 * at[0] - 4 * at[1]); }

/// Small waves in uniform gas: a long one in every variable, on whose slopes the limiter is idle,
/// and a far weaker ripple.
State rippled_wave(const Vector3& at) {
  const double wave = 1e-6 * std::sin(two_pi * (at[0] + at[1]));
  const double ripple = 1e-12 * std::sin(ripple_phase(at));
  return {1 + wave,   wave + ripple, 2 * wave + ripple, wave + ripple,
          0.6 + wave, -0.8 + wave,   1.5 - wave,        0.5 + wave};
}

/// The amplitude of the ripple in the momentum.
double ripple_size(const Simulation& run) {
  std::complex<double> mx, my, mz;
  const Grid& grid = run.problem().grid;
  for_each_cell({{0, 0, 0}, grid.cells}, [&](const Index3& index) {
    const double phase = ripple_phase({grid.centre(0, index[0]), grid.centre(1, index[1]), 0});
    const Conserved<double> cell = run.cell(index);
    mx += cell.mx * std::polar(1.0, phase);
    my += cell.my * std::polar(1.0, phase);
    mz += cell.mz * std::polar(1.0, phase);
  });
  return std::hypot(std::abs(mx), std::abs(my), std::abs(mz));
}

double ripple_growth(const std::string& scheme) {
  Simulation run = start(unit_box({side, side, 1}), scheme, rippled_wave);
  const double before = ripple_size(run);
  run.run_to(2);
  return ripple_size(run) / before;
}

TEST(Ppm, DampsAShortObliqueWaveThatGrowsWithCentredFaces) {
  for (const std::string scheme : {"ppm-llf", "ppm-hlle", "ppm-hlld"}) {
    EXPECT_LT(ripple_growth(scheme), 1) << scheme;
    EXPECT_GT(ripple_growth(scheme + ":faces=centred"), 1) << scheme;
  }
}

TEST(Ppm, KeepsThePapersCentredFacesIn1D) {
  const auto result = [](const std::string& scheme) {
    Simulation run = start(unit_box({side, 1, 1}), scheme, tangle(1));
    run.run_to(0.1);
    return all_cells(run);
  };
  EXPECT_TRUE(result("ppm-hlld") == result("ppm-hlld:faces=centred"));
  EXPECT_FALSE(result("ppm-hlld") == result("ppm-hlld:faces=upwind"));
}

}  // namespace
}  // namespace mhdbench::test
