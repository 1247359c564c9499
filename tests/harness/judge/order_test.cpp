#include <cmath>
#include <functional>

#include "harness/measure/rates.hpp"
#include "tests/harness/judge/evidence.hpp"

namespace mhdbench::test {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

TEST(Order, IsFittedOverAllGrids) {
  const CheckRecord check = judged("order", runs_with({16e-3, 3e-3, 1e-3}));
  EXPECT_EQ(check.verdict, Verdict::pass);
  EXPECT_NEAR(check.measured, 2, 1e-12);
  EXPECT_EQ(judged("order", runs_with({1e-3})).verdict, Verdict::not_judged);
}

TEST(Order, MaySetInLateButMayNotLevelOff) {
  EXPECT_EQ(judged("order", runs_with({5e-3, 4e-3, 1e-3})).verdict, Verdict::pass);
  EXPECT_EQ(judged("order", runs_with({16e-3, 2e-3, 1e-3})).verdict, Verdict::fail);
}

/// Of a scheme of fourth order with errors on three grids, each half as wide as the last.
Verdict fourth_order_verdict(const std::function<double(double)>& error) {
  return judged("order", runs_with({error(1), error(0.5), error(0.25)}), smooth_facts(),
                {.order = 4})
      .verdict;
}

/// Damping in h^5 against a term in h^`power` that cancels it at `width`, beside an error of phase.
double cancelling_error(double h, double power, double width) {
  const double damping = std::pow(h, 5) - std::pow(width, 5 - power) * std::pow(h, power);
  return 1e-3 * std::hypot(damping, 0.05 * std::pow(h, 4));
}

TEST(Order, TwoErrorsThatCancelOnOneGridAreNoLossOfOrder) {
  for (int percent = 10; percent < 65; ++percent) {
    const double width = 0.01 * percent;
    EXPECT_EQ(fourth_order_verdict([&](double h) { return cancelling_error(h, 4, width); }),
              Verdict::pass)
        << width;
  }
}

TEST(Order, ALowerOrderOrAFloorCannotHideBehindSuchADip) {
  for (const double power : {0, 1, 2, 3}) {
    for (const double width : {0.5, 0.55, 0.6}) {
      EXPECT_EQ(fourth_order_verdict([&](double h) { return cancelling_error(h, power, width); }),
                Verdict::fail)
          << power << " " << width;
    }
  }
}

TEST(Order, ASchemeThatIsFasterThanItSaysMayNotLevelOff) {
  for (const double floor : {0.03, 0.1, 1.0}) {
    const auto runs = runs_with({1e-3 * (32 + floor), 1e-3 * (1 + floor), 1e-3 * (0.03 + floor)});
    EXPECT_EQ(judged("order", runs).verdict, floor < 0.5 ? Verdict::pass : Verdict::fail) << floor;
  }
  EXPECT_EQ(judged("order", runs_with({64e-3, 2e-3, 0.95e-3})).verdict, Verdict::fail);
}

TEST(Order, OneVariableOfAManufacturedCaseMayDipButNotLevelOff) {
  CaseFacts facts = smooth_facts();
  facts.is_manufactured = true;
  const auto verdict = [&](const std::vector<double>& errors) {
    std::vector<RunRecord> runs = runs_with({256e-6, 16e-6, 1e-6});
    for (std::size_t i = 0; i < runs.size(); ++i) {
      runs[i].errors["bz"] = {errors[i], errors[i], errors[i]};
    }
    return judged("order", runs, facts, {.order = 4}).verdict;
  };
  EXPECT_EQ(verdict({256e-6, 2e-6, 0.7e-6}), Verdict::pass);
  EXPECT_EQ(verdict({32e-6, 2e-6, 0.7e-6}), Verdict::fail);
}

TEST(Order, TheNextLowerOneAlwaysFails) {
  for (const double order : {1, 2, 3, 5, 9}) {
    const auto verdict = [&](double shown) {
      const double gain = std::exp2(-shown);
      return judged("order", runs_with({1e-2, 1e-2 * gain, 1e-2 * gain * gain}), smooth_facts(),
                    {.order = order})
          .verdict;
    };
    EXPECT_EQ(verdict(order - 0.2), Verdict::pass) << order;
    EXPECT_EQ(verdict(order - 1), Verdict::fail) << order;
  }
}

TEST(Order, RoundOffHasNoneButGrowthOutOfItFails) {
  const CheckRecord check = judged("order", runs_with({1e-15, 0, 3e-15}));
  EXPECT_EQ(check.verdict, Verdict::not_judged);
  EXPECT_THAT(check.reason, HasSubstr("floor"));
  EXPECT_EQ(judged("order", runs_with({0, 0, 1e-6})).verdict, Verdict::fail);
}

TEST(Order, TheFloorFollowsTheCodesPrecision) {
  std::vector<RunRecord> runs = runs_with({5e-8, 5e-8});
  EXPECT_EQ(judged("order", runs).verdict, Verdict::fail);
  for (RunRecord& run : runs) run.measurements["precision"] = 1e-7;
  EXPECT_EQ(judged("order", runs).verdict, Verdict::not_judged);
}

TEST(Order, ARunThatBlowsUpIsNotAdvisedFinerGrids) {
  const CheckRecord check = judged("order", runs_with({1e-6, 1e-2, 2e-2}, {1e-6, 3e-7, 1e-7}));
  EXPECT_EQ(check.verdict, Verdict::fail);
  EXPECT_THAT(check.reason, HasSubstr("unstable"));
  EXPECT_THAT(check.reason, Not(HasSubstr("finer")));
}

TEST(Order, GridsThatDoNotResolveTheWaveGiveNoVerdict) {
  EXPECT_EQ(judged("order", runs_with({0.5, 0.3}, {0.6, 0.4})).verdict, Verdict::not_judged);
  EXPECT_EQ(judged("order", runs_with({5e-3, 3e-3}, {6e-3, 4e-3})).verdict, Verdict::fail);
}

TEST(Order, ATubeThatTendsToAnotherSolutionFails) {
  EXPECT_EQ(judged("order", runs_with({0.04, 0.02, 0.01}), tube_facts()).verdict, Verdict::pass);
  EXPECT_EQ(judged("order", runs_with({0.09, 0.07, 0.06}), tube_facts()).verdict, Verdict::fail);
}

TEST(Order, OneVariableThatStallsFailsThoughTheTotalFalls) {
  std::vector<RunRecord> runs = runs_with({0.04, 0.02, 0.01});
  for (RunRecord& run : runs) run.errors["bz"] = {0.009, 0.009, 0.009};
  const CheckRecord check = judged("order", runs, tube_facts());
  EXPECT_EQ(check.verdict, Verdict::fail);
  EXPECT_THAT(check.reason, HasSubstr("bz"));
}

TEST(Order, AReflectionFromTheBoundaryIsNotHeldAgainstAScheme) {
  std::vector<RunRecord> runs = runs_with({1e-2, 1e-2});
  runs[1].boundary_error = 1e-3;
  EXPECT_EQ(judged("order", runs, tube_facts()).verdict, Verdict::fail);
  runs[1].boundary_error = 2e-2;
  EXPECT_EQ(judged("order", runs, tube_facts()).verdict, Verdict::not_judged);
}

std::vector<RunRecord> against_finest(double coarse, double middle) {
  std::vector<RunRecord> runs = runs_with({coarse, middle, 0});
  for (RunRecord& run : runs) run.reference = Reference::finest;
  runs[2].errors.clear();
  return runs;
}

TEST(Order, AnErrorThatGrowsAgainstTheFinestRunFails) {
  CaseFacts facts = smooth_facts();
  facts.expect = {};
  facts.has_exact_reference = false;
  facts.has_finest_reference = true;
  EXPECT_EQ(judged("order", against_finest(1e-2, 2e-2), facts).verdict, Verdict::fail);
  EXPECT_EQ(judged("order", against_finest(2e-2, 1e-2), facts).verdict, Verdict::not_judged);
}

TEST(Rates, AllowForTheErrorOfAFinerRun) {
  for (const double order : {0.5, 1.0, 2.0}) {
    const auto runs = against_finest(std::pow(4, order) - 1, std::pow(2, order) - 1);
    const std::vector<Order> orders = convergence_rates(smooth_facts(), runs).at(0).orders;
    EXPECT_NEAR(orders.at(0).value, order, 1e-9);
    EXPECT_TRUE(std::isnan(orders.at(1).value));
  }
}

TEST(Rates, FollowTheAxisThatTheSolutionVariesAlong) {
  CaseFacts facts = smooth_facts();
  facts.domain.dimensions = 2;
  facts.varying_axis = 1;
  std::vector<RunRecord> runs = runs_with({9e-3, 1e-3});
  runs[0].cells = {4, 20};
  for (const int across : {4, 32}) {
    runs[1].cells = {across, 60};
    EXPECT_NEAR(convergence_rates(facts, runs).at(0).orders.at(0).value, 2, 1e-12) << across;
  }
}

TEST(Order, FinerGridsAreNotAdvisedOnceARunHasStopped) {
  std::vector<RunRecord> runs = runs_with({0.4, 0.3, 0.25}, {0.9, 0.8, 0.7});
  EXPECT_THAT(judged("order", runs).reason, testing::EndsWith("try finer grids"));
  runs.back().failure = FailureRecord{"negative pressure"};
  EXPECT_THAT(judged("order", runs).reason, testing::EndsWith("hardly resolve the flow"));
}

}  // namespace
}  // namespace mhdbench::test
