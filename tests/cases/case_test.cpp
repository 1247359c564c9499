#include <gmock/gmock.h>

#include <cmath>
#include <numbers>

#include "cases/read/catalogue.hpp"
#include "solvers/state/errors.hpp"
#include "tests/cases/examples.hpp"

namespace mhdbench {
namespace {

using std::numbers::pi;
using testing::ElementsAre;

Case tube_case(const std::string& patch) {
  return parse_case(test::tube_with(patch), "a/sod.json");
}
Case square_case(const std::string& patch) {
  return parse_case(test::square_with(patch), "square");
}

FieldEvaluator evaluator_of(const Case& problem) {
  return FieldEvaluator(std::get<FieldFormulas>(problem.initial));
}

TEST(Case, ATubeNeedsOnlyItsGasAndStates) {
  const Case problem = tube_case("{}");
  EXPECT_EQ(problem.name, "sod");
  EXPECT_EQ(problem.domain, Grid{});
  EXPECT_THAT(problem.boundaries.sides[0], testing::Each(Boundary::outflow));
  EXPECT_EQ(std::get<TubeSetup>(problem.initial).x0, 0.5);
  EXPECT_EQ(problem.reference.kind, CaseReference::Kind::exact);
  constexpr double shock_speed = 1.7522;  // Toro, table 4.3, test 1.
  EXPECT_GT(problem.time * shock_speed, 0.2);
  EXPECT_LT(problem.time * shock_speed, 0.5);
}

TEST(Case, WordsMayBeInAnyLetterCase) {
  EXPECT_EQ(tube_case(R"({"units": " Gaussian "})").units, Units::gaussian);
}

TEST(Case, WithoutADomainTheFormulasGiveTheAxes) {
  const Case problem = square_case(
      R"({"domain": null, "definitions": {"h": "z"}, "initial": {"fields": {"vx": "h"}}})");
  EXPECT_EQ(problem.domain.dimensions, 3);
  EXPECT_EQ(problem.reference.kind, CaseReference::Kind::finest);
}

TEST(Case, AGaussianTubeIsTheSameGasAsItsHeavisideTwin) {
  const Case gaussian = tube_case(R"({"units": "gaussian", "initial": {"riemann": {"bx": 2,
      "left": {"rho": 1.08, "p": 0.95, "vx": 1.2, "vy": 0.01, "vz": 0.5, "by": 3.6, "bz": 2},
      "right": {"rho": 1, "p": 1, "by": 4, "bz": 2}}}})");
  const auto& tube = std::get<TubeSetup>(gaussian.initial);
  const auto twin = std::get<TubeSetup>(load_case("ryu-jones-2a").initial);
  EXPECT_EQ(gaussian.units, Units::gaussian);
  EXPECT_DOUBLE_EQ(tube.left.bx, 0.5641895835477563);
  for (const auto member : primitive_members<double>) {
    EXPECT_DOUBLE_EQ(tube.left.*member, twin.left.*member);
    EXPECT_DOUBLE_EQ(tube.right.*member, twin.right.*member);
  }
}

TEST(Case, GaussianFormulasPotentialsAndUniformFieldsAreAllScaled) {
  auto fields = evaluator_of(square_case(R"-({"units": "gaussian", "initial": {"fields":
      {"bz": 3, "potential": {"az": "sin(2*pi*y)", "uniform_field": [1, 2]}}}})-"));
  const double unit = std::sqrt(4 * pi);
  const Vector3 point = {0.3, 0.1, 0};
  const State state = fields.state(point, 0);
  EXPECT_NEAR(state.bx * unit, 1 + 2 * pi * std::cos(0.2 * pi), 1e-10);
  EXPECT_DOUBLE_EQ(state.by * unit, 2);
  EXPECT_DOUBLE_EQ(state.bz * unit, 3);
  EXPECT_EQ(fields.field(0, point, 0), state.bx);
  EXPECT_DOUBLE_EQ(fields.potential(2, point, 0) * unit, std::sin(0.2 * pi));
}

