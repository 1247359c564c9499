#include <gtest/gtest.h>

#include "solvers/state/errors.hpp"
#include "tests/solvers/setups.hpp"
#include "tests/solvers/variants.hpp"

namespace mhdbench::test {
namespace {

/// Scalar 0 is uniform, and scalar 1 a wave along the diagonal.
class DyedFlow final : public SampledFlow {
 public:
  using SampledFlow::SampledFlow;

  [[nodiscard]] double concentration(int scalar, const Index3& index) const override {
    return scalar == 0 ? 0.25 : std::sin(two_pi * (centre(index)[0] + centre(index)[1]));
  }
};

Simulation dyed(const Index3& cells, const std::string& scheme, const Flow& flow) {
  Problem problem = unit_box(cells);
  problem.scalars = 2;
  return {problem, scheme_named(scheme), DyedFlow(problem, flow)};
}

class Scalars : public testing::TestWithParam<std::string> {};

INSTANTIATE_TEST_SUITE_P(Schemes, Scalars, testing::ValuesIn(scheme_variants([](const Scheme& s) {
                           return s.traits(2).carries_scalars;
                         })));

TEST_P(Scalars, AreConservedStayUniformAndLeaveTheGasAlone) {
  const Index3 cells = {13, 9, 5};
  Simulation run = dyed(cells, GetParam(), tangle(3));
  Simulation plain = start(unit_box(cells), GetParam(), tangle(3));
  const auto total = [&] {
    double sum = 0;
    for_each_cell({{}, cells},
                  [&](const Index3& at) { sum += run.cell(at).mass * run.concentration(1, at); });
    return sum;
  };
  const double before = total();
  run.run_to(0.05);
  plain.run_to(0.05);
  EXPECT_NEAR(total(), before, 1e-12);
  EXPECT_TRUE(all_cells(run) == all_cells(plain));
  for_each_cell({{}, cells}, [&](const Index3& at) { ASSERT_EQ(run.concentration(0, at), 0.25); });
}

TEST_P(Scalars, MoveWithTheGasAtTheSchemesOrder) {
  const auto error = [&](Index cells) {
    Simulation run = dyed({cells, cells, 1}, GetParam(), [](const Vector3&) {
      return State{.rho = 2, .vx = 1, .vy = -0.5, .p = 0.1};
    });
    run.run_to(0.05);
    double sum = 0;
    for_each_cell({{}, {cells, cells, 1}}, [&](const Index3& at) {
      const double diagonal = static_cast<double>(at[0] + at[1] + 1) / static_cast<double>(cells);
      sum += abs(run.concentration(1, at) - std::sin(two_pi * (diagonal - 0.025)));
    });
    return sum / static_cast<double>(cells * cells);
  };
  EXPECT_GT(std::log2(error(48) / error(96)), 0.85 * scheme_named(GetParam()).traits(2).order);
}

TEST(ScalarsElsewhere, AreRefusedByAMethodThatCannotCarryThem) {
  EXPECT_THROW(dyed({8, 1, 1}, "muscl-hlld", tangle(1)), InputError);
}

}  // namespace
}  // namespace mhdbench::test
