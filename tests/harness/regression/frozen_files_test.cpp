// The files of tests/formats/1 were written once, and every release must open them.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>
#include <numbers>

#include "cases/read/catalogue.hpp"
#include "harness/diagnose/audit/properties.hpp"
#include "harness/io/large_input.hpp"
#include "harness/io/readers/readers.hpp"
#include "harness/io/report_files.hpp"
#include "harness/io/snapshot.hpp"
#include "harness/regression/trace.hpp"
#include "reports/records/results_json.hpp"
#include "tests/support/json_result.hpp"

namespace mhdbench::test {
namespace {

class FormatOne : public testing::Test {
 protected:
  void SetUp() override { copy(source_path("tests/formats/1"), folder.path()); }

  [[nodiscard]] std::filesystem::path path(const std::string& name) const {
    return folder.path() / name;
  }

  void replace(const std::string& name, const std::string& old, const std::string& now) const {
    std::string bytes = read_text(path(name));
    folder.write(name, bytes.replace(bytes.find(old), old.size(), now));
  }

  void compile_plugin() const {
    ASSERT_EQ(run_program({"cc", "-shared", "-fPIC", "plugin.c", "-o", "plugin.so"}, folder.path())
                  .exit_code,
              0);
  }

  void expect_refused(const std::vector<std::string>& arguments, const std::string& file) const {
    const ProgramResult result = run_mhdbench(arguments, folder.path());
    EXPECT_EQ(result.exit_code, 2) << file;
    EXPECT_THAT(result.err, testing::ContainsRegex(file + ": .*(format|version) 99"));
  }

