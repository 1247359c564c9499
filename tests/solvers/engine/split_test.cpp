#include <gtest/gtest.h>

#include <map>

#include "solvers/engine/method.hpp"
#include "solvers/engine/probe.hpp"
#include "tests/solvers/blocks.hpp"
#include "tests/solvers/variants.hpp"

namespace mhdbench::test {
namespace {

class Split : public testing::TestWithParam<std::string> {};

INSTANTIATE_TEST_SUITE_P(Schemes, Split, testing::ValuesIn(scheme_variants([](const Scheme& s) {
                           return s.has_option("cleaning");
                         })));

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
