#include "tests/harness/judge/evidence.hpp"

namespace mhdbench::test {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;

CaseFacts plane_facts() {
  CaseFacts facts = smooth_facts();
  facts.domain.dimensions = 2;
  return facts;
}

const Promises every_promise = {.order = 2, .conserved = {"mass", "energy"}, .solenoidal = true};

TEST(Size, OneRunIsJudgedAndTheComparisonShown) {
  EXPECT_EQ(judged("size", runs_with({3e-3}, {1e-3})).verdict, Verdict::pass);
  const CheckRecord check = judged("size", runs_with({5e-3}, {1e-3}));
  EXPECT_EQ(check.verdict, Verdict::fail);
  EXPECT_THAT(check.reason, AllOf(HasSubstr("yardstick has 0.001"), HasSubstr("vx, at x = 0.25")));
}

TEST(Size, ALimitThatAUniformFieldWouldMeetGivesNoPass) {
  EXPECT_EQ(judged("size", runs_with({0.1}, {0.5})).verdict, Verdict::not_judged);
  EXPECT_EQ(judged("size", runs_with({3}, {0.5})).verdict, Verdict::fail);
}

/// The density on a wide, flat plateau is off by these shares.
std::vector<RunRecord> plateau_off_by(double coarse, double fine) {
  std::vector<RunRecord> runs = runs_with({0.02, 0.01});
  runs[0].landmarks = {{"behind the shock", 0.7, 100, 100, 1e-4, {{"rho", coarse}}}};
  runs[1].landmarks = {{"behind the shock", 0.7, 200, 200, 5e-5, {{"rho", fine}}}};
  return runs;
}

TEST(Limit, APlateauThatStaysOffFailsWhileTheErrorStillFalls) {
  const std::vector<RunRecord> runs = plateau_off_by(0.01, 0.01);
  EXPECT_EQ(judged("order", runs, tube_facts()).verdict, Verdict::pass);
  const CheckRecord check = judged("limit", runs, tube_facts());
  EXPECT_EQ(check.verdict, Verdict::fail);
  EXPECT_THAT(check.reason,
              HasSubstr("rho should be 2 behind the shock, at 0.7, but stays at 2.01"));
}

TEST(Limit, AnOffsetThatFallsAsAContactsPasses) {
  EXPECT_EQ(judged("limit", plateau_off_by(0.0141, 0.01), tube_facts()).verdict, Verdict::pass);
}

TEST(Limit, NeedsTwoGrids) {
  EXPECT_EQ(judged("limit", {plateau_off_by(0, 0.01)[1]}, tube_facts()).verdict,
            Verdict::not_judged);
}

TEST(Checks, NanPassesNone) {
  const std::map<std::string, std::function<double&(RunRecord&)>> places = {
      {"run", [](RunRecord& run) -> double& { return run.errors["all"].linf; }},
      {"size", [](RunRecord& run) -> double& { return run.size->error; }},
      {"conservation", [](RunRecord& run) -> double& { return run.drifts["energy"]; }},
      {"div_b", [](RunRecord& run) -> double& { return run.div_b; }},
      {"positivity", [](RunRecord& run) -> double& { return run.least_p; }}};
  for (const auto& [name, place] : places) {
    for (std::size_t spoilt = 0; spoilt < 3; ++spoilt) {
      std::vector<RunRecord> runs = runs_with({16e-3, 4e-3, 1e-3}, {16e-3, 4e-3, 1e-3});
      EXPECT_EQ(judged(name, runs, plane_facts(), every_promise).verdict, Verdict::pass) << name;
      place(runs[spoilt]) = not_measured;
      EXPECT_EQ(judged(name, runs, plane_facts(), every_promise).verdict, Verdict::fail)
          << name << " in run " << spoilt;
    }
  }
}

TEST(Checks, AMethodIsHeldToWhatItPromises) {
  std::vector<RunRecord> runs = runs_with({4e-3, 1e-3});
  runs[0].drifts["energy"] = runs[0].div_b = 1e-11;
  EXPECT_EQ(judged("conservation", runs, plane_facts(), every_promise).verdict, Verdict::fail);
  EXPECT_EQ(judged("div_b", runs, plane_facts(), every_promise).verdict, Verdict::fail);
  const Promises lax = {.conserved = {"mass"}};
  EXPECT_EQ(judged("conservation", runs, plane_facts(), lax).verdict, Verdict::pass);
  EXPECT_EQ(judged("div_b", runs, plane_facts(), lax).verdict, Verdict::not_judged);
}

TEST(Checks, WithoutAPromiseADriftMustStillVanishWithTheCells) {
  const auto verdict = [](double coarse, double fine) {
    std::vector<RunRecord> runs = runs_with({4e-3, 1e-3});
    runs[0].balances["energy"] = {coarse, coarse};
    runs[1].balances["energy"] = {fine, fine};
    return judged("conservation", runs).verdict;
  };
  EXPECT_EQ(verdict(2e-3, 1e-3), Verdict::pass);
  EXPECT_EQ(verdict(1e-3, 1e-3), Verdict::fail);
}

TEST(Checks, DivBCannotPassIn1D) {
  EXPECT_EQ(judged("div_b", runs_with({1e-3}), smooth_facts(), every_promise).verdict,
            Verdict::not_judged);
}

std::vector<RunRecord> with_shape(const std::string& name, double coarse, double fine) {
  std::vector<RunRecord> runs = runs_with({0.02, 0.01}, {0.02, 0.01});
  runs[0].shapes[name] = {coarse, "here"};
  runs[1].shapes[name] = {fine, "here"};
  return runs;
}

TEST(Shapes, AStepInAFanMustShrink) {
  const std::string name = "expansion_shock";
  EXPECT_EQ(judged(name, with_shape(name, 0.2, 0.1), tube_facts()).verdict, Verdict::pass);
  EXPECT_EQ(judged(name, with_shape(name, 0.2, 0.2), tube_facts()).verdict, Verdict::fail);
}

TEST(Shapes, OnlyAFirstOrderSchemeMustBeMonotone) {
  CaseFacts contact = tube_facts();
  contact.is_lone_contact = true;
  const auto runs = with_shape("overshoot", 0.05, 0.05);
  EXPECT_EQ(judged("overshoot", runs, contact, {.order = 1}).verdict, Verdict::fail);
  EXPECT_EQ(judged("overshoot", runs, contact, {.order = 2}).verdict, Verdict::pass);
}

TEST(Shapes, AnAsymmetryAsLargeAsTheErrorFails) {
  EXPECT_EQ(judged("symmetry", with_shape("asymmetry", 1e-15, 1e-15)).verdict, Verdict::pass);
  EXPECT_EQ(judged("symmetry", with_shape("asymmetry", 0.02, 0.01)).verdict, Verdict::fail);
}

const Promises excused = {
    .order = 2,
    .known_failures = {{.check = "order", .reason = "clips extrema", .worst = 0.9}},
    .as_described_in = "full"};

TEST(KnownFailures, AreShownAndMustKeepFailing) {
  const auto order = [](const std::vector<double>& errors) {
    return judged("order", runs_with(errors), smooth_facts(), excused);
  };
  EXPECT_EQ(order({2e-3, 1e-3}).verdict, Verdict::known_failure);
  EXPECT_THAT(order({2e-3, 1e-3}).reason, HasSubstr("clips extrema"));
  EXPECT_EQ(order({4e-3, 1e-3}).verdict, Verdict::unexpected_pass);
  EXPECT_EQ(order({1e-3}).verdict, Verdict::not_judged);
}

TEST(KnownFailures, ExcuseTheirOwnCheckAndNoWorseThanTheyState) {
  const CheckRecord check = judged("order", runs_with({1e-3, 1e-3}), smooth_facts(), excused);
  EXPECT_EQ(check.verdict, Verdict::fail);
  EXPECT_THAT(check.reason, HasSubstr("no worse than 0.9"));
  std::vector<RunRecord> runs = runs_with({2e-3, 1e-3});
  runs[1].failure = {"negative pressure"};
  EXPECT_EQ(judged("run", runs, smooth_facts(), excused).verdict, Verdict::fail);
}

TEST(Limit, ARunMustComeNearerToAStoredOneWhereBothGridsShowAllOfIt) {
  CaseFacts facts = smooth_facts();
  facts.has_exact_reference = false;
  EXPECT_EQ(judged("limit", runs_with({0.02, 0.01}, {0.1, 0.05}), facts).verdict, Verdict::pass);
  std::vector<RunRecord> runs = runs_with({0.01, 0.02}, {0.1, 0.05});
  EXPECT_EQ(judged("limit", runs, facts).verdict, Verdict::fail);
  runs.front().size->structure = 0.9;
  EXPECT_EQ(judged("limit", runs, facts).verdict, Verdict::not_judged);
}

// The figures of Lax and Friedrichs's scheme at a Courant number of 0.4.
TEST(FirstOrder, AVeryDiffusiveSchemeIsNotFailedForItsCoarseGrids) {
  const auto verdict = [](const char* check, const std::vector<double>& errors) {
    return judged(check, runs_with(errors, {0.19, 0.127, 0.078}), tube_facts(), {.order = 1})
        .verdict;
  };
  EXPECT_EQ(verdict("size", {0.59, 0.36, 0.21}), Verdict::pass);
  EXPECT_EQ(verdict("size", {0.59, 0.4, 0.3}), Verdict::fail);
  EXPECT_EQ(verdict("order", {0.21, 0.17, 0.134}), Verdict::not_judged);
  EXPECT_EQ(verdict("order", {0.21, 0.19, 0.17}), Verdict::fail);
}

TEST(Size, IsNotJudgedFromVariablesThatTheCaseKeepsUniform) {
  std::vector<RunRecord> runs = runs_with({0.0}, {0.0});
  runs[0].size->structure = 0;
  EXPECT_EQ(judged("size", runs).verdict, Verdict::pass);
  runs[0].absent = {"rho", "p"};
  EXPECT_EQ(judged("size", runs).verdict, Verdict::not_judged);
}

}  // namespace
}  // namespace mhdbench::test
