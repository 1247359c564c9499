#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "solvers/state/errors.hpp"
#include "tests/support/series.hpp"

namespace mhdbench::test {
namespace {

/// A catalogue case with a patch, as text that stands for a case.
std::string patched_case(const std::string& name, const std::string& patch) {
  nlohmann::json file = nlohmann::json::parse(load_case(name).text);
  file.merge_patch(nlohmann::json::parse(patch));
  return file.dump();
}

ComparisonRecord decay_of(const std::string& patch, const std::string& scheme,
                          const std::vector<std::string>& cells = {}) {
  const Results results = verified(
      {.cases = {patched_case("damped-alfven-wave", patch)}, .schemes = {scheme}, .cells = cells});
  return results.comparisons.at(0);
}

TEST(Theory, DecayRatesAreWithinOnePercentOnTheFinestGrid) {
  const Results results =
      verified({.cases = {"damped-alfven-wave", "damped-sound-wave", "force-free-decay-2d"},
                .schemes = {"plm-hlld", "ppm-hlld"}});
  EXPECT_TRUE(results.passed());
  ASSERT_EQ(results.comparisons.size(), 10);
  for (const ComparisonRecord& rate : results.comparisons) {
    EXPECT_EQ(rate.verdict, Verdict::pass) << rate.case_name << " " << rate.scheme;
    EXPECT_NEAR(rate.measured / rate.published, 1, 0.01) << rate.case_name << " " << rate.scheme;
  }
}

TEST(Theory, TheFinalAmplitudeShowsAViscosityThatIsFivePercentOff) {
  const Results results =
      verified({.cases = {patched_case("damped-alfven-wave", R"({"viscosity": "1.05*nu"})")},
                .schemes = {"plm-hlld"}});
  const auto amplitude =
      std::ranges::find(results.comparisons, "Final amplitude", &ComparisonRecord::quantity);
  ASSERT_NE(amplitude, results.comparisons.end());
  EXPECT_EQ(amplitude->verdict, Verdict::fail);
}

TEST(Theory, SchemesOfHighOrderPassTheDampedAlfvenWaveThoughTheirErrorsDip) {
  EXPECT_TRUE(
      verified({.cases = {"damped-alfven-wave"}, .schemes = {"wenoz-hlld", "mp5-llf"}}).passed());
}

TEST(Theory, ARateThatSettlesOnAnotherValueFails) {
  const ComparisonRecord rate = decay_of(R"({"resistivity": "1.04*eta"})", "ppm-hlld");
  EXPECT_EQ(rate.verdict, Verdict::fail);
  EXPECT_NEAR(rate.measured / rate.published, 1.03, 0.002);
}

TEST(Theory, AMissThatTheGridMayExplainIsNotJudged) {
  for (const ComparisonRecord& rate :
       {decay_of("{}", "godunov-llf"), decay_of("{}", "plm-llf:limiter=minmod", {"8", "16"}),
        decay_of(R"({"resistivity": "1.04*eta"})", "ppm-hlld", {"32"})}) {
    EXPECT_EQ(rate.verdict, Verdict::not_judged) << rate.scheme;
    EXPECT_THAT(rate.reason, testing::HasSubstr("try finer grids"));
  }
}

TEST(Theory, LinearTheoryTakesTheCasesOwnGravityFieldAndDiffusion) {
  const std::string diffusive = patched_case("rayleigh-taylor-magnetic", R"({
    "viscosity": 0.004, "resistivity": 0.002, "conduction": 0.003, "time": 2,
    "constants": {"thickness": 0.2}, "resolutions": [24],
    "measurements": {"growth": null}, "figures": null})");
  const Results results = verified({.cases = {diffusive}, .schemes = {"mp5-hlld"}});
  const ComparisonRecord& amplitude = results.comparisons.at(0);
  EXPECT_NEAR(amplitude.measured / amplitude.published, 1, 0.001);
}

TEST(Theory, ACaseThatLinearTheoryDoesNotCoverIsRefusedWithTheReason) {
  for (const auto& [patch, lack] : std::map<std::string, std::string>{
           {R"j({"initial": {"fields": {"vy": "0.1*cos(2*pi*x)"}}})j", "a wave below 0.001"},
           {R"j({"initial": {"fields": {"vy": "1e-6*cos(4*pi*x)"}}})j", "one sine wave"},
           {R"({"initial": {"fields": {"vy": 0}}})", "one sine wave"},
           {R"({"initial": {"fields": {"by": 1}}})", "walls that no field crosses"},
           {R"({"boundary": {"y": "outflow"}})", "two reflecting walls"},
           {R"({"gravity": [1, -1]})", "a gravity along y"},
           {R"({"measurements": {"growth": {"take": "greatest"}}})", "only a mean"},
           {R"({"measurements": {"growth": {"theory": {"value": 0}}}})", "must not be 0"}}) {
    EXPECT_THAT(
        [text = patched_case("rayleigh-taylor", patch)] { return parse_case(text, "case.json"); },
        testing::ThrowsMessage<InputError>(testing::HasSubstr(lack)));
  }
}

TEST(Measurements, AnAmplitudeIsBlindToThePhaseAndTheDiagonalSwapsXAndY) {
  const Results results = verified({.cases = {R"json({"eos": {"gamma": 2}, "time": 0,
    "sampling": "centre", "resolutions": [8],
    "initial": {"fields": {"rho": "2 + x*y", "p": "1 + x", "vy": "0.3*sin(2*pi*x + 1)"}},
    "measurements": {
      "mode": {"take": "amplitude", "of": ["2*vy*sin(2*pi*x)", "2*vy*cos(2*pi*x)"]},
      "even": {"take": "asymmetry", "of": "rho", "mirror": ["diagonal"]},
      "skew": {"take": "asymmetry", "of": "p", "mirror": ["diagonal"]}}})json"},
                                    .schemes = {"plm-hlld"}});
  const auto& found = results.runs.at(0).measurements;
  EXPECT_NEAR(found.at("mode"), 0.3, 1e-14);
  EXPECT_EQ(found.at("even"), 0);
  EXPECT_NEAR(found.at("skew"), 7.0 / 8, 1e-14);
}

}  // namespace
}  // namespace mhdbench::test