  const double gauss = std::sqrt(4 * std::numbers::pi);
  ScratchFolder folder;
};

TEST_F(FormatOne, TheCaseOpens) {
  const Case problem = load_case(path("case.json"));
  EXPECT_EQ(problem.name, "frozen-tube");
  EXPECT_EQ(problem.units, Units::gaussian);
  EXPECT_EQ(problem.gas.gamma, 2);
  EXPECT_EQ(problem.time, 0.1);
  EXPECT_THAT(problem.resolutions, testing::ElementsAre("16", "32"));
  const auto& tube = std::get<TubeSetup>(problem.initial);
  EXPECT_DOUBLE_EQ(tube.left.bx, 0.75);
  EXPECT_DOUBLE_EQ(tube.right.bz, 1);
  EXPECT_EQ(tube.right.rho, 0.125);
}

TEST_F(FormatOne, TheResultsOpen) {
  const Results results = read_results(path("results.json"));
  EXPECT_TRUE(results.passed());
  EXPECT_EQ(results.checks.size(), 5);
  EXPECT_EQ(results.provenance.at("version"), "0.1.0");
  const RunRecord& run = results.runs.at(1);
  EXPECT_EQ(run.scheme, "godunov-llf");
  EXPECT_EQ(run.cells, CellCounts{32});
  EXPECT_EQ(run.steps, 15);
  EXPECT_EQ(run.units, "gaussian");
  EXPECT_EQ(run.errors.at("rho").l1, 0.037805575948140706);
}

TEST_F(FormatOne, ABaselineOfPpmIn2DIsRepeatedWithItsFormerFaceValues) {
  const JsonResult result =
      run_for_json({"gate", source_path("tests/data/ppm-baseline-0.1.0.json")}, folder);
  EXPECT_EQ(result.exit_code, 0) << result.out;
  EXPECT_THAT(result.err + result.out, testing::HasSubstr("faces=centred"));
}

TEST_F(FormatOne, TheBaselineOpensAndItsRunsAreRepeated) {
  EXPECT_EQ(read_results(path("baseline.json")).runs.at(0).errors.at("rho").l1, 0.05274);
  // Whether today's scheme gives the same errors is for tests/baseline.json to say.
  const JsonResult result = run_for_json({"gate", "baseline.json", "--update"}, folder);
  ASSERT_EQ(result.exit_code, 0) << result.err;
  const Results rerun = read_results(path("baseline.json"));
  ASSERT_EQ(rerun.runs.size(), 2);
  EXPECT_EQ(rerun.runs[1].case_name, "frozen-tube");
  EXPECT_EQ(rerun.runs[1].scheme, "godunov-llf");
  EXPECT_EQ(rerun.runs[1].cells, CellCounts{32});
  EXPECT_EQ(rerun.runs[1].time, 0.1);
}

TEST_F(FormatOne, TheTraceOpens) {
  gate::TraceReader trace(path("run.trace"));
  EXPECT_EQ(trace.header().case_name, "frozen-tube");
  EXPECT_EQ(trace.header().scheme, "godunov-llf");
  EXPECT_EQ(trace.header().cells, (Index3{8, 1, 1}));
  EXPECT_EQ(trace.header().gas.gamma, 2);
  const gate::TraceStep step = trace.next_step().value_or(gate::TraceStep{});
  EXPECT_EQ(step.dt, 0.01);
  const gate::TracePass& pass = step.passes.at(0);
  EXPECT_EQ(pass.at({.phase = Phase::update}).at(7), 0.125);
  // The x momentum flux of the left state: p + (by² - bx²) / 2.
  EXPECT_DOUBLE_EQ(pass.at({.phase = Phase::flux, .variable = 1}).at(0), 1.21875);
  EXPECT_FALSE(trace.next_step());
}

TEST_F(FormatOne, BothSnapshotsOpen) {
  for (const char* name : {"snapshot.h5", "snapshot.vtk"}) {
    const FieldTable table = read_field_table(path(name));
    EXPECT_EQ(table.facts.time, 0.01) << name;
    EXPECT_EQ(table.facts.gamma, 2) << name;
    EXPECT_EQ(table.facts.units, Units::gaussian) << name;
    EXPECT_EQ(table.facts.scheme, "godunov-llf") << name;
    // No wave has reached the last cell.
    std::vector<double> last;
    last.reserve(table.columns.size());
    for (const TableColumn& column : table.columns) last.push_back(column.values.at(7));
    EXPECT_EQ(last.at(0), 0.9375) << name;
    last.erase(last.begin(), last.begin() + 3);
    EXPECT_THAT(
        last, testing::Pointwise(testing::DoubleNear(1e-14),
                                 std::vector<double>{0.125, 0, 0, 0, 0.1, 0.75 * gauss, 0, gauss}))
        << name;
  }
  EXPECT_DOUBLE_EQ(read_snapshot(path("snapshot.h5")).cells.at(0).by, 1);
}

TEST_F(FormatOne, TheProgramDescriptionOpens) {
  const JsonResult result = run_for_json({"run", "case.json", "--program", "program.json"}, folder);
  ASSERT_EQ(result.exit_code, 0) << result.err;
  EXPECT_EQ(result.json.at("scheme"), "frozen-program");
  EXPECT_EQ(result.json.at("sampling"), "centre");
  EXPECT_EQ(result.json.at("least_rho"), 0.125);
}

TEST_F(FormatOne, ThePluginLoads) {
  compile_plugin();
  const ProgramResult result = run_mhdbench(
      {"flux", "case.json", "--plugin", "plugin.so", "--flux", "plugin", "--format", "json"},
      folder.path());
  ASSERT_EQ(result.exit_code, 0) << result.err;
  const auto flux = nlohmann::json::parse(result.out).at("fluxes").at("plugin");
  for (const auto& [name, value] : {std::pair{"mass", 0.125},
                                    {"mx", 0.1},
                                    {"my", 0.75},
                                    {"mz", 0.0},
                                    {"energy", 2.0},
                                    {"by", gauss},
                                    {"bz", 3 * gauss}}) {
    EXPECT_DOUBLE_EQ(flux.at(name), value) << name;
  }
}

TEST_F(FormatOne, ANewerFileIsRefusedByNameAndVersionBeforeItsUnknownKeys) {
  for (const char* name : {"case.json", "results.json", "baseline.json", "program.json"}) {
    replace(name, R"("version": 1,)", R"("novelty": 1, "version": 99,)");
  }
  expect_refused({"run", "case.json"}, "case.json");
  expect_refused({"diff", "results.json", "results.json"}, "results.json");
  expect_refused({"gate", "baseline.json"}, "baseline.json");
  expect_refused({"run", "brio-wu", "--program", "program.json"}, "program.json");

  replace("run.trace", "mhdbench-trace 1", "mhdbench-trace 99");
  expect_refused({"diff", "run.trace", "run.trace"}, "run.trace");
  replace("snapshot.vtk", "mhdbench_format=1", "mhdbench_format=99");
  expect_refused({"score", "brio-wu", "snapshot.vtk"}, "snapshot.vtk");
  hdf5::Group newer = hdf5::Group::create(path("snapshot.h5"));
  newer.set_text("format", "mhdbench snapshot");
  newer.set_integer("format_version", 99);
  newer.close();
  expect_refused({"score", "brio-wu", "snapshot.h5"}, "snapshot.h5");

  replace("mhdbench_plugin.h", "PLUGIN_VERSION 1", "PLUGIN_VERSION 99");
  compile_plugin();
  expect_refused({"run", "brio-wu", "--plugin", "plugin.so"}, "plugin.so");
}

}  // namespace
}  // namespace mhdbench::test
