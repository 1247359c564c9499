#include <gtest/gtest.h>

#include "tests/solvers/setups.hpp"

namespace mhdbench::test {
namespace {

/// A solution that varies along x alone and repeats with period 1.
using PlaneWave = std::function<State(double x, double t)>;

/// Exact at any amplitude. The drift brings out the terms in v dbx/dx, which vanish in gas at rest.
State drifting_alfven_wave(double x, double t) {
  const double phase = two_pi * (x - 1.5 * t);
  const double by = 0.1 * std::sin(phase), bz = 0.1 * std::cos(phase);
  return {1, 0.5, 0.3 - by, -bz, 0.5, 1, by, bz};
}

/// The eigenvector of Stone et al. (2008, ApJS 178, 137, appendix B), at speed -2 through the gas.
State drifting_fast_wave(double x, double t) {
  const double a = 1e-7 * std::sin(two_pi * (x + 1.5 * t)), root2 = std::numbers::sqrt2;
  return State{1, 0.5, 0.3, 0, 0.6, 1, root2, 0.5} +
         a * State{6, -12, 4 * root2, 2, 6, 0, 8 * root2, 4};
}

/// One wavelength along each active axis, in a box whose sides all differ.
double wave_error(const std::string& scheme, const PlaneWave& wave, int dimensions, Index cells) {
  using Axes = std::array<Vector3, 3>;
  const Axes axes = std::array{
      Axes{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}}, Axes{{{0.6, 0.8, 0}, {-0.8, 0.6, 0}, {0, 0, 1}}},
      Axes{{{0.48, 0.64, 0.6}, {-0.8, 0.6, 0}, {-0.36, -0.48, 0.8}}}}[dimensions - 1];
  Problem problem = unit_box({cells, dimensions > 1 ? cells : 1, dimensions > 2 ? cells : 1});
  for (int axis = 0; axis < dimensions; ++axis) problem.grid.upper[axis] = 1 / axes[0][axis];
  const auto flow_at = [&](double t) -> Flow {
    return [&, t](const Vector3& at) {
      const State w = wave(axes[0][0] * at[0] + axes[0][1] * at[1] + axes[0][2] * at[2], t);
      const auto v = [&](int n) {
        return w.vx * axes[0][n] + w.vy * axes[1][n] + w.vz * axes[2][n];
      };
      const auto b = [&](int n) {
        return w.bx * axes[0][n] + w.by * axes[1][n] + w.bz * axes[2][n];
      };
      return State{w.rho, v(0), v(1), v(2), w.p, b(0), b(1), b(2)};
    };
  };
  constexpr double time = 0.2;
  Simulation run = start(problem, scheme + ":fallback=off", flow_at(0));
  run.run_to(time);
  const SampledFlow exact(problem, flow_at(time));
  double sum = 0;
  for_each_cell({{0, 0, 0}, problem.grid.cells},
                [&](const Index3& index) { sum += distance(run.cell(index), exact.cell(index)); });
  return sum / static_cast<double>(problem.grid.cell_count());
}

double wave_order(const std::string& scheme, const PlaneWave& wave, int dimensions) {
  const Index cells = std::array{128, 48, 20}[dimensions - 1];
  return std::log2(wave_error(scheme, wave, dimensions, cells) /
                   wave_error(scheme, wave, dimensions, 2 * cells));
}

class SplitOrder : public testing::TestWithParam<std::tuple<std::string, int>> {};

INSTANTIATE_TEST_SUITE_P(Schemes, SplitOrder,
                         testing::Combine(testing::Values("muscl-hll3r", "muscl-hll5r",
                                                          "muscl-hlld", "remap-dw"),
                                          testing::Values(1, 2, 3)));

TEST_P(SplitOrder, IsSecondOnSmoothWaves) {
  const auto& [scheme, dimensions] = GetParam();
  EXPECT_GT(wave_order(scheme, drifting_alfven_wave, dimensions), 1.85);
  EXPECT_GT(wave_order(scheme, drifting_fast_wave, dimensions), 1.85);
}

TEST(RemapOrder, IsSecondWithPrimitiveVariablesAndTheLinearSolver) {
  EXPECT_GT(wave_order("remap-dw:variables=primitive,iterations=0", drifting_fast_wave, 2), 1.85);
}

TEST(RemapOrder, FallsToFirstIn2DWithoutTheTermsInTheSlopeOfBx) {
  EXPECT_NEAR(wave_order("remap-dw:bx-terms=off", drifting_fast_wave, 2), 1, 0.2);
}

}  // namespace
}  // namespace mhdbench::test
