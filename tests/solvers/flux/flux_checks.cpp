#include "tests/solvers/flux/flux_checks.hpp"

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>

namespace mhdbench::test {

RowFlux make_flux(const std::string& name, const Gas& gas,
                  const std::map<std::string, std::string>& options) {
  for (const FluxInfo& flux : builtin_fluxes()) {
    if (flux.name != name) continue;
    Options chosen = Options::defaults(flux.options);
    for (const auto& [key, value] : options) chosen.values.at(key) = value;
    return flux.make(gas, chosen);
  }
  throw std::invalid_argument("no flux " + name);
}

Conserved<double> textbook_flux(const State& w, const Gas& gas) {
  const double b2 = w.bx * w.bx + w.by * w.by + w.bz * w.bz;
  const double v2 = w.vx * w.vx + w.vy * w.vy + w.vz * w.vz;
  const double enthalpy = gas.is_isothermal() ? 0 : gas.gamma / (gas.gamma - 1) * w.p;
  return {
      w.rho * w.vx,
      w.rho * w.vx * w.vx + w.p + b2 / 2 - w.bx * w.bx,
      w.rho * w.vx * w.vy - w.bx * w.by,
      w.rho * w.vx * w.vz - w.bx * w.bz,
      (enthalpy + w.rho * v2 / 2 + b2) * w.vx - w.bx * (w.vx * w.bx + w.vy * w.by + w.vz * w.bz),
      0,
      w.vx * w.by - w.vy * w.bx,
      w.vx * w.bz - w.vz * w.bx};
}

testing::AssertionResult near(const Conserved<double>& actual, const Conserved<double>& expected,
                              double tolerance, const Gas& gas) {
  double scale = 1;
  for (const auto member : conserved_members<double>) {
    scale = std::max(scale, std::abs(expected.*member));
  }
  for (int v = 0; v < variable_count; ++v) {
    const auto member = conserved_members<double>[v];
    if (gas.is_isothermal() && member == &Conserved<double>::energy) continue;
    if (!(std::abs(actual.*member - expected.*member) <= tolerance * scale)) {
      return testing::AssertionFailure() << fmt::format("{} is {}, not {}", conserved_names[v],
                                                        actual.*member, expected.*member);
    }
  }
  return testing::AssertionSuccess();
}

State state_from(const nlohmann::json& values, double bx) {
  return {values.at("rho"), values.at("vx"), values.at("vy"), values.at("vz"), values.at("p"), bx,
          values.at("by"),  values.at("bz")};
}

}  // namespace mhdbench::test
