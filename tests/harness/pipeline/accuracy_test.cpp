#include <sstream>

#include "harness/measure/restriction.hpp"
#include "harness/setup/case_fields.hpp"
#include "tests/support/files.hpp"
#include "tests/support/series.hpp"

namespace mhdbench::test {
namespace {

TEST(Accuracy, SmoothWavesReachTheirOrdersInEveryDimension) {
  for (const auto& [scheme, least] :
       {std::pair{"godunov-hlld", 0.9}, {"plm-hlld", 1.9}, {"ppm-hlld", 1.9}}) {
    const Results results =
        verified({.cases = {"linear-fast-1d", "simple-slow-1d", "linear-fast-2d", "linear-fast-3d"},
                  .schemes = {scheme},
                  .suite = "quick"});
    for (const CheckRecord& check : results.checks) {
      const bool cannot_fail = check.name == "div_b" && check.case_name.ends_with("1d");
      EXPECT_EQ(check.verdict, cannot_fail ? Verdict::not_judged : Verdict::pass)
          << check.case_name << " " << scheme << " " << check.name;
      if (check.name != "order") continue;
      EXPECT_GE(check.measured, least) << check.case_name << " " << scheme;
    }
  }
}

struct PeerError {
  const char* name;
  const char* cells;
  double plm, ppm;
};

TEST(Accuracy, ErrorsAreWithinATenthOfAthenasOrBetter) {
  // Measured with Athena++ 24.0: HLLD with VL2+PLM and with RK3+PPM, in its own norm.
  const std::vector<PeerError> table = {{"ryu-jones-2a-centred", "128", 3.26e-2, 3.04e-2},
                                        {"ryu-jones-2a-centred", "256", 1.75e-2, 1.50e-2},
                                        {"ryu-jones-2a-centred", "512", 9.35e-3, 7.98e-3},
                                        {"linear-fast-1d", "32", 5.59e-8, 3.04e-9},
                                        {"linear-fast-1d", "128", 3.20e-9, 1.32e-10},
                                        {"linear-alfven-1d", "32", 3.74e-8, 1.14e-9},
                                        {"linear-alfven-1d", "128", 2.06e-9, 6.52e-11},
                                        {"linear-slow-1d", "32", 4.83e-8, 5.52e-10},
                                        {"linear-slow-1d", "128", 2.83e-9, 2.89e-11},
                                        {"circular-alfven-2d", "16x32", 1.44e-2, 3.47e-3},
                                        {"circular-alfven-2d", "32x64", 4.73e-3, 7.84e-4}};
  for (const auto& [name, cells, plm, ppm] : table) {
    const Results results = verified({.cases = {name},
                                      .schemes = {"plm-hlld", "ppm-hlld"},
                                      .cells = {cells},
                                      .sampling = Sampling::centre});
    EXPECT_LT(results.runs.at(0).measurements.at("conserved_l1"), 1.1 * plm)
        << name << " " << cells;
    EXPECT_LT(results.runs.at(1).measurements.at("conserved_l1"), 1.1 * ppm)
        << name << " " << cells;
  }
}

std::vector<double> density_column(const std::string& table) {
  std::vector<double> density;
  std::istringstream lines(table);
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with('#') || line.starts_with('x')) continue;
    density.push_back(std::stod(line.substr(line.find(',', line.find(',') + 1) + 1)));
  }
  return density;
}

TEST(Accuracy, OrszagTangConvergesToAthenasFineRun) {
  const auto file = shared_path("reference/orszag-tang-athena-64.csv");
  if (!file) GTEST_SKIP() << "Athena++'s table is not beside this checkout";
  const std::vector<double> peer = density_column(read_text(*file));
  const Series series =
      make_plan({.cases = {"orszag-tang"}, .schemes = {"plm-hlld"}, .cells = {"64", "128"}})
          .series.at(0);
  // How far Athena++'s own runs on these grids are from its table.
  const std::array<double, 2> peer_distance = {1.10e-2, 4.58e-3};
  for (std::size_t i = 0; i < 2; ++i) {
    const Grid& grid = series.runs[i].grid;
    const auto initial = initial_fields(*series.prepared, grid, series.sampling);
    const RunOutput output = run_in_process(series, grid, *initial, {});
    const FieldData coarse = restricted(output.fields, series.runs[0].grid, false);
    ASSERT_EQ(coarse.cells.size(), peer.size());
    double distance = 0;
    for (std::size_t cell = 0; cell < peer.size(); ++cell) {
      distance += std::abs(coarse.cells[cell].rho - peer[cell]) / peer.size();
    }
    RecordProperty("distance_" + cells_text(output.record.cells), std::to_string(distance));
    EXPECT_LT(distance, 1.1 * peer_distance[i]);
    EXPECT_LT(output.record.div_b, 1e-12);
    EXPECT_EQ(output.record.drifts.size(), 8);
    for (const auto& [name, drift] : output.record.drifts) EXPECT_LT(drift, 1e-12) << name;
  }
}

TEST(Accuracy, BrioWuConvergesToItsCompoundSolution) {
  const Results results =
      verified({.cases = {"brio-wu"}, .schemes = {"plm-hlld"}, .cells = {"256", "2048"}});
  const double ratio = results.runs[0].errors.at("rho").l1 / results.runs[1].errors.at("rho").l1;
  EXPECT_GT(std::log2(ratio) / 3, 0.7);
  double sum = 0;
  for (const WaveError& wave : results.runs[0].waves) sum += wave.l1;
  EXPECT_NEAR(sum, results.runs[0].errors.at("rho").l1, 1e-15);
}

TEST(Accuracy, TheExactFluxRunsEveryTubeWithoutVacuum) {
  int tubes = 0;
  for (const Case& setup : load_catalogue()) {
    if (!std::holds_alternative<TubeSetup>(setup.initial) || setup.domain.dimensions > 1) continue;
    const auto prepared = std::make_shared<const PreparedCase>(prepare_case(setup));
    if (setup.domain.is_stretched() || !prepared->tube || prepared->tube->has_vacuum()) continue;
    const Results results = verified(series_of(prepared, "godunov-exact", {.cells = {"16"}}));
    EXPECT_EQ(fault_of(results.runs.at(0)), "") << setup.name;
    ++tubes;
  }
  EXPECT_GE(tubes, 30);
}

}  // namespace
}  // namespace mhdbench::test
