#include <gtest/gtest.h>

#include "solvers/engine/state_field.hpp"
#include "tests/solvers/setups.hpp"

namespace mhdbench::test {
namespace {

class Unsplit : public testing::TestWithParam<std::string> {};

INSTANTIATE_TEST_SUITE_P(Schemes, Unsplit,
                         testing::Values("godunov-hlle", "plm-hlld", "plm-roe:limiter=van-leer",
                                         "plm-hlld:variables=characteristic", "ppm-hlld",
                                         "ppm-roe:variables=characteristic", "ppml-hlld",
                                         "ppml-roe:barth=on,clip=on",
                                         "weno3-llf:energy-correction=off",
                                         "weno5-hlld:energy-correction=off"));

/// Only Gardiner and Stone's edge field gives a plane problem the fluxes of the 1D scheme.
bool reduces_to_1d(const std::string& scheme) {
  return !scheme.starts_with("weno") && !scheme.starts_with("ppml");
}

/// Each needs several tiles, on one thread too.
const std::vector<Index3> tiled_grids = {{700, 1, 1}, {332, 9, 1}, {12, 37, 6}};

TEST_P(Unsplit, ConservesAndKeepsTheFieldFreeOfDivergence) {
  for (const Index3& cells : tiled_grids) {
    const Problem problem = unit_box(cells);
    Simulation run = start(problem, GetParam(), tangle(problem.grid.dimensions));
    const Conserved<double> before = mean_of(run);
    for (int step = 0; step < 12; ++step) run.step(1);
    EXPECT_LT(distance(mean_of(run), before), 1e-13) << problem.grid.dimensions << "D";
    EXPECT_LT(run.div_b(), 1e-14) << problem.grid.dimensions << "D";
  }
}

TEST_P(Unsplit, ThreadsAndTilesDoNotShowInTheBits) {
  for (const Index3& cells : tiled_grids) {
    const Problem problem = unit_box(cells, Boundary::outflow);
    Simulation one = start(problem, GetParam(), tangle(problem.grid.dimensions), 1);
    Simulation three = start(problem, GetParam(), tangle(problem.grid.dimensions), 3);
    for (int step = 0; step < 2; ++step) {
      one.step(1);
      three.step(1);
    }
    EXPECT_TRUE(all_cells(one) == all_cells(three)) << problem.grid.dimensions << "D";
  }
}

TEST_P(Unsplit, ATubeIsTheSameAlongEveryAxis) {
  constexpr Index length = 40;
  // These two defaults depend on the number of dimensions.
  const std::string scheme =
      GetParam() + (GetParam().starts_with("ppm-") ? ":cfl=0.3,faces=upwind" : ":cfl=0.3");
  const auto tube_along = [&](int axis, Index3 cells) {
    cells[axis] = length;
    Simulation run = start(unit_box(cells, Boundary::outflow), scheme, [&](const Vector3& at) {
      return from_facing(axis, at[axis] < 0.5 ? State{1.08, 1.2, 0.01, 0.5, 0.95, 0.56, 1, 0.56}
                                              : State{1, 0, 0, 0, 1, 0.56, 1.13, 0.56});
    });
    run.run_to(0.15);
    std::vector<Conserved<double>> profile;
    profile.reserve(length);
    for (Index i = 0; i < length; ++i) {
      profile.push_back(facing(axis, run.cell(moved({0, 0, 0}, axis, i))));
    }
    return profile;
  };
  const auto expected =
      tube_along(0, reduces_to_1d(GetParam()) ? Index3{1, 1, 1} : Index3{2, 2, 2});
  for (int axis = 0; axis < 3; ++axis) {
    const auto profile = tube_along(axis, {2, 2, 2});
    for (Index i = 0; i < length; ++i) {
      EXPECT_LT(distance(profile[i], expected[i]), 1e-11) << "axis " << axis << ", cell " << i;
    }
  }
}

Problem between_walls() {
  Problem problem = unit_box({32, 32, 1});
  problem.boundaries.sides[0] = {Boundary::reflecting, Boundary::reflecting};
  return problem;
}

TEST_P(Unsplit, GasAtRestStaysSoBetweenWallsThatTheFieldCrosses) {
  const State rest = {.rho = 1, .p = 1, .bx = 1, .by = 0.3};
  Simulation run = start(between_walls(), GetParam(), [&](const Vector3&) { return rest; });
  run.run_to(0.1);
  for (const auto& cell : all_cells(run)) ASSERT_LT(distance(cell, to_conserved(rest, {})), 1e-14);
}

TEST_P(Unsplit, WallsKeepMassAndTreatBothTangentialFieldsAlike) {
  Simulation run = start(between_walls(), GetParam(), [](const Vector3&) {
    return State{.rho = 1, .vx = 0.1, .p = 1, .by = 0.5, .bz = 0.5};
  });
  const Conserved<double> before = mean_of(run);
  run.run_to(0.2);
  EXPECT_NEAR(mean_of(run).mass, before.mass, 1e-13);
  EXPECT_NEAR(mean_of(run).energy, before.energy, 1e-12);
  EXPECT_LT(run.div_b(), 1e-14);
  // The walls change both by 0.03. by lies on faces and bz does not.
  const double tolerance = reduces_to_1d(GetParam()) ? 1e-12 : 0.01;
  for (const auto& cell : all_cells(run)) ASSERT_NEAR(cell.by, cell.bz, tolerance);
}

/// Gas that varies along the walls across `axis`, and a field with that normal component.
Flow along_walls(int axis, double normal_field) {
  return [=](const Vector3& at) {
    const double wave = std::sin(two_pi * (at[0] + at[1] + at[2] - at[axis]));
    return from_facing(axis, State{1, 0.3 * wave, 0.2, 0, 1 + 0.3 * wave, normal_field, 0.8, 0.3});
  };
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

TEST_P(Unsplit, WallsKeepTheirNormalFieldAndTheMassAlongEveryAxis) {
  for (int axis = 0; axis < 3; ++axis) {
    Problem problem = unit_box({8, 8, 8});
    problem.boundaries.sides[axis] = {Boundary::reflecting, Boundary::reflecting};
    Simulation run = start(problem, GetParam(), along_walls(axis, 1));
    run.run_to(0.2);
    EXPECT_NEAR(mean_of(run).mass, 1, 1e-13) << axis;
    if (run.staggered_axes() == 0) continue;
    Box wall = run.block().interior();
    wall.end[axis] = 1;
    for_each_cell(wall, [&](const Index3& face) {
      for (const Index layer : {0, 8}) {
        ASSERT_NEAR(run.method().state().at(field_slot + axis, moved(face, axis, layer)), 1, 1e-14)
            << axis;
      }
    });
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

class Fallback : public testing::TestWithParam<std::string> {};

INSTANTIATE_TEST_SUITE_P(Schemes, Fallback,
                         testing::Values("godunov-hlld", "plm-hlld", "plm-roe", "ppm-hlld",
                                         "ppml-hlld"));

TEST_P(Fallback, CarriesTheLowBetaBlastToItsEndConservatively) {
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
