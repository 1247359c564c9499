#include "harness/diagnose/audit/properties.hpp"
#include "tests/support/json_result.hpp"

namespace mhdbench::test {
namespace {

using testing::HasSubstr;

class StoredRuns : public testing::Test {
 protected:
  /// Two pressure pulses, which steepen into shocks.
  void write_case(const std::string& name, double height) const {
    folder.write(name, R"json({"name": "pulse", "eos": {"gamma": 1.4}, "boundary": "periodic",
        "time": 0.2, "reference": "none", "initial": {"fields": {"rho": 1, "bx": 1, "by": 1,
        "p": "1 + )json" + std::to_string(height) +
                           R"json(*exp(-100*(x - 0.5)^2)"}}})json");
  }

  JsonResult run(const std::vector<std::string>& words) const {
    return run_for_json(words, folder);
  }

  ScratchFolder folder;
};

TEST_F(StoredRuns, GiveAVerdictToACaseWithoutAnExactSolution) {
  write_case("pulse.json", 2);
  write_case("higher.json", 2.5);
  run({"run", "pulse.json", "--cells", "256", "--out", "right.csv"});
  run({"run", "higher.json", "--cells", "256", "--out", "wrong.csv"});
  EXPECT_THAT(run({"score", "pulse.json", "right.csv"}).err, HasSubstr("'mhdbench reference'"));

  ASSERT_EQ(run({"reference", "pulse.json", "--cells", "1024"}).exit_code, 0);
  const auto size_of = [&](const std::string& file) {
    return run({"score", "pulse.json", file, "--order", "2"}).check("size")["verdict"];
  };
  EXPECT_EQ(size_of("right.csv"), "pass");
  EXPECT_EQ(size_of("wrong.csv"), "fail");
}

TEST_F(StoredRuns, OneOfOtherInitialDataIsRefused) {
  write_case("pulse.json", 2);
  ASSERT_EQ(run({"reference", "pulse.json", "--cells", "256"}).exit_code, 0);
  write_case("pulse.json", 3);
  const JsonResult result = run({"verify", "pulse.json", "--scheme", "plm-hlld"});
  EXPECT_EQ(result.exit_code, 2);
  EXPECT_THAT(result.err, HasSubstr("the case has changed"));
}

TEST_F(StoredRuns, AreNotWrittenWhereTheTwoSchemesDisagree) {
  write_case("pulse.json", 2);
  const JsonResult result = run({"reference", "pulse.json", "--cells", "16", "--scheme",
                                 "godunov-llf", "--scheme", "ppm-hlld"});
  EXPECT_EQ(result.exit_code, 1) << result.err;
  EXPECT_FALSE(exists(folder.path() / "pulse.reference.json"));
}

TEST_F(StoredRuns, VersionOneStillOpens) {
  const JsonResult result = run({"verify", source_path("tests/formats/stored-run-1/pulse.json"),
                                 "--scheme", "plm-hlld", "--cells", "256"});
  EXPECT_EQ(result.check("size")["verdict"], "pass") << result.err;
}

}  // namespace
}  // namespace mhdbench::test
