#include <gtest/gtest.h>

#include "tests/solvers/setups.hpp"

namespace mhdbench::test {
namespace {

/// Waagan, Federrath and Klingenberg 2011, section 3.2, where the speed is 3.1.
Index expand(const std::string& scheme, const Gas& gas, double speed) {
  Simulation run =
      start(unit_box({256, 1, 1}, Boundary::outflow, gas), scheme, [&](const Vector3& at) {
        return State{1, at[0] < 0.5 ? -speed : speed, 0, 0, 0.45, 1, 0.5, 0};
      });
  run.run_to(0.155 / speed);
  return run.clock().fallbacks;
}

class PositiveMuscl : public testing::TestWithParam<std::string> {};

INSTANTIATE_TEST_SUITE_P(Schemes, PositiveMuscl, testing::Values("muscl-hll3r", "muscl-hll5r"));

TEST_P(PositiveMuscl, NeedsNoFallbackInLowBetaExpansions) {
  for (const Gas& gas : {Gas{}, Gas::isothermal(std::sqrt(0.45))}) {
    for (const double speed : {3.1, 10.0, 100.0}) {
      EXPECT_NO_THROW(expand(GetParam() + ":fallback=off", gas, speed))
          << "gamma " << gas.gamma << ", " << speed;
    }
  }
}

TEST_P(PositiveMuscl, FailsInAFastExpansionWithPlainSlopes) {
  EXPECT_THROW(expand(GetParam() + ":positive=off,fallback=off", {}, 10), RunFailure);
}

TEST_P(PositiveMuscl, NeedsNoFallbackInTheLowBetaBlast) {
  Simulation run = start(unit_box({100, 100, 1}, Boundary::periodic, Gas::ideal(1.4)),
                         GetParam() + ":fallback=off", low_beta_blast);
  EXPECT_NO_THROW(run.run_to(0.01));
}

TEST_P(PositiveMuscl, KeepsTheHalfTurnOfOrszagTang) {
  Simulation run = start(unit_box({64, 64, 1}), GetParam(), orszag_tang);
  run.run_to(0.5);
  const auto cells = all_cells(run);
  for (std::size_t n = 0; n < cells.size(); ++n) {
    ASSERT_NEAR(cells[n].mass, cells[cells.size() - 1 - n].mass, 1e-10);
  }
}

TEST(MusclRoe, PassesTheIsothermalExpansionOnlyWithTheFallback) {
  const Gas gas = Gas::isothermal(std::sqrt(0.45));
  EXPECT_THROW(expand("muscl-roe:fallback=off", gas, 3.1), RunFailure);
  EXPECT_GT(expand("muscl-roe", gas, 3.1), 0);
}

TEST(MusclShear, Hll5rHoldsALayerThatHll3rSmears) {
  const auto largest_change = [](const std::string& scheme) {
    Problem problem = unit_box({8, 32, 1});
    problem.boundaries.sides[1] = {Boundary::reflecting, Boundary::reflecting};
    Simulation run = start(problem, scheme, [](const Vector3& at) {
      return at[1] > 0.5 ? State{.rho = 2, .vx = 0.5, .p = 0.6, .bx = 0.5}
                         : State{.rho = 1, .vx = -0.5, .p = 0.6, .bx = -0.5};
    });
    const Conserved<double> before = run.cell({0, 16, 0});
    run.run_to(1);
    return distance(run.cell({0, 16, 0}), before);
  };
  EXPECT_LT(largest_change("muscl-hll5r"), 1e-13);
  EXPECT_GT(largest_change("muscl-hll3r"), 0.1);
}

/// A weak field with nothing but divergence, in gas too heavy for it to move.
State monopoles(const Vector3& at, double vx) {
  return {.rho = 1, .vx = vx, .p = 1, .bx = 1e-6 * std::sin(two_pi * at[0])};
}

TEST(MusclDivergence, MovesWithTheGasUnderPowellsTerm) {
  for (const std::string scheme : {"muscl-hll3r", "muscl-hlld"}) {
    const Problem problem = unit_box({128, 2, 1});
    Simulation run = start(problem, scheme + ":cleaning=off",
                           [](const Vector3& at) { return monopoles(at, -1); });
    run.run_to(0.25);
    for (Index i = 0; i < 128; ++i) {
      const double x = problem.grid.centre(0, i);
      ASSERT_NEAR(run.cell({i, 0, 0}).bx, monopoles({x + 0.25, 0, 0}, 0).bx, 1e-8) << scheme;
    }
  }
}

TEST(MusclDivergence, DecaysAsTheCleaningsHeatEquationSays) {
  constexpr Index cells = 16, steps = 10;
  for (const Index depth : {Index{1}, cells}) {
    const Problem problem = unit_box({cells, cells, depth});
    Simulation run =
        start(problem, "muscl-hll5r", [](const Vector3& at) { return monopoles(at, 0); });
    const double before = run.cell({3, 0, 0}).bx;
    for (Index step = 0; step < steps; ++step) run.step(1);
    const double decay = 1 - (1 - std::cos(two_pi / cells)) / problem.grid.dimensions;
    EXPECT_NEAR(run.cell({3, 0, 0}).bx / before, std::pow(decay, steps), 1e-6);
  }
}

TEST(MusclDivergence, IsSmallerWithCleaningWhichCostsEnergy) {
  Simulation cleaned = start(unit_box({64, 64, 1}), "muscl-hll3r", orszag_tang);
  Simulation plain = start(unit_box({64, 64, 1}), "muscl-hll3r:cleaning=off", orszag_tang);
  cleaned.run_to(0.5);
  plain.run_to(0.5);
  EXPECT_LT(cleaned.div_b(), plain.div_b());
  EXPECT_LT(mean_of(cleaned).energy, mean_of(plain).energy);
  EXPECT_GT(mean_of(cleaned).energy, 0.98 * mean_of(plain).energy);
}

}  // namespace
}  // namespace mhdbench::test
