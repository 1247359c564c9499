#include "harness/judge/judge.hpp"

#include <cmath>

#include "harness/judge/rates.hpp"
#include "tests/harness/verify/helpers.hpp"

namespace mhdbench::test {
namespace {

using ::testing::HasSubstr;

const Demands second_order = {.least_order = 1.85, .solenoidal = true};

/// Sound runs with these errors on 16, 32, ... cells.
std::vector<RunRecord> runs_with(const std::vector<double>& errors) {
  std::vector<RunRecord> runs;
  runs.reserve(errors.size());
  for (const double error : errors) {
    runs.push_back({.cells = {16 << runs.size()},
                    .reference = "exact",
                    .div_b = 0,
                    .least_rho = 1,
                    .least_p = 1,
                    .drifts = {{"mass", 1e-16}, {"energy", 1e-16}, {"by", 0}},
                    .errors = {{"all", {error, error, error}}}});
  }
  return runs;
}

CheckRecord judged(const std::string& name, const std::vector<RunRecord>& runs,
                   const Demands& demands = second_order) {
  static const auto wave = prepared_from(density_wave);
  return check_named(judge_runs(*wave, demands, runs), name);
}

TEST(Judge, SmoothFlowIsJudgedOnTheFinestPair) {
  const CheckRecord check = judged("order", runs_with({8e-3, 4e-3, 1e-3}));
  EXPECT_EQ(check.verdict, Verdict::pass);
  EXPECT_NEAR(check.measured, 2, 1e-12);
  EXPECT_EQ(judged("order", runs_with({16e-3, 2e-3, 1e-3})).verdict, Verdict::fail);
  EXPECT_EQ(judged("order", runs_with({1e-3})).verdict, Verdict::not_judged);
}

TEST(Judge, RoundOffHasNoOrderButGrowthOutOfItFails) {
  const CheckRecord check = judged("order", runs_with({1e-15, 0, 3e-15}));
  EXPECT_EQ(check.verdict, Verdict::not_judged);
  EXPECT_THAT(check.reason, HasSubstr("floor"));
  EXPECT_EQ(judged("order", runs_with({0, 0, 1e-6})).verdict, Verdict::fail);
}

TEST(Judge, ATubeThatTendsToAnotherSolutionFails) {
  const PreparedCase tube = prepare_case(load_case("brio-wu"));
  const Demands demands = {.least_order = least_order_for(tube, 2)};
  const auto verdict = [&](const std::vector<double>& errors) {
    return check_named(judge_runs(tube, demands, runs_with(errors)), "order").verdict;
  };
  EXPECT_EQ(verdict({0.04, 0.02, 0.01}), Verdict::pass);
  EXPECT_EQ(verdict({0.09, 0.07, 0.06}), Verdict::fail);
}

TEST(Judge, NanPassesNoCheck) {
  const std::map<std::string, std::function<double&(RunRecord&)>> places = {
      {"run", [](RunRecord& run) -> double& { return run.errors["all"].linf; }},
      {"conservation", [](RunRecord& run) -> double& { return run.drifts["energy"]; }},
      {"div_b", [](RunRecord& run) -> double& { return run.div_b; }},
      {"positivity", [](RunRecord& run) -> double& { return run.least_p; }}};
  for (const auto& [name, place] : places) {
    for (std::size_t spoilt = 0; spoilt < 3; ++spoilt) {
      std::vector<RunRecord> runs = runs_with({16e-3, 4e-3, 1e-3});
      EXPECT_EQ(judged(name, runs).verdict, Verdict::pass) << name;
      place(runs[spoilt]) = not_measured;
      EXPECT_EQ(judged(name, runs).verdict, Verdict::fail) << name << " in run " << spoilt;
    }
  }
}

TEST(Judge, AMethodIsHeldToWhatItPromisesAndNoMore) {
  std::vector<RunRecord> runs = runs_with({4e-3, 1e-3});
  runs[0].drifts["energy"] = runs[0].drifts["by"] = runs[0].div_b = 1e-11;
  EXPECT_EQ(judged("conservation", runs).verdict, Verdict::fail);
  EXPECT_EQ(judged("div_b", runs).verdict, Verdict::fail);
  const Demands lax = {.conserves_energy = false};
  EXPECT_EQ(judged("conservation", runs, lax).verdict, Verdict::pass);
  EXPECT_EQ(judged("div_b", runs, lax).verdict, Verdict::not_judged);
  runs[1].drifts["mass"] = 1e-11;
  EXPECT_EQ(judged("conservation", runs, lax).verdict, Verdict::fail);
}

TEST(Judge, AKnownFailureIsShownAndMustKeepFailing) {
  Demands demands = second_order;
  demands.known_failures = {{.check = "order", .reason = "clips extrema"}};
  demands.known_failures_must_show = true;
  const CheckRecord known = judged("order", runs_with({2e-3, 1e-3}), demands);
  EXPECT_EQ(known.verdict, Verdict::known_failure);
  EXPECT_THAT(known.reason, HasSubstr("clips extrema"));
  EXPECT_EQ(judged("order", runs_with({4e-3, 1e-3}), demands).verdict, Verdict::unexpected_pass);
  EXPECT_EQ(judged("order", runs_with({1e-3}), demands).verdict, Verdict::not_judged);

  std::vector<RunRecord> runs = runs_with({2e-3, 1e-3});
  runs[1].failure = {"negative pressure"};
  EXPECT_EQ(judged("run", runs, demands).verdict, Verdict::fail) << "it excuses its own check only";
}

TEST(Judge, FailsAnErrorThatGrowsAgainstTheFinestRun) {
  const auto vortex = prepared_from(R"json({"eos": {"gamma": 2}, "reference": "finest",
      "initial": {"fields": {"rho": "2 + sin(2*pi*x)", "p": 1}}})json");
  const auto verdict = [&](double coarse, double middle) {
    std::vector<RunRecord> runs = runs_with({coarse, middle, 0});
    for (RunRecord& run : runs) run.reference = "finest";
    runs[2].errors.clear();
    return check_named(judge_runs(*vortex, {}, runs), "order").verdict;
  };
  EXPECT_EQ(verdict(1e-2, 2e-2), Verdict::fail);
  EXPECT_EQ(verdict(2e-2, 1e-2), Verdict::not_judged);
}

TEST(Judge, DoesNotBlameASchemeOnceAWaveHasLeftTheTube) {
  // Sod's shock moves at 1.752, and so leaves at t = 0.285. A reflection needs time to spread.
  const auto sod = prepared_from(R"json({"eos": {"gamma": 1.4}, "time": 0.2, "initial": {"riemann":
      {"x0": 0.5, "left": {"rho": 1, "p": 1}, "right": {"rho": 0.125, "p": 0.1}}}})json");
  const auto verdict = [&](double time) {
    std::vector<RunRecord> runs = runs_with({1e-2, 1e-2});
    for (RunRecord& run : runs) run.time = time;
    return check_named(judge_runs(*sod, {.least_order = 0.4}, runs), "order").verdict;
  };
  EXPECT_EQ(verdict(0.28), Verdict::fail);
  EXPECT_EQ(verdict(0.286), Verdict::fail);
  EXPECT_EQ(verdict(0.32), Verdict::not_judged);
}

