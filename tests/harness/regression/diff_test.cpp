#include "harness/diagnose/audit/properties.hpp"
#include "harness/regression/trace.hpp"
#include "tests/support/json_result.hpp"

namespace mhdbench::test {
namespace {

class Diff : public testing::Test {
 protected:
  void record(const std::string& file, const std::string& scheme,
              const std::string& problem = "brio-wu", const std::string& cells = "16") const {
    const JsonResult result = run_for_json({"run", problem, "--scheme", scheme, "--cells", cells,
                                            file.ends_with(".trace") ? "--trace" : "--out", file},
                                           folder);
    ASSERT_LT(result.exit_code, 2) << result.err;
  }

  JsonResult diff(std::vector<std::string> words) const {
    words.insert(words.begin(), {"diff", "--format", "json"});
    const ProgramResult result = run_mhdbench(words, folder.path());
    return {result, nlohmann::json::parse(result.out, nullptr, false)};
  }

  nlohmann::json parting(const std::string& a, const std::string& b,
                         const std::string& problem = "brio-wu",
                         const std::string& cells = "16") const {
    record("a.trace", a, problem, cells);
    record("b.trace", b, problem, cells);
    return diff({"a.trace", "b.trace", "--out", "face.json"}).json.at("difference");
  }

  ScratchFolder folder;
};

TEST_F(Diff, EveryMethodsTraceAgreesWithItselfAndPartsFromAShorterStep) {
  for (const char* scheme :
       {"godunov-llf", "ppm-roe", "weno5-hlle", "ppml-hlld", "muscl-hll5r", "remap-dw"}) {
    EXPECT_TRUE(parting(scheme, scheme, "orszag-tang", "8").is_null()) << scheme;
    EXPECT_FALSE(parting(scheme, scheme + std::string(":cfl=0.1"), "orszag-tang", "8").is_null())
        << scheme;
    gate::TraceReader trace(folder.path() / "a.trace");
    const gate::TraceStep first = trace.next_step().value_or(gate::TraceStep{});
    ASSERT_FALSE(first.passes.empty()) << scheme;
    EXPECT_FALSE(first.passes.front().empty()) << scheme;
  }
}

TEST_F(Diff, TwoFluxesPartAtTheJumpWhoseStatesBecomeACase) {
  const nlohmann::json found = parting("godunov-llf", "godunov-hlld");
  EXPECT_EQ(found.at("step"), 1);
  EXPECT_EQ(found.at("stage"), "flux");
  EXPECT_EQ(found.at("cell"), nlohmann::json::array({8}));
  const auto tube =
      nlohmann::json::parse(read_text(folder.path() / "face.json")).at("initial").at("riemann");
  EXPECT_NEAR(tube.at("left").at("rho"), 1, 1e-14);
  EXPECT_NEAR(tube.at("right").at("p"), 0.1, 1e-14);
  EXPECT_NEAR(tube.at("bx"), 0.75, 1e-14);
  EXPECT_EQ(run_mhdbench({"flux", "face.json"}, folder.path()).exit_code, 0);
}

TEST_F(Diff, NamesTheStageThatAnOptionChanges) {
  const nlohmann::json limited = parting("plm-hlld", "plm-hlld:limiter=minmod", "simple-fast-1d");
  EXPECT_EQ(limited.at("stage"), "reconstruction");
  EXPECT_EQ(limited.at("pass"), 2);  // The predictor has flat cells.
  EXPECT_EQ(parting("plm-hlld", "plm-hlld:cfl=0.5").at("stage"), "time step");
}

TEST_F(Diff, AFailedRunGivesTheFaceBesideItsCell) {
  folder.write("apart.json", R"({"eos": {"gamma": 1.4}, "initial": {"riemann": {
      "left": {"rho": 1, "p": 0.4, "vx": -3}, "right": {"rho": 1, "p": 0.4, "vx": 3}}}})");
  record("a.trace", "godunov-roe:entropy_fix=off,fallback=off", "apart.json");
  const JsonResult result = diff({"a.trace", "--out", "face.json"});
  ASSERT_EQ(result.exit_code, 1) << result.err;
  EXPECT_TRUE(result.json.at("same").is_null()) << "one trace is compared with nothing";
  const auto tube =
      nlohmann::json::parse(read_text(folder.path() / "face.json")).at("initial").at("riemann");
  EXPECT_LT(tube.at("left").at("vx"), 0);
  EXPECT_GT(tube.at("right").at("vx"), 0);
}

TEST_F(Diff, ACollapsedTimeStepGivesAFaceOfTheStepBefore) {
  record("a.trace", "godunov-roe:fallback=off", "low-beta-expansion-isothermal", "64");
  EXPECT_EQ(diff({"a.trace", "--out", "face.json"}).exit_code, 1);
  EXPECT_TRUE(std::filesystem::exists(folder.path() / "face.json"));
}

TEST_F(Diff, FieldsAreMatchedByPositionAndNaNDiffers) {
  folder.write("a.csv", "x,rho,p\n0.25,1,2\n0.75,3,4\n");
  folder.write("b.csv", "x,p,rho\n0.75,4,3.5\n0.25,2,1\n");
  folder.write("nan.csv", "x,rho,p\n0.25,nan,2\n0.75,3,4\n");
  const nlohmann::json variables = diff({"a.csv", "b.csv"}).json.at("variables");
  EXPECT_EQ(variables.at("p").at("cells"), 0);
  EXPECT_EQ(variables.at("rho").at("linf"), 0.5);
  EXPECT_EQ(variables.at("rho").at("position").at(0), 0.75);
  EXPECT_EQ(diff({"nan.csv", "nan.csv"}).exit_code, 1);
  record("run.csv", "plm-hlld", "orszag-tang", "8");
  record("run.h5", "plm-hlld", "orszag-tang", "8");
  EXPECT_EQ(diff({"run.csv", "run.h5"}).exit_code, 0);
}

TEST_F(Diff, ResultsOfTwoSchemesDiffer) {
  for (const std::string flux : {"llf", "hlld"}) {
    folder.write(
        flux + ".json",
        run_for_json({"verify", "toro-1", "--scheme", "godunov-" + flux, "--cells", "32"}, folder)
            .out);
  }
  EXPECT_EQ(diff({"llf.json", "llf.json"}).exit_code, 0);
  EXPECT_EQ(diff({"hlld.json", "llf.json"}).json.at("changes").at(0).at("kind"), "larger error");
}

TEST_F(Diff, FilesThatCannotBeComparedAreRefused) {
  record("a.trace", "plm-hlld");
  record("coarse.trace", "plm-hlld", "brio-wu", "8");
  record("a.csv", "plm-hlld");
  folder.write("cut.trace", read_text(folder.path() / "a.trace").substr(0, 3000));
  for (const auto& [other, cause] :
       std::map<std::string, std::string>{{"coarse.trace", "has 16 cells"},
                                          {"a.csv", "is a field file"},
                                          {"cut.trace", "cut short"},
                                          {"absent", "no such file"}}) {
    const JsonResult result = diff({"a.trace", other});
    EXPECT_EQ(result.exit_code, 2) << other;
    EXPECT_THAT(result.err, testing::HasSubstr(cause));
  }
}

}  // namespace
}  // namespace mhdbench::test
