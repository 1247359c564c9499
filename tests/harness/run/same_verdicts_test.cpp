// One set of fields, made by a built-in scheme, a plug-in and a program, and given as files.
#include "tests/support/json_result.hpp"

namespace mhdbench::test {
namespace {

using nlohmann::json;

struct Trial {
  std::string case_name, cfl, outcome;

  friend std::ostream& operator<<(std::ostream& out, const Trial& trial) {
    return out << trial.case_name;
  }
};

class SameFields : public testing::TestWithParam<Trial> {
 protected:
  /// All but `fit`, which says whether a file is of this case at all.
  std::map<std::string, std::string> verdicts(std::vector<std::string> words) const {
    words.insert(words.begin() + 1, GetParam().case_name);
    const JsonResult result = run_for_json(words, folder);
    std::map<std::string, std::string> all = {{"outcome", result.json.at("outcome")}};
    for (const json& check : result.json.at("checks")) all[check.at("name")] = check.at("verdict");
    all.erase("fit");
    return all;
  }

  ScratchFolder folder;
};

TEST_P(SameFields, GetTheSameVerdictsWhoeverMadeThem) {
  const auto& [name, cfl, outcome] = GetParam();
  const std::string options = ":cfl=" + cfl;
  for (const std::string cells : {"64", "128"}) {
    run_for_json(
        {"run", name, "--scheme", "plm-llf" + options, "--cells", cells, "--out", cells + ".csv"},
        folder);
  }
  folder.write("copy.json", R"({"order": 2, "command": ["cp", "{here}/{cells}.csv", "{output}"]})");
  ASSERT_EQ(run_program({"cc", "-shared", "-fPIC", "-I", source_path("harness/outside"),
                         source_path("examples/plugin/rusanov.c"), "-o", "rusanov.so", "-lm"},
                        folder.path())
                .exit_code,
            0);

  const auto ours = verdicts({"verify", "--scheme", "plm-llf" + options, "--cells", "64,128"});
  EXPECT_EQ(ours.at("outcome"), outcome);
  EXPECT_EQ(ours, verdicts({"verify", "--plugin", "rusanov.so", "--scheme", "plm-rusanov" + options,
                            "--cells", "64,128"}));
  EXPECT_EQ(ours, verdicts({"verify", "--program", "copy.json", "--cells", "64,128"}));
  EXPECT_EQ(ours, verdicts({"score", "64.csv", "128.csv", "--order", "2"}));
}

INSTANTIATE_TEST_SUITE_P(RightAndWrong, SameFields,
                         testing::Values(Trial{"brio-wu", "0.8", "passed"},
                                         Trial{"simple-fast-1d", "0.8", "passed"},
                                         Trial{"linear-fast-1d", "1.15", "failed"}));

}  // namespace
}  // namespace mhdbench::test
