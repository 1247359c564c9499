#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tests/support/json_result.hpp"

namespace mhdbench::test {
namespace {

using testing::HasSubstr;

constexpr const char* centred_lines =
    "*upper = c[1] + (c[2] - c[0]) / 4; *lower = 2 * c[1] - *upper";

class ReconstructionPlugin : public testing::Test {
 protected:
  void compile(const std::string& source, const std::string& library) const {
    const ProgramResult result =
        run_program({"cc", "-O2", "-shared", "-fPIC", "-I", source_path("harness/outside"), source,
                     "-o", library, "-lm"},
                    folder.path());
    ASSERT_EQ(result.exit_code, 0) << result.err;
  }

  void compile_mine(const std::string& body, int radius = 1, int order = 2, int version = 2) const {
    compile(folder.write("mine.c", fmt::format(R"(
      #include <math.h>
      #include <stdlib.h>
      int mhdbench_plugin_version(void) {{ return {}; }}
      int mhdbench_reconstruction_radius(void) {{ return {}; }}
      int mhdbench_reconstruction_order(void) {{ return {}; }}
      void mhdbench_reconstruct(const double* c, double* lower, double* upper) {{ {}; }})",
                                               version, radius, order, body)),
            "mine.so");
  }

  [[nodiscard]] JsonResult with_mine(std::vector<std::string> words) const {
    words.insert(words.end(), {"--plugin", "mine.so"});
    return run_for_json(words, folder);
  }

