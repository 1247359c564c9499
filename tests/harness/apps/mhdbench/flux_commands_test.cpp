#include <gmock/gmock.h>

#include <cmath>
#include <nlohmann/json.hpp>
#include <numbers>

#include "tests/support/files.hpp"

namespace mhdbench::test {
namespace {

using testing::HasSubstr;

TEST(FluxCommand, GivesEveryFluxInTheUnitsOfTheCase) {
  const ScratchFolder folder;
  folder.write("even.json", R"({"units": "gaussian", "eos": {"gamma": 2}, "initial": {"riemann":
      {"left": {"rho": 2, "vx": 0.5, "p": 1, "by": 3}, "right": {"rho": 2, "vx": 0.5, "p": 1, "by": 3}}}})");
  const ProgramResult result =
      run_mhdbench({"flux", "even.json", "--format", "json"}, folder.path());
  ASSERT_EQ(result.exit_code, 0) << result.err;
  const nlohmann::json fluxes = nlohmann::json::parse(result.out).at("fluxes");
  EXPECT_GE(fluxes.size(), 9U);
  for (const auto& flux : fluxes) {
    EXPECT_EQ(flux.size(), 7U);
    EXPECT_NEAR(flux.at("mx"), 1.5 + 9 / (8 * std::numbers::pi), 1e-13);
    EXPECT_NEAR(flux.at("by"), 1.5, 1e-13);
  }
}

TEST(FluxCommand, ShowsTheChosenFluxesWithTheirOptionsBesideTheExactOne) {
  const ProgramResult result = run_mhdbench(
      {"flux", "dai-woodward-6", "--flux", "dw", "--flux", "dw:iterations=1", "--format", "json"});
  const nlohmann::json distances = nlohmann::json::parse(result.out).at("distance_from_exact");
  EXPECT_EQ(distances.size(), 3U);
  EXPECT_LT(distances.at("dw"), 1e-10);
  EXPECT_GT(distances.at("dw:iterations=1"), 1e-6);
  EXPECT_THAT(run_mhdbench({"flux", "brio-wu", "--flux", "roe"}).out, HasSubstr("\nexact "));
}

TEST(FluxCommand, NamesTheCauseOfWrongInput) {
  const std::vector<std::pair<std::vector<std::string>, std::string>> mistakes = {
      {{"flux", "orszag-tang"}, "initial.riemann"},
      {{"flux", "brio-wu", "--flux", "hldd"}, "'hlld'"},
      {{"flux", "brio-wu", "--flux", "dw:iteration=1"}, "'iterations'"},
      {{"flux", "brio-wu", "--flux", "dw:iterations=-1"}, "from 0 to 100"},
      {{"flux", "brio-wu", "--flux", "llf:cfl=1"}, "no options"},
      {{"audit", "roe", "--promise", "positive"}, "'positivity'"},
      {{"audit", "--trials", "0"}, "--trials"}};
  for (const auto& [arguments, cause] : mistakes) {
    const ProgramResult result = run_mhdbench(arguments);
    EXPECT_EQ(result.exit_code, 2) << cause;
    EXPECT_THAT(result.err, HasSubstr(cause));
  }
}

TEST(AuditCommand, FailsOnlyForABrokenPromise) {
  const ScratchFolder folder;
  const ProgramResult kept =
      run_mhdbench({"audit", "roe", "--trials", "50", "--format", "json"}, folder.path());
  EXPECT_EQ(kept.exit_code, 0);
  EXPECT_EQ(nlohmann::json::parse(kept.out).at("fluxes").at("roe").at("positivity").at("holds"),
            false);
  EXPECT_TRUE(std::filesystem::is_empty(folder.path()));

  const ProgramResult broken =
      run_mhdbench({"audit", "roe", "--trials", "50", "--promise", "positivity"}, folder.path());
  EXPECT_EQ(broken.exit_code, 1);
  EXPECT_THAT(broken.out, HasSubstr("BROKEN"));
  EXPECT_THAT(broken.out, testing::Not(HasSubstr("\x1b")));
}

TEST(AuditCommand, ReportsItsTableAndSavesACaseOnWhichARunFails) {
  const ScratchFolder folder;
  ASSERT_EQ(run_mhdbench({"audit", "roe"}, folder.path()).exit_code, 0);
  EXPECT_THAT(read_text(folder.path() / "results/audit/report.html"),
              HasSubstr("Properties of the fluxes"));
  const auto run = [&](const std::string& scheme) {
    return run_mhdbench({"run", "results/audit/cases/roe-positivity.json", "--scheme", scheme,
                         "--cells", "64", "--cfl", "0.5", "--no-fallback"},
                        folder.path());
  };
  EXPECT_EQ(run("godunov-roe").exit_code, 1);
  EXPECT_EQ(run("godunov-hll3r").exit_code, 0);
}

}  // namespace
}  // namespace mhdbench::test
