#include <fmt/format.h>
#include <gmock/gmock.h>

#include "harness/diagnose/audit/properties.hpp"
#include "tests/support/files.hpp"

namespace mhdbench::test {
namespace {

using testing::HasSubstr;

/// The real programs past each limit of docs/reference/limits.md, with 1 GB and 20 CPU seconds.
class Limits : public testing::Test {
 protected:
  void SetUp() override {
    if (under_address_sanitizer)
      GTEST_SKIP() << "that sanitizer cannot start under a cap on memory";
  }

  [[nodiscard]] ProgramResult capped(const std::vector<std::string>& arguments,
                                     const std::string& threads = "1") const {
    return run_mhdbench_under(
        {"env", "OMP_NUM_THREADS=" + threads, "prlimit", "--as=1000000000", "--cpu=20"}, arguments,
        folder.path());
  }

  void expect_exit(int code, const std::vector<std::string>& arguments,
                   const std::string& cause) const {
    const ProgramResult result = capped(arguments);
    EXPECT_EQ(result.exit_code, code) << testing::PrintToString(arguments);
    EXPECT_THAT(result.err, HasSubstr(cause));
    EXPECT_EQ(result.out, "");
  }

  /// It takes no room on the disk.
  void write_hollow(const std::string& name, std::uintmax_t bytes) const {
    resize_file(folder.write(name, "{"), bytes);
  }

  /// A tube with more members.
  void write_case(const std::string& members) const {
    folder.write("case.json", R"({"eos": {"gamma": 2}, "initial": {"riemann": {
      "left": {"rho": 1, "p": 1}, "right": {"rho": 2, "p": 1}}}, )" +
                                  members + "}");
  }

  ScratchFolder folder;
};

TEST_F(Limits, AHugeFileIsRefusedByName) {
  write_hollow("huge", std::uintmax_t{17} << 30);
  expect_exit(2, {"run", "huge"}, "huge: larger than the limit of 1 MiB");
  expect_exit(2, {"run", "brio-wu", "--program", "huge"}, "huge: larger than the limit of 1 MiB");
  expect_exit(2, {"gate", "huge"}, "huge: larger than the limit of 512 MiB");
  expect_exit(2, {"score", "brio-wu", "huge"}, "huge: larger than the limit of 16384 MiB");
  write_hollow("large.csv", 2'000'000'000);
  expect_exit(3, {"score", "brio-wu", "large.csv"}, "large.csv: reading it needs 4.0 GB of memory");
}

TEST_F(Limits, AnEndlessDeviceIsRefusedByName) {
  expect_exit(2, {"run", "/dev/zero"}, "/dev/zero: larger than the limit");
  expect_exit(2, {"score", "brio-wu", "/dev/zero"}, "/dev/zero: larger than the limit of 119 MiB");
  expect_exit(2, {"gate", "/dev/zero"}, "/dev/zero: larger than the limit of 119 MiB");
}

TEST_F(Limits, DeepNestingAndLongFormulasAreRefused) {
  const std::string deep = std::string(200000, '[') + std::string(200000, ']');
  write_case(R"("description": )" + deep);
  expect_exit(2, {"run", "case.json"}, "limit of 32 levels");
  folder.write("results.json", R"({"runs": )" + deep + "}");
  expect_exit(2, {"gate", "results.json"}, "nested too deeply");
  write_case(fmt::format(R"("time": "{}1{}")", std::string(2000, '('), std::string(2000, ')')));
  expect_exit(2, {"run", "case.json"}, "limit of 4000");
}

TEST_F(Limits, TooManyCellsStepsOrThreadsAreRefused) {
  expect_exit(2, {"run", "brio-wu", "--cells", "16777217"}, "limit of 16777216");
  expect_exit(2, {"run", "linear-fast-3d", "--cells", "8193x8192x8192"}, "past the limit");
  expect_exit(2, {"run", "brio-wu", "--time", "1e8"}, "steps, past the limit of 1e+09");
  expect_exit(2, {"run", "brio-wu", "--threads", "1025"}, "from 1 to 1024");
  const ProgramResult result = capped({"run", "brio-wu"}, "1025");
  EXPECT_EQ(result.exit_code, 2);
  EXPECT_THAT(result.err,
              HasSubstr("OMP_NUM_THREADS: '1025' is not a whole number from 1 to 1024"));
  EXPECT_EQ(capped({"run", "brio-wu", "--threads", "1"}, "1025").exit_code, 0);
}

TEST_F(Limits, AGridPastTheCapOnMemoryIsRefusedWithItsNeed) {
  const std::string need = "GB of memory, but only 1.0 GB can be had";
  for (const char* command : {"run", "verify", "bench"}) {
    expect_exit(3, {command, "linear-fast-3d", "--cells", "256x256x256"}, need);
  }
  for (const char* file : {"a.csv", "a.vtk", "a.h5"}) {
    expect_exit(3, {"exact", "linear-fast-3d", "--cells", "256x256x256", "--out", file}, need);
    EXPECT_FALSE(exists(folder.path() / file));
  }
}

TEST_F(Limits, ATimeStepThatCollapsesEndsTheRunWithThatCause) {
  // The lighter cell loses a share of its mass in every step, so its sound speed has no bound.
  folder.write("drain.c", R"(
    #include <math.h>
    #include "mhdbench_plugin.h"
    int mhdbench_plugin_version(void) { return MHDBENCH_PLUGIN_VERSION; }
    void mhdbench_flux(const struct MhdbenchGas* gas, const struct MhdbenchState* left,
                       const struct MhdbenchState* right, struct MhdbenchFlux* flux) {
      *flux = (struct MhdbenchFlux){0};
      if (left->rho < right->rho) flux->mass = 0.25 * sqrt(left->p * left->rho);
      if (left->rho > right->rho) flux->mass = -0.25 * sqrt(right->p * right->rho);
    })");
  ASSERT_EQ(run_program({"cc", "-shared", "-fPIC", "-I", source_path("harness/outside"), "drain.c",
                         "-o", "drain.so", "-lm"},
                        folder.path())
                .exit_code,
            0);
  write_case(R"("time": 10)");
  const ProgramResult result = capped(
      {"run", "case.json", "--plugin", "drain.so", "--scheme", "godunov-drain", "--cells", "16"});
  EXPECT_EQ(result.exit_code, 1);
  EXPECT_THAT(result.out,
              testing::ContainsRegex("the time step collapsed to .* at step [0-9]+ in cell"));
}

TEST_F(Limits, MoreThreadsThanFitAreAFaultOfTheSystem) {
  const ProgramResult result =
      run_mhdbench_under({"prlimit", "--as=1000000000", "--stack=8388608"},
                         {"run", "orszag-tang", "--threads", "1000"}, folder.path());
  EXPECT_EQ(result.exit_code, 3);
  EXPECT_THAT(result.err, HasSubstr("of the 1000 threads can be started"));
}

TEST_F(Limits, AFileWhoseNumbersOutgrowTheMemoryIsNamed) {
  std::string table = "x rho\n";
  for (int row = 0; row < 30'000'000; ++row) table += "1 1\n";
  folder.write("a.txt", table);
  expect_exit(3, {"score", "brio-wu", "a.txt"}, "a.txt: reading it needs more than the 1.0 GB");
}

}  // namespace
}  // namespace mhdbench::test
