#include <gmock/gmock.h>

#include <nlohmann/json.hpp>
#include <numbers>
#include <set>

#include "harness/pipeline/run_plan.hpp"
#include "solvers/state/errors.hpp"
#include "tests/support/files.hpp"

namespace mhdbench {
namespace {

using nlohmann::json;
using testing::HasSubstr;

/// rho = 1 + 0.2 sin(2 pi x) at speed 1.
const json carried_wave = json::parse(R"json({
  "eos": {"gamma": "5/3"}, "boundary": "periodic", "time": 0.25, "sampling": "centre",
  "initial": {"fields": {"rho": "1 + 0.2*sin(2*pi*(x - t))", "vx": 1, "p": 1}},
  "reference": "initial", "resolutions": [64],
  "suites": {"papers": {"schemes": ["weno5-hlld"], "large_resolutions": [96]}},
  "measurements": {"mass": {"take": "mean", "of": "rho"},
                   "error": {"take": "l1", "of": "rho"}}})json");

Results results_of(const json& base, const std::string& patch, const Selection& given = {}) {
  json setup = base;
  Selection selection = given;
  setup.merge_patch(json::parse(patch));
  const test::ScratchFolder folder;
  selection.cases = {folder.write("wave.json", setup.dump()).string()};
  selection.suite = "papers";
  return run_plan(make_plan(selection));
}

double measured(const std::string& spec, const std::string& patch = "{}") {
  json setup = carried_wave;
  setup["measurements"]["it"] = json::parse(spec);
  return results_of(setup, patch).runs.front().measurements.at("it");
}

std::string mass_published(const std::string& rows, const std::string& scheme = "weno5-hlld") {
  return R"({"published": [{"source": "s", "measurement": "mass", "tolerance": {"fraction": 0.05},
             "scheme": ")" +
         scheme + R"(", "rows": )" + rows + "}]}";
}

std::string errors_claim(const std::string& rest) {
  return R"({"claims": [{"statement": "s", "terms": {
             "high": {"measurement": "error", "scheme": "weno5-hlld"},
             "low": {"measurement": "error", "scheme": "godunov-hlld"}}, )" +
         rest + "}]}";
}

TEST(PublishedResults, MeasuresOfCellsHaveTheirAnalyticValues) {
  EXPECT_NEAR(measured(R"({"take": "mean", "of": ["rho", "3*p"]})"), 2, 1e-9);
  EXPECT_NEAR(measured(R"({"take": "rms", "of": "rho - 1"})"), 0.2 / std::sqrt(2), 1e-4);
  EXPECT_NEAR(measured(R"({"take": "least", "of": "rho"})"), 0.8, 1e-3);
  EXPECT_NEAR(measured(R"({"take": "greatest", "of": "rho", "where": "x < 0.25"})"), 1, 0.011);
  EXPECT_NEAR(measured(R"({"take": "asymmetry", "of": "rho", "mirror": ["x"]})"), 0, 1e-4);
  EXPECT_NEAR(measured(R"({"take": "asymmetry", "of": "x", "mirror": ["x"]})"), 63.0 / 64, 1e-12);
  EXPECT_NEAR(measured(R"({"take": "mean", "of": "x < 1/64", "ends_twice": true})"), 2.0 / 65,
              1e-12);
  EXPECT_TRUE(std::isnan(measured(R"({"take": "greatest", "of": "rho", "where": "x > 2"})")));
}

TEST(PublishedResults, ErrorNormsAreThoseOfTheDifferenceFromTheReference) {
  const std::string flat = R"({"reference": {"fields": {"rho": 1, "vx": 1, "p": 1}}})";
  const double mean_sine = 2 / std::numbers::pi;
  EXPECT_NEAR(measured(R"({"take": "l1", "of": "2*rho"})", flat), 0.4 * mean_sine, 1e-3);
  EXPECT_NEAR(measured(R"({"take": "relative-l1", "of": "2*rho"})", flat), 0.2 * mean_sine, 1e-3);
  EXPECT_NEAR(measured(R"({"take": "l2", "of": "rho"})", flat), 0.2 / std::sqrt(2), 1e-3);
  EXPECT_NEAR(measured(R"({"take": "linf", "of": "rho"})", flat), 0.2, 1e-3);
}

TEST(PublishedResults, HistoriesGiveRatiosPeaksAndGrowthRates) {
  EXPECT_NEAR(measured(R"({"take": "mean", "of": "1 + t", "over_time": "ratio"})"), 1.25, 1e-12);
  EXPECT_NEAR(measured(R"({"take": "mean", "of": "1 - (t - 0.1)^2", "over_time": "peak"})"), 1,
              1e-4);
  EXPECT_NEAR(measured(R"j({"take": "mean", "of": "exp(3*max(t, 0.1))",
                            "over_time": "growth-rate", "during": [0.1, 0.2]})j"),
              3, 1e-9);
}

