#include <gtest/gtest.h>

#include "solvers/engine/state_field.hpp"
#include "tests/solvers/setups.hpp"
#include "tests/solvers/variants.hpp"

namespace mhdbench::test {
namespace {

TEST(Walls, TreatBothTangentialFieldsAlike) {
  Problem problem = unit_box({32, 32, 1});
  problem.boundaries.sides[0] = {Boundary::reflecting, Boundary::reflecting};
  for (const MethodInfo& method : methods()) {
    Simulation run = start(problem, with_some_flux(method, "").value().name(), [](const Vector3&) {
      return State{.rho = 1, .vx = 0.1, .p = 1, .by = 0.5, .bz = 0.5};
    });
    run.run_to(0.2);
    // The walls change both by 0.03. With constrained transport by lies on faces, and bz does not.
    for (const auto& cell : all_cells(run)) ASSERT_NEAR(cell.by, cell.bz, 0.01) << method.name;
  }
}

TEST(Walls, NoSchemeLetsMassOutOfAFlowThatVariesAlongThem) {
  Problem problem = unit_box({12, 12, 1});
  problem.boundaries.sides[0] = {Boundary::reflecting, Boundary::reflecting};
  for (const Scheme& scheme : all_schemes(builtin_fluxes())) {
    if (scheme.unsuited(problem.gas, problem.grid)) continue;
    for (const double normal_field : {0, 1}) {
      Simulation run = start(problem, scheme.name(), along_walls(0, normal_field));
      run.run_to(0.5);
      EXPECT_NEAR(mean_of(run).mass, 1, 1e-13) << scheme.name() << ", bx " << normal_field;
    }
  }
}

TEST(FixedBoundary, KeepsItsPressureWhileItsFaceMoves) {
  Problem problem = unit_box({16, 16, 1});
  problem.boundaries.sides[0] = {Boundary::fixed, Boundary::fixed};
  Simulation run = start(problem, "plm-llf", [](const Vector3& at) {
    return State{.rho = 1, .vy = 0.2 * std::sin(two_pi * at[1]), .p = 0.01, .bx = 1};
  });
  run.run_to(0.2);
  for (Index j = 0; j < 16; ++j) {
    for (const Index i : {-1, 16}) {
      EXPECT_NEAR(to_primitive(cell_at(run.method().state(), 2, {i, j, 0}), problem.gas).p, 0.01,
                  1e-14);
    }
  }
}

TEST(UnsplitSymmetry, OrszagTangKeepsItsHalfTurn) {
  Simulation run = start(unit_box({128, 128, 1}), "plm-hlld", orszag_tang);
  run.run_to(0.5);
  const auto cells = all_cells(run);
  double largest = 0;
  for (std::size_t n = 0; n < cells.size(); ++n) {
    largest = std::max(largest, std::abs(cells[n].mass - cells[cells.size() - 1 - n].mass));
  }
  EXPECT_LT(largest, 1e-10);
}

Problem blast_box(Index cells) {
  return unit_box({cells, cells, 1}, Boundary::periodic, Gas::ideal(1.4));
}

class FallbackOnABlast : public testing::TestWithParam<std::string> {};

INSTANTIATE_TEST_SUITE_P(Schemes, FallbackOnABlast,
                         testing::ValuesIn(scheme_variants([](const Scheme& s) {
                           return s.traits(2).staggered && s.traits(2).conserves_energy;
                         })));

TEST_P(FallbackOnABlast, CarriesTheLowBetaBlastToItsEndConservatively) {
  Simulation run = start(blast_box(40), GetParam(), low_beta_blast);
  const Conserved<double> before = mean_of(run);
  run.run_to(0.01);
  EXPECT_GT(run.clock().fallbacks, 0);
  EXPECT_LT(distance(mean_of(run), before), 1e-12 * before.energy);
  EXPECT_LT(run.div_b(), 1e-13);
  for (const auto& cell : all_cells(run)) {
    ASSERT_TRUE(is_physical(to_primitive(cell, run.problem().gas)));
  }
}

TEST(FallbackOnTheStandardGrid, GivesTheSameBitsOnAnyThreads) {
  Simulation one = start(blast_box(100), "plm-hlld", low_beta_blast, 1);
  Simulation two = start(blast_box(100), "plm-hlld", low_beta_blast, 2);
  one.run_to(0.001);
  two.run_to(0.001);
  EXPECT_GT(one.clock().fallbacks, 0);
  EXPECT_EQ(one.clock().fallbacks, two.clock().fallbacks);
  EXPECT_TRUE(all_cells(one) == all_cells(two));
}

TEST(BareScheme, FailsWithStepCellAndStateAndKeepsTheLastGoodState) {
  Simulation run = start(blast_box(100), "plm-hlld:fallback=off", low_beta_blast);
  std::vector<Conserved<double>> last;
  try {
    while (run.clock().time < 0.01) {
      last = all_cells(run);
      run.step(0.01);
    }
    FAIL() << "the bare scheme survived";
  } catch (const RunFailure& failure) {
    EXPECT_STREQ(failure.what(), "negative pressure");
    EXPECT_EQ(failure.step, run.clock().steps + 1);
    EXPECT_LT(failure.state.p, 0);
    EXPECT_NEAR(std::hypot(failure.cell[0] - 49.5, failure.cell[1] - 49.5), 12, 5);
    EXPECT_TRUE(all_cells(run) == last);
  }
}

}  // namespace
}  // namespace mhdbench::test
