#include <cmath>
#include <numbers>

#include "harness/io/cells.hpp"
#include "harness/measure/features.hpp"
#include "harness/measure/norms.hpp"
#include "harness/measure/restriction.hpp"
#include "harness/setup/case_fields.hpp"
#include "harness/setup/scales.hpp"
#include "tests/support/series.hpp"

namespace mhdbench::test {
namespace {

constexpr double two_pi = 2 * std::numbers::pi;

FieldData exact_on(const PreparedCase& prepared, const std::string& cells, Sampling sampling) {
  return reference_fields(prepared, grid_for(prepared.setup, cells), sampling, prepared.setup.time);
}

TEST(Fields, CellAveragesOfASineAreItsIntegrals) {
  const auto wave = prepared_from(density_wave);
  const Grid grid = grid_for(wave->setup, "8");
  const auto fields = initial_fields(*wave, grid, Sampling::average);
  for (Index i = 0; i < 8; ++i) {
    const double integral = std::cos(two_pi * i / 8) - std::cos(two_pi * (i + 1) / 8);
    EXPECT_NEAR(fields->cell({i, 0, 0}).mass, 1 + 0.2 * 8 * integral / two_pi, 1e-14);
  }
}

TEST(Fields, AnObliqueJumpFillsTheAreaThatGeometryGives) {
  const auto tube = prepared_from(R"({"eos": {"gamma": 2}, "domain": {"x": [0, 1], "y": [0, 1]},
    "boundary": "outflow", "reference": "none", "time": 0.1,
    "initial": {"riemann": {"direction": [3, 4], "x0": 0.3,
      "left": {"rho": 2, "p": 1}, "right": {"rho": 1, "p": 1}}}})");
  const auto fields = initial_fields(*tube, tube->setup.domain, Sampling::average);
  // The triangle 0.6 x + 0.8 y < 0.3 has sides 1/2 and 3/8.
  EXPECT_NEAR(fields->cell({0, 0, 0}).mass, 1 + 0.5 * 0.5 * 0.375, 1e-14);
}

TEST(Fields, ObliqueAndCurvedFieldsStartWithoutDivergence) {
  for (const char* name : {"oblique-tube-2d", "oblique-tube-3d", "simple-fast-3d", "field-loop"}) {
    const Series series = make_plan({.cases = {name}, .schemes = {"plm-hlld"}}).series.at(0);
    const Grid& grid = series.runs.front().grid;
    const auto initial = initial_fields(*series.prepared, grid, series.sampling);
    EXPECT_LT(start_simulation(series, grid, *initial, {})->div_b(), 1e-13) << name;
  }
}

TEST(Fields, TheExactTubeHoldsTheMassThatFlowedIn) {
  // Both ends keep their states: mass comes in on the left at rho vx = 1.08 * 1.2, for 0.2.
  const PreparedCase tube = prepare_case(load_case("ryu-jones-2a"));
  double mass = 0;
  for (const State& cell : exact_on(tube, "7", Sampling::average).cells) mass += cell.rho / 7;
  EXPECT_NEAR(mass, 0.5 * (1.08 + 1) + 0.2 * 1.08 * 1.2, 1e-11);
}

TEST(Norms, AreTheMeanTheRootMeanSquareAndTheLargest) {
  const auto wave = prepared_from(density_wave);
  const FieldData reference = exact_on(*wave, "4", Sampling::centre);
  FieldData fields = reference;
  fields.cells[1].rho += 0.3;
  fields.cells[2].rho -= 0.4;
  fields.cells[3].by += 1;
  fields.header.units = Units::gaussian;
  const auto errors = error_norms(fields, reference, primitive_scales(2, 16));
  EXPECT_NEAR(errors.at("rho").l1, 0.175, 1e-15);
  EXPECT_NEAR(errors.at("rho").l2, 0.25, 1e-15);
  EXPECT_NEAR(errors.at("rho").linf, 0.4, 1e-15);
  EXPECT_NEAR(errors.at("by").linf, std::sqrt(2 * two_pi), 1e-15);
  EXPECT_NEAR(errors.at("all").l1, std::hypot(0.175 / 2, 0.25 / 4), 1e-15);
  EXPECT_EQ(errors.at("p").l1, 0);
}

TEST(Norms, CarryOneNanThroughWhereverItLies) {
  const auto wave = prepared_from(density_wave);
  const FieldData reference = exact_on(*wave, "64", Sampling::centre);
  for (const int cell : {0, 30, 63}) {
    FieldData fields = reference;
    fields.cells[cell].rho = not_measured;
    for (const char* variable : {"rho", "all"}) {
      const auto [l1, l2, linf] = error_norms(fields, reference, wave->scales).at(variable);
      EXPECT_TRUE(std::isnan(l1) && std::isnan(l2) && std::isnan(linf)) << cell << variable;
    }
  }
}

TEST(Norms, AveragesAndCentreValuesDifferByTheKnownAmount) {
  const auto wave = prepared_from(density_wave);
  for (const auto& [cells, l1] : {std::pair{"16", 8.2e-4}, {"32", 2.0e-4}, {"64", 5.1e-5}}) {
    const auto errors = error_norms(exact_on(*wave, cells, Sampling::centre),
                                    exact_on(*wave, cells, Sampling::average), wave->scales);
    EXPECT_NEAR(errors.at("rho").l1, l1, 0.03 * l1);
  }
}

TEST(Restriction, GivesTheCoarseGridsOwnValues) {
  const auto wave = prepared_from(density_wave);
  for (const Sampling sampling : {Sampling::average, Sampling::centre}) {
    const FieldData fine = exact_on(*wave, "256", sampling);
    for (const std::string cells : {"32", "50"}) {
      const FieldData coarse = exact_on(*wave, cells, sampling);
      const auto errors =
          error_norms(restricted(fine, coarse.header.grid, true), coarse, wave->scales);
      const bool nested = sampling == Sampling::average && cells == "32";
      EXPECT_LT(errors.at("rho").linf, nested ? 1e-14 : 1e-10) << cells;
    }
  }
}

TEST(WaveErrors, ARampOverTenCellsIsEightWideAndItsErrorLiesAtTheContact) {
  const PreparedCase tube = prepare_case(load_case("ryu-jones-2a"));
  const FieldData reference = exact_on(tube, "1000", Sampling::centre);
  const auto first = std::lround(1000 * (0.5 + 0.2 * tube.tube->waves[3].left_speed)) - 5;
  const State left = tube.tube->states[3];
  const State jump = tube.tube->states[4] - left;
  FieldData fields = reference;
  for (Index i = 0; i < 10; ++i) fields.cells[first + i] = left + (0.05 + 0.1 * i) * jump;

  const std::vector<WaveError> waves = wave_errors(tube, fields, reference);
  ASSERT_EQ(waves.size(), 7);
  EXPECT_EQ(waves[0].wave, "left fast shock");
  EXPECT_EQ(waves[5].wave, "right rotation");
  for (const WaveError& wave : waves) {
    const bool contact = wave.wave == "contact";
    EXPECT_NEAR(wave.width.value(), contact ? 8 : 0, 1e-9) << wave.wave;
    EXPECT_NEAR(wave.l1, contact ? std::abs(jump.rho) * 0.01 / 4 : 0, 1e-12) << wave.wave;
  }
}

TEST(Catalogue, EveryCaseStartsUnderConstrainedTransport) {
  for (const Case& setup : load_catalogue()) {
    const Resolution cells = setup.forcing ? "16" : setup.resolutions.front();
    const Plan plan =
        make_plan({.cases = {setup.name}, .schemes = {"weno3-hlld"}, .cells = {cells}});
    const Series& series = plan.series.front();
    const Grid& grid = series.runs.front().grid;
    EXPECT_NO_THROW(std::ignore = start_simulation(
                        series, grid, *initial_fields(*series.prepared, grid, series.sampling), {}))
        << setup.name;
  }
}

TEST(Cases, ALinearWaveIsSmallInAnyUnits) {
  const auto wave = prepared_from(R"json({"eos": {"gamma": "5/3"}, "initial": {"wave":
      {"family": "entropy", "background": {"rho": 1e-24, "vx": 1e6, "p": 1e-12}}}})json");
  EXPECT_NEAR(std::abs(wave->wave->state(0.25, 0).rho / 1e-24 - 1), 1e-6, 1e-9);
}

}  // namespace
}  // namespace mhdbench::test