  ScratchFolder folder;
};

TEST_F(ReconstructionPlugin, MinmodEqualsOurOwnIn1DAnd2D) {
  compile_mine(R"(const double a = c[1] - c[0], b = c[2] - c[1];
                  const double rise = a * b > 0 ? (fabs(a) < fabs(b) ? a : b) / 2 : 0;
                  *lower = c[1] - rise; *upper = c[1] + rise)");
  for (const char* name : {"ryu-jones-2a", "circular-alfven-2d"}) {
    const JsonResult result =
        with_mine({"verify", name, "--cells", "16", "--time", "0.05", "--cfl", "0.3", "--scheme",
                   "mine-hlld,plm-hlld:limiter=minmod,integrator=rk2"});
    ASSERT_EQ(result.json.at("runs").size(), 2) << result.err;
    EXPECT_NEAR(result.l1("all", 0), result.l1("all", 1), 1e-9 * result.l1("all", 1)) << name;
  }
}

TEST_F(ReconstructionPlugin, TheCExampleConvergesAloneAndWithAFluxPlugin) {
  compile(source_path("examples/plugin/mp5.c"), "mine.so");
  compile(source_path("examples/plugin/rusanov.c"), "rusanov.so");
  const JsonResult alone = with_mine({"verify", "linear-fast-1d"});
  EXPECT_EQ(alone.json.at("outcome"), "passed") << alone.err;
  EXPECT_EQ(alone.json.at("runs").at(0).at("scheme"), "mine-hlld");
  EXPECT_GT(alone.check("order").at("measured"), 2.9);
  EXPECT_EQ(
      with_mine({"run", "brio-wu", "--cells", "16", "--plugin", "rusanov.so"}).json.at("scheme"),
      "mine-rusanov");
  const auto audit = with_mine({"audit"}).json.at("reconstructions").at("mine");
  EXPECT_NEAR(audit.at("order").at("measured").get<double>(), 5, 0.2);
}

TEST_F(ReconstructionPlugin, TheFortranExampleIsMonotoneAndConverges) {
  if (!is_installed("gfortran")) GTEST_SKIP() << "gfortran is not installed";
  run_program(
      {"gfortran", "-shared", "-fPIC", source_path("examples/plugin/koren.f90"), "-o", "mine.so"},
      folder.path());
  const JsonResult audit = with_mine({"audit", "--promise", "monotonicity"});
  EXPECT_EQ(audit.exit_code, 0) << audit.out << audit.err;
  EXPECT_NEAR(audit.json["reconstructions"]["mine"]["order"]["measured"].get<double>(), 3, 0.05);
  EXPECT_EQ(with_mine({"verify", "brio-wu", "simple-fast-1d"}).json.at("outcome"), "passed");
}

TEST_F(ReconstructionPlugin, TheAuditFindsEachFaultWithACounterexample) {
  const std::map<std::string, std::string> faults = {
      {"order", "*lower = *upper = c[1]"},
      {"consistency", "*lower = *upper = 1.001 * c[1]"},
      {"mirror_symmetry", "*lower = (c[0] + c[1]) / 2; *upper = 2 * c[1] - *lower"}};
  for (const auto& [property, body] : faults) {
    compile_mine(body);
    const JsonResult result = with_mine({"audit"});
    EXPECT_EQ(result.exit_code, 1) << property;
    const auto& outcome = result.json.at("reconstructions").at("mine").at(property);
    EXPECT_EQ(outcome.at("broken"), true) << property;
    EXPECT_EQ(outcome.at("counterexample").at("cells").size(), 3) << property;
  }
}

TEST_F(ReconstructionPlugin, AnOvershootFailsOnlyIfMonotonicityIsPromised) {
  compile_mine(centred_lines);
  const JsonResult free = with_mine({"audit"});
  EXPECT_EQ(free.exit_code, 0) << free.err;
  EXPECT_EQ(free.json["reconstructions"]["mine"]["monotonicity"]["holds"], false);
  EXPECT_EQ(with_mine({"audit", "--promise", "monotonicity"}).exit_code, 1);
  EXPECT_EQ(with_mine({"audit", "--promise", "positivity"}).exit_code, 2);
}

TEST_F(ReconstructionPlugin, TheAuditTakesOurMethodsByName) {
  const JsonResult result = run_for_json({"audit", "godunov", "plm:limiter=minmod", "ppm"}, folder);
  EXPECT_EQ(result.exit_code, 0) << result.out << result.err;
  for (const auto& [name, order] :
       {std::pair{"godunov", 1}, {"plm:limiter=minmod", 2}, {"ppm", 4}}) {
    EXPECT_NEAR(result.json["reconstructions"][name]["order"]["measured"].get<double>(), order,
                0.2);
  }
  EXPECT_THAT(run_for_json({"audit", "muscl"}, folder).err, HasSubstr("predictor of its own"));
}

TEST_F(ReconstructionPlugin, EveryFaultIsAFailedRunAndTheOtherRunsGoOn) {
  const std::map<std::string, std::string> causes = {{"abort()", "mine crashed (SIGABRT"},
                                                     {"*lower = c[1]", "left a value unset"},
                                                     {"*lower = *upper = NAN", "returned NaN"}};
  for (const auto& [body, cause] : causes) {
    compile_mine(body);
    const JsonResult result =
        with_mine({"verify", "brio-wu", "--cells", "16", "--scheme", "mine-llf,plm-llf"});
    EXPECT_EQ(result.exit_code, 1) << body << result.err;
    EXPECT_THAT(result.json["runs"][0].dump(), HasSubstr(cause));
    EXPECT_EQ(result.json["runs"][1]["status"], "ok");
  }
}

TEST_F(ReconstructionPlugin, OneThatCannotServeIsRefusedWithTheCause) {
  const auto refusal = [&](const std::string& plugin) {
    const JsonResult result = run_for_json({"run", "brio-wu", "--plugin", plugin}, folder);
    return result.exit_code == 2 ? result.err : "";
  };
  compile_mine(centred_lines, 5);
  EXPECT_THAT(refusal("mine.so"), HasSubstr("radius 5"));
  compile_mine(centred_lines, 1, 4);
  EXPECT_THAT(refusal("mine.so"), HasSubstr("order 4"));
  compile_mine(centred_lines, 1, 2, 1);
  EXPECT_THAT(refusal("mine.so"), HasSubstr("must return 2"));
  compile_mine(centred_lines);
  EXPECT_THAT(refusal("plm=mine.so"), HasSubstr("a method named 'plm'"));
  compile(folder.write(
              "a.c",
              "int mhdbench_plugin_version(void) { return 2; } void mhdbench_reconstruct(void) {}"),
          "half.so");
  EXPECT_THAT(refusal("half.so"), HasSubstr("lacks the function mhdbench_reconstruction_radius"));
}

TEST_F(ReconstructionPlugin, IsTimedAndGuardedByTheGate) {
  compile_mine(centred_lines);
  const JsonResult timed = with_mine({"bench", "--cells", "64", "--seconds", "0.001"});
  EXPECT_EQ(timed.json.at("results").at(0).at("scheme"), "mine-hlld");
  ASSERT_EQ(
      with_mine({"gate", "base.json", "--update", "linear-fast-1d", "--cells", "16"}).exit_code, 0);
  EXPECT_EQ(with_mine({"gate", "base.json"}).exit_code, 0);
  compile_mine("*lower = *upper = c[1]");
  EXPECT_EQ(with_mine({"gate", "base.json"}).exit_code, 1);
}

TEST_F(ReconstructionPlugin, ServesMhd3dAcrossARestart) {
  if (!exists(built_program("mhd3d"))) GTEST_SKIP() << "mhd3d is not built";
  compile(source_path("examples/plugin/mp5.c"), "mine.so");
  const auto produce = [&](const std::string& out, const std::string& steps, const char* flag) {
    return run_program({built_program("mhd3d"), "orszag-tang", "--plugin", "mine.so", "--cells",
                        "16", "--threads", "1", "--out", out, "--steps", steps, flag},
                       folder.path());
  };
  EXPECT_THAT(produce("whole", "4", "--overwrite").err, HasSubstr("mine-hlld"));
  ASSERT_EQ(produce("parts", "2", "--overwrite").exit_code, 0);
  ASSERT_EQ(produce("parts", "2", "--restart").exit_code, 0);
  EXPECT_TRUE(read_text(folder.path() / "whole/snapshot_00001.h5") ==
              read_text(folder.path() / "parts/snapshot_00002.h5"));
  compile_mine("*lower = *upper = NAN");
  const ProgramResult faulty = produce("faulty", "2", "--overwrite");
  EXPECT_EQ(faulty.exit_code, 1);
  EXPECT_THAT(faulty.err, HasSubstr("returned NaN"));
}

}  // namespace
}  // namespace mhdbench::test
