#include <gmock/gmock.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "cases/read/catalogue.hpp"
#include "harness/diagnose/audit/audit.hpp"
#include "harness/setup/flux_table.hpp"
#include "solvers/physics/equations.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench::audit {
namespace {

const PropertyAudit& outcome_of(const FluxAudit& audit, const std::string& property) {
  return *std::ranges::find(audit.outcomes, property,
                            [](const PropertyAudit& outcome) { return outcome.property->name; });
}

FluxAudit audit_of(const FluxInfo& flux) { return audit_fluxes({flux}, {.trials = 60}).front(); }

using Fault = std::function<void(Conserved<double>&, const State&, const State&)>;

/// HLL5R, which promises much, with one fault.
FluxInfo faulty(const Fault& fault) {
  FluxInfo flux = find_flux("hll5r");
  flux.make = [fault, sound = flux.make](const Gas& gas, const Options& options) -> RowFlux {
    return [fault, solve = sound(gas, options)](const FaceRow& row) {
      solve(row);
      for (Index i = 0; i < row.count; ++i) {
        Conserved<double> f = load<double>(row.flux, i);
        fault(f, load<double>(row.left, i), load<double>(row.right, i));
        store(row.flux, i, f);
      }
    };
  };
  return flux;
}

TEST(Audit, FindsNoBrokenPromiseInOurFluxes) {
  for (const FluxAudit& audit : audit_fluxes(builtin_fluxes(), {.seed = 5, .shrinks = false})) {
    for (const PropertyAudit& outcome : audit.outcomes) {
      EXPECT_FALSE(outcome.broken()) << audit.flux << " " << outcome.property->name;
    }
  }
}

TEST(Audit, FindsThatRoeLosesPositivityAndShrinksTheCaseToRoundNumbers) {
  const FluxAudit roe = audit_of(find_flux("roe"));
  const PropertyAudit& positivity = outcome_of(roe, "positivity");
  ASSERT_FALSE(positivity.holds());
  EXPECT_FALSE(positivity.broken());
  const Trial& states = positivity.ideal.counterexample->states;
  for (const State& w : {states.left, states.right}) {
    for (const auto member : primitive_members<double>) {
      EXPECT_NEAR(100 * w.*member, std::round(100 * w.*member), 1e-9);
    }
  }
  EXPECT_GT(lost_positivity(find_flux("roe"), states)->defect, 0);
  EXPECT_EQ(lost_positivity(find_flux("hll3r"), states)->defect, 0);
}

TEST(Audit, FindsThatHlleSmearsAContactAndSavesACaseThatShowsIt) {
  const nlohmann::ordered_json contact =
      audit_json({audit_of(find_flux("hlle"))}, {}).at("fluxes").at("hlle").at("contact");
  ASSERT_EQ(contact.at("holds"), false);
  const Case saved = parse_case(contact.at("counterexample").dump(), "saved.json");
  const auto& tube = std::get<TubeSetup>(saved.initial);
  EXPECT_EQ(tube.left.vx, 0);
  EXPECT_EQ(tube.left.p, tube.right.p);
  EXPECT_GT(std::abs(flux_of(find_flux("hlle"), {tube.left, tube.right, saved.gas}).mass), 1e-9);
}

TEST(Audit, CatchesAPlantedFaultUnderEachProperty) {
  using F = Conserved<double>&;
  using W = const State&;
  const std::map<std::string, Fault> faults = {
      {"consistency", [](F f, W, W) { f.energy *= 1 + 1e-9; }},
      {"finite", [](F f, W l, W) { f.my *= l.bx / std::abs(l.bx) * std::copysign(1, l.bx); }},
      {"mirror_symmetry", [](F f, W l, W r) { f.mx += 1e-6 * (l.p - r.p); }},
      {"rotation_symmetry", [](F f, W l, W r) { f.mz += 1e-3 * std::abs(f.mass) * (l.vz - r.vz); }},
      {"field_reversal", [](F f, W l, W r) { f.my += 1e-6 * std::abs(l.bx) * (l.by - r.by); }},
      {"scale_invariance", [](F f, W l, W r) { f.mass *= l.rho + r.rho < 1e-20 ? 0 : 1; }},
      {"upwinding", [](F f, W l, W r) { f.mass += 1e-6 * std::abs(l.vx) * (l.rho - r.rho); }},
      {"continuity", [](F f, W l, W r) { f.mx += (l.vx > 0 ? 1e-2 : 0) * (l.p - r.p); }},
      {"positivity", [](F f, W l, W r) { f.mass = 0.5 * (l.rho * l.vx + r.rho * r.vx); }},
      {"entropy", [](F f, W l, W r) { f.mx += std::sqrt(l.p * r.rho) * (r.vx - l.vx); }},
      {"contact", [](F f, W l, W r) { f.mass += 1e-6 * (l.rho - r.rho); }},
      {"tangential", [](F f, W l, W r) { f.my += 1e-6 * (l.vy - r.vy); }}};
  for (const auto& [property, fault] : faults) {
    const std::vector audits = audit_fluxes({faulty(fault)}, {.trials = 60, .shrinks = false});
    EXPECT_TRUE(outcome_of(audits.front(), property).broken()) << property;
    EXPECT_FALSE(keeps_all_promises(audits)) << property;
  }
}

TEST(Audit, BuildsWavesThatObeyTheJumpConditionsAndThatOnlyRoeKeepsAllOf) {
  const FluxAudit roe = audit_of(find_flux("roe")), llf = audit_of(find_flux("llf"));
  for (const char* wave : {"contact", "tangential", "rotational", "fast_shock", "slow_shock"}) {
    EXPECT_TRUE(outcome_of(roe, wave).holds()) << wave;
    EXPECT_GT(outcome_of(roe, wave).ideal.trials, 120U) << wave;
    EXPECT_GT(outcome_of(llf, wave).ideal.failures, 100U) << wave;
  }
}

TEST(Audit, FindsNoFaultInIsothermalGasWithoutEnergy) {
  const State still = {1, 0, 0, 0, 1, 0, 0, 0};
  std::vector<std::string> tried;
  for (const Property& property : properties()) {
    const auto evidence = property.test(find_flux("hll5r"), {still, still, Gas::isothermal(1)});
    if (!evidence) continue;
    tried.push_back(property.name);
    EXPECT_LE(evidence->defect, property.tolerance) << property.name;
  }
  EXPECT_THAT(tried, testing::IsSupersetOf({"consistency", "finite", "positivity", "entropy"}));
}

TEST(Audit, RanksFluxesByTheWavesThatTheyResolve) {
  const std::vector audits = audit_fluxes(
      {find_flux("dw"), find_flux("hlld"), find_flux("hlle"), find_flux("llf")}, {.trials = 200});
  EXPECT_TRUE(std::ranges::is_sorted(audits, {},
                                     [](const FluxAudit& audit) { return audit.distance.median; }));
  EXPECT_GT(audits.front().distance.median, 0);
}

TEST(Audit, GivesTheSameResultOnTwoThreadsAndAnotherForAnotherSeed) {
  const auto fluxes_json = [](const Settings& settings) {
    return audit_json(audit_fluxes({find_flux("ecusp")}, settings), settings).at("fluxes");
  };
  EXPECT_EQ(fluxes_json({.trials = 30}), fluxes_json({.trials = 30, .threads = 2}));
  EXPECT_NE(fluxes_json({.trials = 30}), fluxes_json({.seed = 2, .trials = 30}));
}

TEST(Audit, RefusesAPromiseOfAnUnknownProperty) {
  FluxInfo flux = find_flux("llf");
  flux.promises.emplace_back("positivty");
  EXPECT_THAT([&] { return audit_of(flux); },
              testing::ThrowsMessage<InputError>(testing::HasSubstr("'positivity'")));
}

}  // namespace
}  // namespace mhdbench::audit
