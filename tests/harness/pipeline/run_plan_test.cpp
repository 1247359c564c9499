#include <set>

#include "harness/setup/case_fields.hpp"
#include "reports/records/results_json.hpp"
#include "solvers/physics/equations.hpp"
#include "solvers/state/errors.hpp"
#include "tests/support/series.hpp"

namespace mhdbench::test {
namespace {

/// plm with the LLF flux after `spoil` has changed each row of it.
Series with_faulty_flux(const std::string& name, const std::function<void(const FaceRow&)>& spoil) {
  Series series = make_plan({.cases = {name}, .schemes = {"plm-llf"}}).series.at(0);
  std::get<Scheme>(series.solver.kind).flux.make = [spoil](const Gas& gas,
                                                           const Options& options) -> RowFlux {
    return [spoil, sound = find_flux("llf").make(gas, options)](const FaceRow& row) {
      sound(row);
      spoil(row);
    };
  };
  return series;
}

TEST(Sweep, AFluxThatIsSlightlyWrongFailsItsOrder) {
  for (const auto& [name, factor] : {std::pair{"linear-fast-1d", 1.01}, {"ryu-jones-2a", 1.1}}) {
    const auto spoil = [by = factor](const FaceRow& row) {
      for (Index i = 0; i < row.count; ++i) row.flux.bz[i] *= by;
    };
    EXPECT_TRUE(verified(with_faulty_flux(name, [](const FaceRow&) {})).passed()) << name;
    const Results results = verified(with_faulty_flux(name, spoil));
    EXPECT_EQ(check_named(results.checks, "order").verdict, Verdict::fail) << name;
  }
}

TEST(Sweep, ALeakFailsConservationAtPeriodicAndWalledBoundaries) {
  for (const char* name : {"simple-fast-1d", "standing-wave-x"}) {
    const Results results = verified(with_faulty_flux(name, [](const FaceRow& row) {
      // The last face is the boundary's; the first may be there only to align the row.
      if (row.count > 8) row.flux.mass[row.count - 1] += 1e-9;
    }));
    EXPECT_EQ(check_named(results.checks, "conservation").verdict, Verdict::fail) << name;
  }
}

TEST(Sweep, WhatFlowsInThroughAnOpenBoundaryIsNoDrift) {
  const Results results =
      verified({.cases = {"ryu-jones-2a"}, .schemes = {"plm-hlld"}, .cells = {"128"}});
  EXPECT_EQ(results.runs.at(0).drifts.size(), 8);
  EXPECT_EQ(check_named(results.checks, "conservation").verdict, Verdict::pass);
}

TEST(Sweep, CarriesOnPastAFailedRunAndNamesItsStepAndCell) {
  const Results results = verified({.cases = {"brio-wu"},
                                    .schemes = {"plm-hlld:cfl=5,fallback=off", "plm-llf"},
                                    .cells = {"64", "128"}});
  ASSERT_EQ(results.runs.size(), 4);
  const FailureRecord failure = results.runs[0].failure.value();
  EXPECT_GE(failure.step, 1);
  EXPECT_NEAR(failure.cell.at(0), 32, 8);
  EXPECT_TRUE(results.runs[0].errors.empty());
  EXPECT_TRUE(results.runs[3].ok());
  EXPECT_FALSE(results.passed());
}

TEST(Sweep, EveryMethodStartsAtRoundOffFromItsReference) {
  for (const Solver& chosen : one_scheme_per_method(all_solvers())) {
    const Results results = verified(make_series(prepared_from(density_wave), chosen, {.time = 0}));
    for (const RunRecord& run : results.runs)
      EXPECT_LT(run.errors.at("all").linf, 1e-14) << run.scheme;
  }
}

TEST(Sweep, AWaveAtRoundOffOrNoneAtAllHasNoOrderAndPasses) {
  for (const std::string amplitude : {"1e-13", "0"}) {
    const auto wave = prepared_from(R"({"eos": {"gamma": "5/3"}, "boundary": "periodic",
      "time": 0.5, "resolutions": [32, 64, 128], "initial": {"wave": {"family": "fast",
      "background": {"rho": 1, "p": 0.6, "bx": 1, "by": 1}, "amplitude": )" +
                                    amplitude + "}}}");
    const Results results = verified(series_of(wave, "godunov-llf"));
    EXPECT_TRUE(results.passed());
    EXPECT_THAT(check_named(results.checks, "order").reason, ::testing::HasSubstr("floor"));
    ASSERT_FALSE(results.rates.empty());
    for (const RateRecord& rate : results.rates) {
      for (const Order& order : rate.orders)
        EXPECT_TRUE(order.at_floor) << rate.variable << rate.norm;
    }
  }
}

TEST(Sweep, ThreadsChangeNoResult) {
  // Many series share the threads; a single one gives them to the engine.
  for (const Selection& selection :
       {Selection{
            .cases = {"brio-wu", "linear-fast-1d"}, .schemes = {"plm-*e"}, .cells = {"32", "64"}},
        Selection{.cases = {"orszag-tang"},
                  .schemes = {"plm-hlld"},
                  .cells = {"32", "64"},
                  .time = 0.02}}) {
    EXPECT_EQ(results_text(verified(selection, 1), {.times = false}),
              results_text(verified(selection, 2), {.times = false}));
  }
}

TEST(Sweep, ATubeHasTheSameErrorsAlongEveryAxis) {
  const auto error = [](const std::string& name, const std::string& cells) {
    const Selection selection = {
        .cases = {name}, .schemes = {"plm-hlld:cfl=0.3"}, .cells = {cells}};
    return verified(selection).runs.at(0).measurements.at("conserved_l1");
  };
  EXPECT_NEAR(error("ryu-jones-2a-y", "4x64"), error("ryu-jones-2a", "64"), 1e-12);
  EXPECT_NEAR(error("ryu-jones-2a-z", "4x4x64"), error("ryu-jones-2a", "64"), 1e-12);
}

TEST(Plan, TheCommandLineOverridesACasesOptionsOneByOne) {
  const auto tube = prepared_from(R"({"eos": {"gamma": 2},
    "initial": {"riemann": {"left": {"rho": 1, "p": 1}, "right": {"rho": 0.5, "p": 0.5}}},
    "schemes": [{"scheme": "plm-*", "options": {"limiter": "minmod", "cfl": 0.25}}]})");
  EXPECT_EQ(series_of(tube, "plm-roe").solver.name(), "plm-roe:cfl=0.25,limiter=minmod");
  EXPECT_EQ(series_of(tube, "plm-roe:cfl=0.5").solver.name(), "plm-roe:cfl=0.5,limiter=minmod");
  EXPECT_EQ(series_of(tube, "plm-roe", {.options = {{"cfl", "auto"}}}).solver.name(),
            "plm-roe:limiter=minmod");
  EXPECT_EQ(series_of(tube, "ppm-roe").solver.name(), "ppm-roe");
}

TEST(Plan, TheQuickSuiteHasEveryMethodAndEveryFlux) {
  std::set<std::string> used;
  for (const Series& series : make_plan({}).series) {
    const Scheme& scheme = *series.solver.scheme();
    if (series.runs.size() > 1) used.insert({scheme.method.name, scheme.flux.name});
  }
  for (const MethodInfo& method : methods()) EXPECT_TRUE(used.contains(method.name)) << method.name;
  for (const FluxInfo& flux : all_fluxes()) EXPECT_TRUE(used.contains(flux.name)) << flux.name;
}

TEST(ExactFlux, IsTheFluxOfTorosStarStateInSodsTube) {
  // Toro 1999, table 4.3: the face lies in the left star state.
  const Gas gas = Gas::ideal(1.4);
  const Conserved<double> flux =
      flux_at_face(find_flux("exact").make(gas, {}), {.rho = 1, .p = 1}, {.rho = 0.125, .p = 0.1});
  EXPECT_NEAR(flux.mass, 0.42632 * 0.92745, 1e-5);
  EXPECT_NEAR(flux.mx, 0.42632 * 0.92745 * 0.92745 + 0.30313, 2e-5);
}

}  // namespace
}  // namespace mhdbench::test
