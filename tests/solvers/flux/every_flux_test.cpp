#include <cmath>
#include <limits>

#include "tests/solvers/flux/flux_checks.hpp"

namespace mhdbench::test {
namespace {

struct Subject {
  std::string name;
  const FluxInfo* info;
  Gas gas;

  friend std::ostream& operator<<(std::ostream& out, const Subject& s) { return out << s.name; }
};

std::vector<Subject> subjects() {
  std::vector<Subject> all;
  for (const FluxInfo& flux : builtin_fluxes()) {
    all.push_back({flux.name + "_ideal", &flux, Gas::ideal(5.0 / 3)});
    if (flux.isothermal) all.push_back({flux.name + "_isothermal", &flux, Gas::isothermal(1)});
  }
  return all;
}

class EveryFlux : public testing::TestWithParam<Subject> {
 protected:
  const FluxInfo& info = *GetParam().info;
  Gas gas = GetParam().gas;
  RowFlux flux = make_flux(info.name, gas);

  /// Isothermal gas takes the sound speed that the pressure stands for.
  void fit_gas_to(const State& w) {
    if (gas.is_isothermal()) gas = Gas::isothermal(std::sqrt(w.p / w.rho));
    flux = make_flux(info.name, gas);
  }
};

INSTANTIATE_TEST_SUITE_P(Builtin, EveryFlux, testing::ValuesIn(subjects()),
                         testing::PrintToStringParamName());

TEST_P(EveryFlux, ReportsTheFlowOfEqualStatesAndASpeedThatCoversTheirWaves) {
  const State w = {1, -0.3, 0.2, 0.1, 1 / gas.gamma, 0, 0.6, 0.8};
  const FaceReport report = report_face(flux, w, w);
  EXPECT_NEAR(report.signal_speed, 0.3 + std::sqrt(2.0), 1e-14);
  EXPECT_NEAR(report.contact_velocity[0], w.vx, 1e-15);
  EXPECT_NEAR(report.contact_velocity[1], w.vy, 1e-15);
  EXPECT_NEAR(report.contact_velocity[2], w.vz, 1e-15);
  EXPECT_FALSE(report.fell_back);
}

TEST_P(EveryFlux, StaysSmoothInAnyUnitsWhereFastAndAlfvenSpeedsMeet) {
  for (const double unit : {1.0, 1e-6, 1e6}) {
    const auto side = [&](double by) {
      return State{unit * unit, 0, 0, 0, 0.1 * unit * unit, 3 * unit, by * unit, 0};
    };
    fit_gas_to(side(0));
    for (const double e : {0.0, 1e-8, 1e-4, 1e-2}) {
      Conserved<double> found = (1 / (unit * unit)) * flux_at_face(flux, side(e), side(-e));
      found.by *= unit;
      // No flux damps the jump of 2e faster than E-CUSP's speed, which is below 4.
      EXPECT_TRUE(near(found, {0, 0.1 - 4.5, 0, 0, 0, 0, 0, 0}, e + 1e-14, gas))
          << e << " " << unit;
    }
  }
}

TEST_P(EveryFlux, CarriesShearAtTheSpeedAtWhichThreeWavesCoincide) {
  const auto sheared = [&](double vz) {
    return flux_at_face(flux, {1, 0, 0, vz, 1 / gas.gamma, 1, 0, 0},
                        {1, 0, 0, -vz, 1 / gas.gamma, 1, 0, 0});
  };
  EXPECT_NEAR(sheared(1e-8).mz, 1e-8, 1e-15);
  EXPECT_GT(sheared(2).mz, 1);
  EXPECT_NEAR(sheared(2).mass, 0, 1e-14);
}

}  // namespace
}  // namespace mhdbench::test