TEST(PublishedResults, APublishedValueIsMetOnlyWithinItsTolerance) {
  const Results results = results_of(carried_wave, mass_published(R"([
    {"resolution": 64, "value": 1.04}, {"resolution": 64, "value": 1.06},
    {"resolution": 64, "value": 0.94}, {"resolution": 64, "value": 2, "known_miss": "why"},
    {"resolution": 64, "value": 1, "known_miss": "why"}, {"resolution": 32, "value": 1},
    {"resolution": 96, "value": 1}])"));
  std::vector<Verdict> verdicts;
  verdicts.reserve(results.comparisons.size());
  for (const ComparisonRecord& row : results.comparisons) verdicts.push_back(row.verdict);
  using enum Verdict;
  EXPECT_THAT(verdicts, testing::ElementsAre(pass, fail, fail, known_failure, unexpected_pass, pass,
                                             not_judged));
  EXPECT_THAT(results.comparisons.back().reason, HasSubstr("--large"));
  EXPECT_FALSE(results.passed());
}

TEST(PublishedResults, LargeGridsRunOnRequest) {
  const std::string patch = mass_published(R"([{"resolution": 96, "value": 1}])");
  EXPECT_EQ(results_of(carried_wave, patch, {.large = true}).comparisons.at(0).verdict,
            Verdict::pass);
}

TEST(PublishedResults, OtherSettingsAreNotComparedWithThePaper) {
  const std::string patch = mass_published(R"([{"resolution": 64, "value": 1}])");
  EXPECT_TRUE(results_of(carried_wave, patch, {.time = 0.1}).comparisons.empty());
  EXPECT_TRUE(results_of(carried_wave, patch, {.options = {{"cfl", "0.1"}}}).comparisons.empty());
}

TEST(PublishedResults, APatternPicksAmongThePapersOwnRuns) {
  const Plan plan = make_plan({.schemes = {"muscl-roe"}, .suite = "papers"});
  std::set<std::string> schemes;
  for (const Series& series : plan.series) {
    EXPECT_NE(series.prepared->setup.name, "dai-woodward-1");
    schemes.insert(series.solver.name());
  }
  EXPECT_THAT(schemes, testing::Each(testing::StartsWith("muscl-roe")));
  EXPECT_THAT(schemes, testing::Contains(HasSubstr("fallback=off")));
}

TEST(PublishedResults, AMisspeltSchemeIsRefused) {
  const std::string patch = mass_published(R"([{"resolution": 64, "value": 1}])", "weno5-hldd");
  EXPECT_THAT([&] { results_of(carried_wave, patch); },
              testing::ThrowsMessage<InputError>(HasSubstr("did you mean 'weno5-hlld'")));
}

TEST(PublishedResults, AFalseClaimIsReportedAsFalse) {
  const auto verdict = [](const std::string& rest, const Selection& selection = {}) {
    return results_of(carried_wave, errors_claim(rest), selection).claims.at(0).verdict;
  };
  EXPECT_EQ(verdict(R"("holds": "high < low")"), Verdict::pass);
  EXPECT_EQ(verdict(R"("holds": "high > low")"), Verdict::fail);
  EXPECT_EQ(verdict(R"("holds": "high > low", "known_false": "why")"), Verdict::known_failure);
  EXPECT_EQ(verdict(R"("holds": "high < low")", {.schemes = {"weno5-hlld"}}), Verdict::not_judged);
}