TEST(Case, FormulasMeanWhatMathematicsDoes) {
  const std::map<std::string, double> values = {
      {"pi", pi},          {"-2^2", -4},         {"2^3^2", 512},      {"5/3", 5.0 / 3},
      {"log(exp(2))", 2},  {"mod(-1, 3)", 2},    {"floor(-0.5)", -1}, {"atan2(1, 0)", pi / 2},
      {"sqrt (4)", 2},     {"1 < 2 ? 3 : 4", 3}, {"1.e-2", 0.01},     {"2^-1", 0.5},
      {"max(1, 3, 2)", 3}, {"later + 1", 3}};
  for (const auto& [formula, value] : values) {
    const Case problem = tube_case(R"({"constants": {"later": 2, "a": ")" + formula + "\"}}");
    EXPECT_DOUBLE_EQ(problem.symbols.constants.at("a"), value) << formula;
  }
}

TEST(Case, IsothermalFormulasHaveTheirPressure) {
  auto fields = evaluator_of(square_case(R"({"eos": {"gamma": null, "sound_speed": 3},
      "initial": {"fields": {"rho": "1 + x + t", "p": null}}})"));
  EXPECT_DOUBLE_EQ(fields.state({0.5, 0, 0}, 0.5).p, 18);
}

TEST(Case, CellsAreNearSquareUnlessGivenByAxis) {
  const Case problem = load_case("circular-alfven-2d");
  EXPECT_THAT(grid_for(problem, "64").cells, ElementsAre(64, 111, 1));
  EXPECT_THAT(grid_for(problem, "64x128").cells, ElementsAre(64, 128, 1));
  for (const char* wrong : {"", "0", "-4", "4x", "4x4x4", "1e2", "4.0"}) {
    EXPECT_THROW(std::ignore = grid_for(problem, wrong), InputError) << wrong;
  }
}

TEST(Case, ANodeGridHasItsFirstCentreAtTheCorner) {
  const Grid grid = grid_for(square_case(R"({"domain": {"nodes": true}})"), "4x8");
  EXPECT_EQ(grid.centre(0, 0), 0);
  EXPECT_EQ(grid.centre(1, 7), 0.875);
}

TEST(Case, AnObliqueTubesShiftMapsItsSolutionOntoItself) {
  const Case problem = load_case("oblique-tube-3d");
  const Frame& frame = std::get<TubeSetup>(problem.initial).frame;
  for (const int axis : {1, 2}) {
    Vector3 across = {0, 0, 0};
    across[axis] = problem.domain.width(axis, 0);
    EXPECT_DOUBLE_EQ(frame.distance(across),
                     frame.distance({problem.boundaries.shift[axis], 0, 0}));
  }
}

TEST(Case, FramesAreRightHandedAndOrthonormal) {
  for (const Vector3& direction :
       {Vector3{-1, 0, 0}, {0, -2, 0}, {0, 0, 1}, {0, 0, -1}, {1, 2, 0}, {-1, 2, -2}, {0, 1, 1}}) {
    const auto [a, b, c] = Frame::along(direction).axes;
    const double length = std::hypot(direction[0], direction[1], direction[2]);
    EXPECT_NEAR(std::hypot(b[0], b[1], b[2]), 1, 1e-15);
    EXPECT_NEAR(std::hypot(c[0], c[1], c[2]), 1, 1e-15);
    for (int i = 0; i < 3; ++i) {
      const int j = (i + 1) % 3, k = (i + 2) % 3;
      EXPECT_NEAR(a[i], direction[i] / length, 1e-15);
      EXPECT_NEAR(a[j] * b[k] - a[k] * b[j], c[i], 1e-15);
    }
  }
}

TEST(Case, RulesOverrideTheSuiteWhichOverridesTheCase) {
  const Case problem = tube_case(R"({"time": 0.1, "resolutions": [64, 32],
      "suites": {"quick": {"resolutions": [16]}},
      "schemes": [{"scheme": "p*", "time": 0.2, "options": {"cfl": 0.5, "fallback": false}},
                  {"scheme": "ppm-roe", "suite": "quick", "resolutions": [8], "options": {"cfl": 0.3}}],
      "known_failures": [{"scheme": "*-roe", "check": "run", "reason": "why", "suite": "quick"}]})");
  EXPECT_THAT(settings_for(problem, {"godunov-roe"}).resolutions, ElementsAre("32", "64"));
  EXPECT_THAT(settings_for(problem, {"plm-roe"}, "quick").resolutions, ElementsAre("16"));
  EXPECT_EQ(settings_for(problem, {"godunov-roe"}).time, 0.1);
  EXPECT_TRUE(settings_for(problem, {"ppm-roe"}).known_failures.empty());

  const CaseSettings settings =
      settings_for(problem, {"ppm-roe:variables=characteristic"}, "quick");
  EXPECT_EQ(settings.time, 0.2);
  EXPECT_THAT(settings.resolutions, ElementsAre("8"));
  EXPECT_THAT(settings.options,
              ElementsAre(testing::Pair("cfl", "0.3"), testing::Pair("fallback", "off")));
  EXPECT_EQ(settings.known_failures.size(), 1);
}

