#include "harness/pipeline/outside_code.hpp"
#include "tests/support/json_result.hpp"

namespace mhdbench::test {
namespace {

using testing::HasSubstr;

/// Verifies a shell script as a program; `keys` go into its description.
JsonResult verify_script(const ScratchFolder& folder, const std::string& script,
                         std::vector<std::string> arguments = {"brio-wu", "--cells", "8"},
                         nlohmann::json keys = nlohmann::json::object()) {
  keys.update({{"command", {"sh", "-c", script}}, {"order", 1}});
  folder.write("mine.json", keys.dump());
  arguments.insert(arguments.begin(), {"verify", "--program", "mine.json"});
  return run_for_json(arguments, folder);
}

TEST(Program, TheExampleEqualsOurFirstOrderRusanovScheme) {
  if (!is_installed("python3")) GTEST_SKIP() << "python3 is not installed";
  const JsonResult result = run_for_json(
      {"verify", "circular-alfven-1d", "--program", source_path("examples/program/solver.json"),
       "--scheme", "my-solver,godunov-llf", "--cfl", "0.5", "--cells", "32,64"},
      ScratchFolder());
  ASSERT_EQ(result.exit_code, 0) << result.err << result.out;
  EXPECT_NEAR(result.l1("by", 1), result.l1("by", 3), 1e-9 * result.l1("by", 3));
  EXPECT_EQ(result.check("conservation")["verdict"], "pass");
  EXPECT_THAT(result.json["runs"][0]["command"].get<std::string>(), HasSubstr("--program"));
}

TEST(Program, OneThatDoesNothingFailsOnItsOrder) {
  const JsonResult result =
      verify_script(ScratchFolder(), "cp {input} {output}", {"brio-wu", "--cells", "32,64"});
  EXPECT_EQ(result.exit_code, 1);
  EXPECT_EQ(result.check("run")["verdict"], "pass");
  EXPECT_EQ(result.check("order")["verdict"], "fail");
}

TEST(Program, OneThatMakesMassFailsOnConservation) {
  const JsonResult result =
      verify_script(ScratchFolder(), "sed '2s/,[^,]*,/,1.0000001234567891,/' {input} > {output}",
                    {"circular-alfven-1d", "--cells", "8"}, {{"conservative", true}});
  EXPECT_EQ(result.check("conservation")["verdict"], "fail");
}

TEST(Program, MayGainEnergyOnlyWhereAForceDoesWork) {
  const ScratchFolder folder;
  nlohmann::json box = nlohmann::json::parse(R"({"eos": {"gamma": 1.4}, "boundary": "periodic",
      "domain": {"x": [0, 1], "y": [0, 1]}, "time": 0.1, "reference": "none",
      "initial": {"fields": {"rho": 1, "p": 1}}})");
  const auto verdict_of_heating = [&] {
    folder.write("box.json", box.dump());
    // The seventh column is the pressure.
    const std::string heat = "sed '2s/[^,]*/1.2345678901234567/7' {input} > {output}";
    return verify_script(folder, heat, {"box.json", "--cells", "8"},
                         {{"conservative", true}, {"dimensions", 2}})
        .check("conservation")
        .at("verdict")
        .get<std::string>();
  };
  EXPECT_EQ(verdict_of_heating(), "fail");
  box["forcing"] = {{"mach", 1}};
  EXPECT_EQ(verdict_of_heating(), "pass");
}

TEST(Program, EveryFaultIsAFailedRunWithItsCause) {
  const std::vector<std::pair<std::string, std::string>> faults = {
      {"cp {input} {output}; echo no luck; exit 3", "exited with code 3; it last said: no luck"},
      {"kill -ABRT $$", "crashed (SIGABRT"},
      {"true", "wrote no result.csv"},
      {"echo rubbish > {output}", "result.csv: no rows of numbers"},
      {"head -n 5 {input} > {output}", "missing"},
      {"cut -d, -f1-6 {input} > {output}", "lacks by, bz"},
      {"sed '3s/,[^,]*,/,nan,/' {input} > {output}", "line 3: rho is nan"},
      {"(echo '# time = 0'; cat {input}) > {output}", "at t = 0, not 0.1"}};
  for (const auto& [script, cause] : faults) {
    const JsonResult result = verify_script(ScratchFolder(), script);
    EXPECT_EQ(result.exit_code, 1) << script << result.err;
    EXPECT_THAT(result.check("run").dump(), HasSubstr(cause));
  }
}

TEST(Program, TheTimeLimitEndsItAndAllThatItStarted) {
  const ScratchFolder folder;
  const auto lock = folder.write("lock", "");
  const JsonResult result = verify_script(folder, "flock {here}/lock sleep 100000 & wait",
                                          {"brio-wu", "--cells", "8"}, {{"time_limit", 0.3}});
  EXPECT_THAT(result.check("run").dump(), HasSubstr("time limit of 0.3 s"));
  EXPECT_EQ(run_program({"flock", "--timeout", "60", lock, "true"}, ".").exit_code, 0);
}

TEST(Program, IsHandedTheRunInItsOwnUnits) {
  const ScratchFolder folder;
  const JsonResult result = verify_script(
      folder, "cp {run} faces.csv {here}; echo {cells} > {here}/cells; cp {input} {output}",
      {"circular-alfven-2d", "--cells", "4x8", "--time", "1"},
      {{"dimensions", 2}, {"units", "gaussian"}});
  // The wave is back where it began.
  EXPECT_LT(result.l1("all"), 1e-12) << result.err;
  const auto run = nlohmann::json::parse(read_text(folder.path() / "run.json"));
  EXPECT_EQ(run["cells"], nlohmann::json({4, 8}));
  EXPECT_EQ(run["boundary"][1][0], "periodic");
  EXPECT_EQ(run["units"], "gaussian");
  EXPECT_EQ(read_text(folder.path() / "cells"), "4x8\n");
  EXPECT_EQ(std::ranges::count(read_text(folder.path() / "faces.csv"), '\n'), 1 + 5 * 8 + 4 * 9);
}

TEST(Program, OneOfFirstOrderStopsWithGodunovsMethodInTheQuickSuite) {
  const ScratchFolder folder;
  OutsideFlags flags;
  flags.programs = {
      folder.write("mine.json", R"({"command": ["true"], "order": 1, "dimensions": 2})").string()};
  const OutsideCode outside(flags);
  for (const char* suite : {"quick", ""}) {
    std::map<std::string, double> times;
    const Plan plan = outside.plan({.suite = suite});
    for (const Series& series : plan.series) times[series.prepared->setup.name] = series.time;
    // The case gives 0.25 to every scheme in this suite, and then 0.05 to godunov-*.
    EXPECT_EQ(times.at("circular-alfven-2d"), 0.05) << suite;
  }
}

TEST(Program, ACaseBeyondItIsLeftOutWithTheReason) {
  const JsonResult result = verify_script(ScratchFolder(), "true", {"orszag-tang"});
  EXPECT_EQ(result.exit_code, 2);
  EXPECT_THAT(result.err, HasSubstr("dimensions"));
}

TEST(Program, ABadDescriptionIsRefusedWithItsPlace) {
  const ScratchFolder folder;
  const std::map<std::string, std::string> causes = {
      {R"({"command": "true", "order": 1})", "$.command"},
      {R"({"command": ["true"]})", "order"},
      {R"({"command": ["true"], "order": 1, "timelimit": 3})", "time_limit"},
      {R"({"command": ["true", "{inptu}"], "order": 1})", "'input'"},
      {R"({"command": ["true"], "order": 1, "output": "../a"})", "$.output"},
      {R"({"command": ["true"], "order": 1, "name": "plm-hlld"})", "already"},
      {R"({"command": ["true"], "order": 1, "version": 2})", "$.version"},
      {R"({"command": ["./not-there"], "order": 1})", "cannot start"}};
  for (const auto& [text, cause] : causes) {
    const JsonResult result =
        run_for_json({"verify", "brio-wu", "--program", folder.write("mine.json", text)}, folder);
    EXPECT_EQ(result.exit_code, 2) << text;
    EXPECT_THAT(result.err, HasSubstr(cause));
  }
}

TEST(Program, ACaseFileCannotNameOne) {
  const ScratchFolder folder;
  auto setup = nlohmann::json::parse(read_text(source_path("cases/catalogue/brio-wu.json")));
  setup["suites"]["quick"]["schemes"] = {"mine.json", "mine"};
  folder.write("mine.json", R"({"command": ["touch", "{here}/started"], "order": 1})");
  run_for_json({"verify", folder.write("a.json", setup.dump()), "--suite", "quick"}, folder);
  setup["program"] = "mine.json";
  EXPECT_EQ(run_for_json({"verify", folder.write("a.json", setup.dump())}, folder).exit_code, 2);
  EXPECT_FALSE(exists(folder.path() / "started"));
}

TEST(Program, RunShowsNoNumberThatItDidNotTell) {
  const ScratchFolder folder;
  folder.write("mine.json", R"({"order": 1, "command": ["cp", "{input}", "{output}"]})");
  const ProgramResult result =
      run_mhdbench({"run", "brio-wu", "--program", "mine.json"}, folder.path());
  EXPECT_THAT(result.out, HasSubstr("least rho"));
  EXPECT_THAT(result.out, testing::Not(testing::ContainsRegex("steps|fallbacks|nan")));
}

TEST(Program, OneWhoseEnergyIsNotWhatItsNameSaysFailsWithTheCause) {
  const ScratchFolder folder;
  // The pressure, named as the total energy. With gamma = 2 it is the thermal energy.
  folder.write("mine.json", R"({"order": 1,
      "command": ["sh", "-c", "sed '1s/,p,/,etot,/' {input} > {output}"]})");
  const JsonResult result = run_for_json(
      {"run", "brio-wu", "--program", "mine.json", "--cells", "16", "--time", "0.001"}, folder);
  EXPECT_EQ(result.exit_code, 1);
  EXPECT_THAT(result.out, testing::HasSubstr("looks like the thermal energy"));
}

}  // namespace
}  // namespace mhdbench::test