// Roe's flux is not positive in a strong expansion, and HLLE is (Einfeldt et al. 1991).
TEST(PublishedResults, AScanStopsAtTheFirstFailureAndAForetoldFailureIsKnown) {
  const json expansion = json::parse(R"({
    "constants": {"u": 2}, "eos": {"gamma": 1.4}, "time": 0.1, "resolutions": [32],
    "initial": {"riemann": {"left": {"rho": 1, "p": 0.4, "vx": "-u"},
                            "right": {"rho": 1, "p": 0.4, "vx": "u"}}},
    "suites": {"papers": {"schemes": ["godunov-llf"]}},
    "measurements": {"ends": {"take": "completes"},
                     "limit": {"take": "completes", "scan": {"constant": "u", "values": [0.1, 2, 0.2]}}},
    "claims": [{"statement": "Roe fails", "holds": "ends == 0 && roe < llf", "terms": {
      "ends": {"measurement": "ends", "scheme": "godunov-roe:fallback=off"},
      "roe": {"measurement": "limit", "scheme": "godunov-roe:fallback=off"},
      "llf": {"measurement": "limit", "scheme": "godunov-llf"}}}]})");
  const Results results = results_of(expansion, "{}");
  EXPECT_EQ(results.claims.at(0).values.at("roe"), 0.1);
  EXPECT_EQ(results.claims.at(0).values.at("llf"), 0.2);
  EXPECT_TRUE(results.passed());
  json indifferent = expansion;
  indifferent["claims"][0]["holds"] = "ends >= 0 && roe < llf";
  EXPECT_FALSE(results_of(indifferent, "{}").passed());
  json either = expansion;
  either["claims"][0]["holds"] = "(ends == 0 || other == 0) && roe < llf";
  either["claims"][0]["terms"]["other"] = {{"measurement", "ends"},
                                           {"scheme", "plm-roe:fallback=off"}};
  const Results both = results_of(either, "{}");
  EXPECT_EQ(both.claims.at(0).values.at("other"), 0);
  EXPECT_TRUE(both.passed());
}

TEST(PublishedResults, FiguresJoinTheSchemesAndCutWhereAsked) {
  const Results results = results_of(carried_wave, R"({
    "domain": {"x": [0, 1], "y": [0, 1]}, "resolutions": [8], "reference": "none",
    "measurements": {"error": null}, "suites": {"papers": {"schemes": ["plm-hlld", "ppm-hlld"]}},
    "figures": [{"kind": "profile", "title": "cut", "of": "y", "at": {"y": 0.3}},
                {"kind": "map", "title": "map", "of": "x + 10*y", "schemes": ["ppm-*"]},
                {"kind": "history", "title": "history", "of": "mass"}]})");
  ASSERT_EQ(results.figures.size(), 3);
  const auto panels = [&](int i) { return results.figures[i].figure.panels; };
  EXPECT_THAT(panels(0).at(0).curves.at(1).y, testing::Each(0.3125));
  ASSERT_EQ(panels(1).size(), 1);
  EXPECT_EQ(panels(1).at(0).map.value().values.at(1), 3.0 / 16 + 10.0 / 16);
  EXPECT_EQ(panels(2).at(0).curves.at(0).x.back(), 0.25);
}

TEST(PublishedResults, WhatNeedsAHistoryIsNotJudgedIfTheRunnerKeepsNone) {
  json setup = carried_wave;
  setup.merge_patch(json::parse(mass_published(R"([{"resolution": 64, "value": 1}])")));
  setup.merge_patch(json::parse(R"({"measurements": {"mass": {"over_time": "ratio"}},
    "claims": [{"statement": "Mass is kept", "holds": "kept > 0.99",
                "terms": {"kept": {"measurement": "mass", "scheme": "weno5-hlld"}}}]})"));
  const test::ScratchFolder folder;
  const Plan plan =
      make_plan({.cases = {folder.write("wave.json", setup.dump()).string()}, .suite = "papers"});
  EXPECT_EQ(run_plan(plan).claims.at(0).verdict, Verdict::pass);

  SweepOptions options;
  options.runner = [](const auto&... arguments) {
    RunOutput output = run_in_process(arguments...);
    output.history = {};
    return output;
  };
  const Results results = run_plan(plan, options);
  EXPECT_EQ(results.claims.at(0).verdict, Verdict::not_judged);
  EXPECT_EQ(results.comparisons.at(0).verdict, Verdict::not_judged);
}

TEST(PublishedResults, OrLowerTakesANegativeValueToo) {
  const Results results = results_of(carried_wave, R"({"measurements": {"mass": {"of": "-rho"}},
      "published": [{"source": "s", "measurement": "mass", "scheme": "weno5-hlld",
                     "tolerance": {"fraction": 0.05}, "or_lower": true, "rows": [{"resolution": 64, "value": 1}]}]})");
  EXPECT_EQ(results.comparisons.at(0).verdict, Verdict::pass);
}

TEST(PublishedResults, AnErrorFromACoarserReferenceThanTheCasesIsNotJudged) {
  const std::string patch = R"({"reference": "finest", "resolutions": [16, 64],
      "published": [{"source": "s", "measurement": "error", "scheme": "weno5-hlld",
                     "tolerance": {"factor": 2}, "or_lower": true, "rows": [{"resolution": 16, "value": 1}]}]})";
  EXPECT_EQ(results_of(carried_wave, patch).comparisons.at(0).verdict, Verdict::pass);
  EXPECT_EQ(results_of(carried_wave, patch, {.cells = {"16", "32"}}).comparisons.at(0).verdict,
            Verdict::not_judged);
}

}  // namespace
}  // namespace mhdbench