TEST(Case, ANewConstantReachesAllThatDependsOnIt) {
  const Case problem = tube_case(R"({"constants": {"mach": 2, "speed": "3*mach"},
                                     "initial": {"riemann": {"left": {"vx": "speed"}}}})");
  EXPECT_EQ(std::get<TubeSetup>(with_constant(problem, "mach", 10).initial).left.vx, 30);
  const Case handed_over = parse_case(with_constant(problem, "mach", 10).text, "case.json");
  EXPECT_EQ(std::get<TubeSetup>(handed_over.initial).left.vx, 30);
  EXPECT_THROW(std::ignore = with_constant(problem, "much", 10), InputError);
}

TEST(PublishedResults, ACellFormulaSeesTheStateThePlaceAndTheDefinitions) {
  CellFormula formula("rho*by + height", {{{"k", 10}}, {{"height", "k*y + t"}}});
  EXPECT_EQ(formula.value({.rho = 2, .by = 3}, {0, 1, 0}, 100), 116);
  EXPECT_EQ(formula.value({.rho = 1, .by = 1}, {0, 0, 0}, 0), 1);
}

TEST(PublishedResults, AClaimNeverHoldsOfAValueThatWasNotMeasured) {
  const Claim claim = {.terms = {{"a", {}}, {"b", {}}}, .condition = "a != margin*b"};
  const std::map<std::string, double> constants = {{"margin", 2}};
  EXPECT_TRUE(claim_holds(claim, {{"a", 1}, {"b", 1}}, constants));
  EXPECT_FALSE(claim_holds(claim, {{"a", 2}, {"b", 1}}, constants));
  EXPECT_FALSE(claim_holds(claim, {{"a", NAN}, {"b", 1}}, constants));
  EXPECT_FALSE(claim_holds(claim, {{"b", 1}}, constants));
}

TEST(PublishedResults, ATolerancesBandIsInRatiosOfThePublishedValue) {
  const auto band = [](const std::string& tolerance) {
    const PublishedSeries series =
        tube_case(R"({"measurements": {"e": {"take": "l1", "of": "rho"}}, "published": [{)" +
                  tolerance +
                  R"(, "source": "s", "scheme": "s", "measurement": "e",
                     "rows": [{"resolution": 8, "value": 1}]}]})")
            .paper.published.at(0);
    return std::vector{series.least_ratio, series.most_ratio};
  };
  EXPECT_THAT(band(R"("tolerance": {"fraction": 0.25})"), ElementsAre(0.75, 1.25));
  EXPECT_THAT(band(R"("tolerance": {"factor": 1.25})"), ElementsAre(0.8, 1.25));
  EXPECT_THAT(band(R"("tolerance": {"factor": 1.25}, "or_lower": true)"), ElementsAre(0, 1.25));
}

TEST(Formula, AnyNumberButZeroIsTrue) {
  EXPECT_EQ(tube_case(R"-({"time": "(0.5 && 1) + (0.25 || 0)"})-").time, 2);
}

TEST(CaseFile, ANameFromAFileNameIsUtf8) {
  EXPECT_EQ(parse_case(test::tube_with("{}"), "caf\xE9.json").name, "caf\uFFFD");
}

TEST(CaseFile, AForcedCaseTakesItsReferenceInAnyLetterCase) {
  EXPECT_TRUE(square_case(R"({"forcing": {"mach": 1}, "time": 1, "reference": "None"})").forcing);
}

}  // namespace
}  // namespace mhdbench