TEST(Cases, ALinearWaveIsSmallInAnyUnits) {
  const auto wave = prepared_from(R"json({"eos": {"gamma": "5/3"}, "initial": {"wave":
      {"family": "entropy", "background": {"rho": 1e-24, "vx": 1e6, "p": 1e-12}}}})json");
  EXPECT_NEAR(std::abs(wave->wave->state(0.25, 0).rho / 1e-24 - 1), 1e-6, 1e-9);
}

TEST(Rates, AllowForTheErrorOfAFinerRun) {
  const auto wave = prepared_from(density_wave);
  for (const double order : {0.5, 1.0, 2.0}) {
    std::vector<RunRecord> runs = runs_with({std::pow(4, order) - 1, std::pow(2, order) - 1, 0});
    for (RunRecord& run : runs) run.reference = "finest";
    runs[2].errors.clear();
    const std::vector<Order> orders = convergence_rates(*wave, runs).at(0).orders;
    EXPECT_NEAR(orders.at(0).value, order, 1e-9);
    EXPECT_TRUE(std::isnan(orders.at(1).value));
  }
}

TEST(Rates, FollowTheAxisThatIsRefined) {
  std::vector<RunRecord> runs = runs_with({9e-3, 1e-3});
  runs[0].cells = {4, 20};
  for (const char* name : {"ryu-jones-2a-y", "standing-alfven-wave"}) {
    for (const int across : {4, 32}) {
      runs[1].cells = {across, 60};
      const auto rates = convergence_rates(prepare_case(load_case(name)), runs);
      EXPECT_NEAR(rates.at(0).orders.at(0).value, 2, 1e-12) << name << " " << across;
    }
  }
}

}  // namespace
}  // namespace mhdbench::test
