#include <gtest/gtest.h>

#include <map>

#include "solvers/engine/method.hpp"
#include "solvers/engine/probe.hpp"
#include "tests/solvers/blocks.hpp"

namespace mhdbench::test {
namespace {

class Split : public testing::TestWithParam<std::string> {};

INSTANTIATE_TEST_SUITE_P(Schemes, Split,
                         testing::Values("muscl-hll3r", "muscl-hll5r:limiter=van-leer", "muscl-roe",
                                         "remap-dw", "remap-dw:variables=primitive,iterations=0"));

/// Each needs several tiles, and ends in part of a batch.
const std::vector<Index3> ragged_grids = {{701, 1, 1}, {163, 19, 1}, {19, 37, 18}};

TEST_P(Split, ConservesMassMomentumAndEnergyWithoutCleaning) {
  for (const Index3& cells : ragged_grids) {
    const Problem problem = unit_box(cells);
    Simulation run = start(problem, GetParam() + ":cleaning=off", tangle(problem.grid.dimensions));
    const Conserved<double> before = mean_of(run);
    for (int step = 0; step < 6; ++step) run.step(1);
    Conserved<double> after = mean_of(run);
    if (GetParam().starts_with("muscl") && problem.grid.dimensions > 1) {
      // Powell's term gives up the conservation of the field.
      std::tie(after.bx, after.by, after.bz) = std::tie(before.bx, before.by, before.bz);
    }
    EXPECT_LT(distance(after, before), 1e-13) << problem.grid.dimensions << "D";
  }
}

TEST_P(Split, ThreadsTilesAndBlocksDoNotShowInTheBits) {
  for (const Index3& cells : ragged_grids) {
    const int dimensions = unit_box(cells).grid.dimensions;
    const Problem problem =
        unit_box(cells, dimensions == 2 ? Boundary::outflow : Boundary::periodic);
    const double time = 0.6 / static_cast<double>(std::max(cells[0], cells[1]));
    Simulation one = start(problem, GetParam(), tangle(dimensions), 1);
    Simulation three = start(problem, GetParam(), tangle(dimensions), 3);
    one.run_to(time);
    three.run_to(time);
    ASSERT_GE(one.clock().steps, 2);
    EXPECT_TRUE(all_cells(one) == all_cells(three)) << dimensions << "D";
    for (int axis = 0; axis < dimensions; ++axis) {
      const Outcome cut = run_in_blocks(problem, GetParam(), tangle(dimensions), time, axis, 3);
      EXPECT_TRUE(cut == (Outcome{all_cells(one), one.clock().fallbacks}))
          << dimensions << "D, cut along " << axis;
    }
  }
}

TEST_P(Split, ATubeIsTheSameAlongEveryAxis) {
  constexpr Index length = 40;
  const auto tube_along = [&](int axis, Index3 cells) {
    cells[axis] = length;
    Simulation run = start(unit_box(cells, Boundary::outflow), GetParam(), [&](const Vector3& at) {
      return from_facing(axis, at[axis] < 0.5 ? State{1.08, 1.2, 0.02, 0.5, 0.95, 0.56, 1, 0.56}
                                              : State{1, 0, 0, 0, 1, 0.56, 1.13, 0.56});
    });
    for (int step = 1; step <= 15; ++step) run.run_to(step / 150.0);
    std::vector<Conserved<double>> profile;
    profile.reserve(length);
    for (Index i = 0; i < length; ++i) {
      profile.push_back(facing(axis, run.cell(moved({0, 0, 0}, axis, i))));
    }
    return profile;
  };
  const auto expected = tube_along(0, {2, 2, 1});
  for (int axis = 0; axis < 3; ++axis) {
    const auto profile = tube_along(axis, {2, 2, 2});
    for (Index i = 0; i < length; ++i) {
      EXPECT_LT(distance(profile[i], expected[i]), 1e-10) << "axis " << axis << ", cell " << i;
    }
  }
}

TEST_P(Split, WallsKeepMassAndEnergy) {
  for (const double bx : {0.0, 1.0}) {
    Problem problem = unit_box({24, 24, 1});
    problem.boundaries.sides[0] = {Boundary::reflecting, Boundary::reflecting};
    Simulation run = start(problem, GetParam() + ":cleaning=off", [&](const Vector3& at) {
      return State{1, 0.3 * std::sin(two_pi * at[1]), 0.2, 0, 1, bx, 0.5, 0.5};
    });
    const Conserved<double> before = mean_of(run);
    run.run_to(0.2);
    EXPECT_NEAR(mean_of(run).mass, before.mass, 1e-13) << "bx " << bx;
    EXPECT_NEAR(mean_of(run).energy, before.energy, 1e-12) << "bx " << bx;
  }
}

TEST_P(Split, StepsComeInPairsOfOneLengthUpToTheEnd) {
  Simulation run = start(unit_box({16, 16, 1}), GetParam(), orszag_tang);
  while (run.clock().time < 0.2) {
    run.step(0.2);
    const double first = run.clock().last_dt;
    ASSERT_LT(run.clock().time, 0.2);
    run.step(0.2);
    EXPECT_NEAR(run.clock().last_dt, first, 1e-15);
  }
}

TEST_P(Split, TheStateAndTheClockAreEnoughToResume) {
  const Problem problem = unit_box({24, 24, 1});
  Simulation straight = start(problem, GetParam(), orszag_tang);
  for (int step = 0; step < 15; ++step) straight.step(1);
  Simulation resumed = start(problem, GetParam(), orszag_tang);
  for_each_cell(resumed.block().interior(), [&](const Index3& at) {
    store(resumed.method().state().rows(at[1], at[2]).conserved(), at[0], straight.cell(at));
  });
  resumed.resume(straight.clock());
  straight.run_to(0.5);
  resumed.run_to(0.5);
  EXPECT_TRUE(all_cells(straight) == all_cells(resumed));
}

/// Counts how often each pass shows a density or a flux of mass.
struct CountingProbe : Probe {
  void begin_pass() override { passes.emplace_back(); }
  void record(const ProbedRow& row) override {
    if (row.variable == "rho" || row.variable == "mass")
      passes.back()[row.phase] += row.values.size();
  }
  std::vector<std::map<Phase, std::size_t>> passes;
};

TEST_P(Split, AProbeSeesEveryFaceAndCellOncePerSweep) {
  constexpr std::size_t columns = 200, rows = 8;
  const Problem problem = unit_box({columns, rows, 1});
  CountingProbe probe;
  Simulation run(problem, parse_scheme(GetParam(), builtin_fluxes()),
                 SampledFlow(problem, orszag_tang), {.probe = &probe});
  run.step(1);
  ASSERT_EQ(probe.passes.size(), 2);
  const std::array faces = {(columns + 1) * rows, columns * (rows + 1)};
  for (const int axis : {0, 1}) {
    EXPECT_EQ(probe.passes[axis][Phase::reconstruction], 2 * faces[axis]);
    EXPECT_EQ(probe.passes[axis][Phase::flux], faces[axis]);
    EXPECT_EQ(probe.passes[axis][Phase::update], columns * rows);
  }
}

class SplitFallback : public testing::TestWithParam<std::string> {};

INSTANTIATE_TEST_SUITE_P(Schemes, SplitFallback,
                         testing::Values("muscl-roe:positive=off,cleaning=off", "remap-dw"));

const Problem burst_box = unit_box({40, 40, 1});

/// Cold streams that part and collide at Mach 25, across the blocks' borders and the grid's.
State burst(const Vector3& at) {
  const auto stream = [](double x) { return x < 1.0 / 3 ? -10.0 : 10.0; };
  return {1, stream(at[0]), stream(at[1]), 0, 0.1, 1, 0.5, 0};
}

TEST_P(SplitFallback, CarriesABurstToItsEndConservativelyOnAnyBlocks) {
  Simulation run = start(burst_box, GetParam(), burst);
  const Conserved<double> before = mean_of(run);
  run.run_to(0.02);
  EXPECT_GT(run.clock().fallbacks, 0);
  const Conserved<double> drift = mean_of(run) - before;
  EXPECT_LT(abs(drift.mass) + abs(drift.mx) + abs(drift.my), 1e-12);
  EXPECT_LT(abs(drift.energy), 1e-13 * before.energy);
  for (const int axis : {0, 1}) {
    EXPECT_TRUE(run_in_blocks(burst_box, GetParam(), burst, 0.02, axis, 3) ==
                (Outcome{all_cells(run), run.clock().fallbacks}))
        << "cut along " << axis;
  }
}

TEST_P(SplitFallback, WhenOffLeavesAFailureAndTheLastGoodState) {
  Simulation run = start(burst_box, GetParam() + ":fallback=off", burst);
  std::vector<Conserved<double>> last;
  try {
    while (run.clock().time < 0.02) {
      last = all_cells(run);
      run.step(0.02);
    }
    FAIL() << "the bare scheme survived";
  } catch (const RunFailure& failure) {
    EXPECT_EQ(failure.step, run.clock().steps + 1);
    EXPECT_FALSE(is_physical(failure.state));
    EXPECT_TRUE(all_cells(run) == last);
  }
}

}  // namespace
}  // namespace mhdbench::test
