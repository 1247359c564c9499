#include <gtest/gtest.h>

#include "tests/solvers/blocks.hpp"

namespace mhdbench::test {
namespace {

class Flattening : public testing::TestWithParam<std::string> {
 protected:
  [[nodiscard]] static std::string flattened() { return GetParam() + ":flattening=on"; }
};

INSTANTIATE_TEST_SUITE_P(Schemes, Flattening,
                         testing::Values("plm-hlld", "ppm-hlld",
                                         "plm-roe:variables=characteristic"));

/// A shock across the field that runs at speed 1 into a stream, and leaves gas at rest with this
/// density. The states meet the jump conditions for gamma = 5/3.
constexpr double shocked_density = 3.9;

State strong_shock(const Vector3& at) {
  if (at[0] < 0.2) return {.rho = shocked_density, .p = 11.30805, .by = 0.39};
  return {.rho = 1, .vx = -2.9, .p = 0.0691, .by = 0.1};
}

/// The largest relative error of the density, clear of the shock and of the place where it began.
double noise_behind_shock(const std::string& scheme) {
  Simulation run = start(unit_box({200, 1, 1}, Boundary::outflow), scheme, strong_shock);
  run.run_to(0.6);
  double largest = 0;
  for (Index i = 80; i < 150; ++i) {
    largest = std::max(largest, std::abs(run.cell({i, 0, 0}).mass / shocked_density - 1));
  }
  return largest;
}

TEST_P(Flattening, LeavesUnderOnePercentOfNoiseBehindAStrongShock) {
  EXPECT_GT(noise_behind_shock(GetParam()), 0.01);
  EXPECT_LT(noise_behind_shock(flattened()), 0.01);
}

TEST_P(Flattening, LeavesSmoothFlowAsItIsToTheBit) {
  for (const Index3& cells : {Index3{64, 1, 1}, {32, 32, 1}, {16, 16, 16}}) {
    const Problem problem = unit_box(cells);
    Simulation plain = start(problem, GetParam(), tangle(problem.grid.dimensions));
    Simulation flat = start(problem, flattened(), tangle(problem.grid.dimensions));
    plain.run_to(0.03);
    flat.run_to(0.03);
    EXPECT_TRUE(all_cells(plain) == all_cells(flat)) << problem.grid.dimensions << "D";
  }
}

/// Streams that meet and part on planes across every axis, so that shocks lie at the cuts.
State colliding_streams(const Vector3& at) {
  const auto stream = [&](int axis) { return std::sin(3 * two_pi * at[axis]) > 0 ? -1.0 : 1.0; };
  return {1, stream(0), stream(1), stream(2), 0.5, 0.3, 0.2, 0.1};
}

TEST_P(Flattening, GivesTheSameBitsOnAnyThreadsTilesAndBlocks) {
  for (const Index3& cells : {Index3{700, 1, 1}, {332, 18, 1}, {18, 37, 18}}) {
    const int dimensions = unit_box(cells).grid.dimensions;
    const Problem problem =
        unit_box(cells, dimensions == 2 ? Boundary::outflow : Boundary::periodic);
    const double time = 0.5 / static_cast<double>(std::max(cells[0], cells[1]));
    const auto outcome = [&](const std::string& scheme, int threads) {
      Simulation run = start(problem, scheme, colliding_streams, threads);
      run.run_to(time);
      return Outcome{all_cells(run), run.clock().fallbacks};
    };
    const Outcome whole = outcome(flattened(), 1);
    ASSERT_FALSE(whole == outcome(GetParam(), 1)) << "nothing is flat in " << dimensions << "D";
    EXPECT_TRUE(whole == outcome(flattened(), 3)) << dimensions << "D";
    for (int axis = 0; axis < dimensions; ++axis) {
      EXPECT_TRUE(whole == run_in_blocks(problem, flattened(), colliding_streams, time, axis, 3))
          << dimensions << "D, cut along " << axis;
    }
  }
}

TEST_P(Flattening, TreatsAShockAlikeAlongEveryAxisAndInEitherDirection) {
  constexpr Index length = 40;
  const auto densities = [&](int axis, bool mirrored) {
    Index3 cells = {2, 2, 2};
    cells[axis] = length;
    Simulation run = start(unit_box(cells, Boundary::outflow), flattened(), [&](const Vector3& at) {
      State w = strong_shock({mirrored ? 1 - at[axis] : at[axis], 0, 0});
      if (mirrored) w.vx = -w.vx;
      return from_facing(axis, w);
    });
    run.run_to(0.2);
    std::vector<double> profile(length);
    for (Index i = 0; i < length; ++i) {
      profile[mirrored ? length - 1 - i : i] = run.cell(moved({0, 0, 0}, axis, i)).mass;
    }
    return profile;
  };
  const std::vector<double> expected = densities(0, false);
  for (int axis = 0; axis < 3; ++axis) {
    const std::vector<double> profile = densities(axis, true);
    for (Index i = 0; i < length; ++i) {
      EXPECT_NEAR(profile[i], expected[i], 1e-11) << "axis " << axis << ", cell " << i;
    }
  }
}

}  // namespace
}  // namespace mhdbench::test
