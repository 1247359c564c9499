#include "tests/support/json_result.hpp"

namespace mhdbench::test {
namespace {

using testing::HasSubstr;
using testing::Not;

JsonResult verify(std::vector<std::string> words) {
  words.insert(words.begin(), "verify");
  return run_for_json(words, ScratchFolder());
}

TEST(Outcome, StrictFailsARunWhoseAccuracyWasNotJudged) {
  std::vector<std::string> words = {"orszag-tang", "--scheme", "plm-hlld", "--cells",
                                    "8",           "--time",   "0.01"};
  const JsonResult lax = verify(words);
  EXPECT_EQ(lax.json.at("outcome"), "not-judged");
  EXPECT_EQ(lax.exit_code, 0);
  words.emplace_back("--strict");
  EXPECT_EQ(verify(words).exit_code, 1);
  const JsonResult judged = verify({"brio-wu", "--scheme", "plm-hlld", "--strict"});
  EXPECT_EQ(judged.json.at("outcome"), "passed");
  EXPECT_EQ(judged.exit_code, 0);
}

TEST(Outcome, NoKnownFailureExcusesAnUnstableCourantNumber) {
  for (const auto& [name, scheme] :
       {std::pair{"linear-slow-3d", "plm-hlld:cfl=0.9"}, {"linear-fast-3d", "ppml-hlld:cfl=0.8"}}) {
    const JsonResult result = verify({name, "--scheme", scheme, "--cells", "8,16,32"});
    EXPECT_EQ(result.json.at("outcome"), "failed") << name;
    EXPECT_THAT(result.json.at("checks").dump(), Not(HasSubstr("finer"))) << name;
  }
}

TEST(Outcome, EverySchemeOfOneOrderRunsOnTheSameGridsToTheSameTime) {
  const JsonResult result = verify({"linear-slow-1d", "--scheme", "plm-*", "--scheme", "muscl-*"});
  std::map<std::string, std::string> settings;
  for (const auto& run : result.json.at("runs")) {
    settings[run.at("scheme")] += run.at("cells").dump() + run.at("time").dump();
  }
  for (const auto& [scheme, text] : settings) EXPECT_EQ(text, settings.begin()->second) << scheme;
}

}  // namespace
}  // namespace mhdbench::test
