#include "solvers/engine/scheme.hpp"
#include "solvers/physics/eigensystem.hpp"
#include "solvers/state/errors.hpp"
#include "tests/solvers/properties/generators.hpp"

namespace mhdbench::test {
namespace {

double largest_difference(const State& a, const State& b) {
  double largest = 0;
  for (const auto member : primitive_members<double>) {
    if (!(std::abs(a.*member - b.*member) <= largest)) largest = std::abs(a.*member - b.*member);
  }
  return largest;
}

TEST(RoundTrip, ThroughConservedVariablesAndThroughEachAxis) {
  EXPECT_TRUE(for_all([] {
    const Gas gas = *rc::gen::element(Gas::ideal(1.4), Gas::isothermal(2));
    const State w = *state(gas);
    RC_ASSERT(largest_difference(to_primitive(to_conserved(w, gas), gas), w) < 1e-14);
    const int axis = *rc::gen::element(0, 1, 2);
    RC_ASSERT(from_facing(axis, facing(axis, w)) == w);
  }));
}

TEST(RoundTrip, ThroughWaveAmplitudes) {
  EXPECT_TRUE(for_all([] {
    const Gas gas = *rc::gen::element(Gas::ideal(1.4), Gas::isothermal(2));
    const auto [left, right] = *face_states(gas);
    const Eigensystem<double> system(left, gas);
    const State jump = right - left;
    RC_ASSERT(largest_difference(system.combine(system.project(jump)), jump) < 1e-13);
  }));
}

TEST(RoundTrip, ThroughASchemesName) {
  const std::vector<Scheme> schemes = all_schemes(builtin_fluxes());
  EXPECT_TRUE(for_all([&] {
    Scheme scheme = *rc::gen::elementOf(schemes);
    for (const OptionSpec& spec : scheme.option_specs()) {
      if (!spec.choices.empty()) scheme.set_option(spec.name, *rc::gen::elementOf(spec.choices));
    }
    scheme.set_option("cfl", fmt::format("{}", 1 + *number(0.9)));
    RC_ASSERT(parse_scheme(scheme.name(), builtin_fluxes()).options.values ==
              scheme.options.values);
  }));
}

TEST(OptionValues, ALaterListOverridesButOneListMayNotDisagreeWithItself) {
  using Values = std::map<std::string, std::string>;
  EXPECT_EQ(parse_option_values("a=1,b=2:a=3"), (Values{{"a", "3"}, {"b", "2"}}));
  EXPECT_THROW(std::ignore = parse_option_values("a=1,a=3"), InputError);
  EXPECT_THROW(std::ignore = parse_option_values("=1"), InputError);
}

TEST(OptionValues, ANumberIsReadWholeAndWithAPoint) {
  const Options options = {{{"point", "0.25"}, {"comma", "0,25"}}};
  EXPECT_EQ(options.number("point"), 0.25);
  EXPECT_THROW(std::ignore = options.number("comma"), std::invalid_argument);
}

}  // namespace
}  // namespace mhdbench::test
