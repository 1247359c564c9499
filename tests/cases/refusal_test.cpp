#include <gmock/gmock.h>

#include "tests/cases/examples.hpp"

namespace mhdbench {
namespace {

using test::refusal_of;
using test::square_with;
using test::tube_with;

void expect_refusal(const std::string& text, const std::string& place, const std::string& cause) {
  EXPECT_THAT(refusal_of(text),
              testing::AllOf(testing::StartsWith("case.json: " + place), testing::HasSubstr(cause)))
      << text.substr(0, 500);
}

std::string left_state(const std::string& members) {
  return tube_with(R"({"initial": {"riemann": {"left": {)" + members + "}}}}");
}

std::string open_fields(const std::string& members) {
  return square_with(R"({"boundary": "outflow", "initial": {"fields": {)" + members + "}}}");
}

std::string wave_with(const std::string& members, const std::string& top = {}) {
  return tube_with("{" + top + R"("initial": {"riemann": null, "wave": {"family": "fast",
                      "background": {"rho": 1, "p": 1})" +
                   members + "}}}");
}

std::string numbered_members(int count, const std::string& value) {
  std::string members = "{";
  for (int i = 0; i < count; ++i) members += "\"c" + std::to_string(i) + "\": " + value + ",";
  members.back() = '}';
  return members;
}

TEST(Refusal, AMisspeltKeyOrWordGetsItsPlaceAndTheNearestName) {
  expect_refusal(left_state(R"("By": 1)"), "$.initial.riemann.left.By", "did you mean 'by'");
  expect_refusal(tube_with(R"({"resolution": [64]})"), "$.resolution", "mean 'resolutions'");
  expect_refusal(tube_with(R"({"boundary": "outflwo"})"), "$.boundary", "mean 'outflow'");
  expect_refusal(open_fields(R"-("vx": "sine(x)")-"), "$.initial.fields.vx", "mean 'sin'");
  expect_refusal(open_fields(R"("vx": "2*Pi")"), "$.initial.fields.vx", "mean 'pi'");
}

TEST(Refusal, AWrongTypeOrAMissingKeyIsNamed) {
  expect_refusal(tube_with(R"({"time": true})"), "$.time", "found true");
  expect_refusal(tube_with(R"({"resolutions": 64})"), "$.resolutions", "expected a list");
  expect_refusal(tube_with(R"({"resolutions": [64.5]})"), "$.resolutions[0]", "whole numbers");
  expect_refusal(left_state(R"("p": null)"), "$.initial.riemann.left", "'p' is missing");
  expect_refusal(tube_with(R"({"eos": {"sound_speed": 1}})"), "$.eos", "exactly one");
  expect_refusal("[1]", "$", "expected an object");
}

TEST(Refusal, BrokenJsonGetsItsLine) {
  expect_refusal("{\n\"time\": 1,\n}", "line 3, column 1", "remove the comma");
  expect_refusal("{\n\"time\": 1", "line 2", "not valid JSON");
  expect_refusal("{\"time\": 1e999}", "line 1", "overflow");
  expect_refusal(R"({"eos": {"gamma": 2, "gamma": 3}})", "$.eos.gamma", "given twice");
  expect_refusal(" \n", "", "empty");
}

TEST(Refusal, ValuesSpeltForOtherLanguagesGetTheirFix) {
  const std::map<std::string, std::string> fixes = {{"1.0D+00", "exponent with e"},
                                                    {"0,1", "with a point"},
                                                    {"0,125", "with a point"},
                                                    {"5/3", "double quotes"},
                                                    {"2*pi", "double quotes"},
                                                    {"'1'", "double quotes"},
                                                    {"NaN", "finite"},
                                                    {"1.0-100", "not valid JSON"}};
  for (const auto& [value, fix] : fixes) expect_refusal("{\"time\": " + value + "}", "line 1", fix);
}

TEST(Refusal, ANewerFormatIsNamedBeforeItsUnknownKeys) {
  expect_refusal(tube_with(R"({"version": 2, "gravity": 1})"), "$.version", "newer");
}

TEST(Refusal, UnphysicalGasIsNamed) {
  expect_refusal(left_state(R"("rho": 0)"), "$.initial.riemann.left.rho", "positive");
  expect_refusal(left_state(R"("p": -1)"), "$.initial.riemann.left.p", "positive");
  expect_refusal(left_state(R"("vx": 1e200)"), "$.initial.riemann.left", "overflows");
  expect_refusal(left_state(R"("vx": "1/0")"), "$.initial.riemann.left.vx", "finite");
  expect_refusal(tube_with(R"({"eos": {"gamma": 1}})"), "$.eos.gamma", "'sound_speed'");
  expect_refusal(tube_with(R"({"eos": {"gamma": null, "sound_speed": 2}})"),
                 "$.initial.riemann.left.p", "isothermal");
  expect_refusal(open_fields(R"("rho": "x - 0.1")"), "$.initial.fields.rho", "at x = ");
  expect_refusal(open_fields(R"-("vy": "sqrt(x - 0.5)")-"), "$.initial.fields.vy", "finite");
}

TEST(Refusal, AFieldWithDivergenceIsNamed) {
  expect_refusal(left_state(R"("bx": 1)"), "$.initial.riemann.right", "divergence");
  expect_refusal(open_fields(R"("bx": "x")"), "$.initial.fields", "div B = 1 ");
  expect_refusal(open_fields(R"("bx": "1 + 1e-5*x")"), "$.initial.fields", "divergence");
  expect_refusal(open_fields(R"("by": "y < 0.5 ? 1 : 2")"), "$.initial.fields", "jumps");
  expect_refusal(square_with(R"({"initial": {"fields": {"bx": "x", "by": "-y"}}})"),
                 "$.initial.fields", "periodic boundary");
  expect_refusal(open_fields(R"("bx": 1, "potential": {"az": "2*y"})"), "$.initial.fields.bx",
                 "potential");
}

TEST(Refusal, SparesFieldsWithoutDivergence) {
  for (const char* members : {R"("bx": "x", "by": "-y")", R"("bx": "y < 0.5 ? 1 : -1")",
                              R"("bx": "x + y < 1 ? 1 : 2", "by": "x + y < 1 ? -1 : -2")",
                              R"-("bx": "tanh((y - 0.5)/1e-3)", "bz": "x")-"}) {
    EXPECT_EQ(refusal_of(open_fields(members)), "") << members;
  }
}

TEST(Refusal, FormulasThatWouldBeMisreadAreNamed) {
  const std::map<std::string, std::string> causes = {{"1,5", "decimals with a point"},
                                                     {"x = 1", "=="},
                                                     {"x**2", "^"},
                                                     {"x(1 + y)", "multiply"},
                                                     {"(x", "formula"},
                                                     {"", "empty"},
                                                     {"2π", "ASCII"},
                                                     {"z", "has no z"},
                                                     {"2x", "formula"}};
  for (const auto& [formula, cause] : causes) {
    expect_refusal(open_fields(R"("vx": ")" + formula + "\""), "$.initial.fields.vx", cause);
  }
  expect_refusal(tube_with(R"({"constants": {"a": "b", "b": "a"}})"), "$.constants", "a -> b -> a");
  expect_refusal(tube_with(R"({"constants": {"pi": 3}})"), "$.constants.pi", "is not pi");
}

TEST(Refusal, ABoxThatSpoilsTheExactSolutionIsNamed) {
  expect_refusal(tube_with(R"({"boundary": "periodic", "reference": "exact"})"), "$.reference",
                 "disturbs the tube");
  expect_refusal(tube_with(R"({"boundary": ["periodic", "outflow"]})"), "$.boundary", "both sides");
  expect_refusal(tube_with(R"({"initial": {"riemann": {"x0": 2}}})"), "$.initial.riemann.x0",
                 "outside");
  expect_refusal(wave_with(R"(, "wavelength": 0.3)"), "$.initial.wave", "whole number");
  expect_refusal(
      tube_with(R"({"resolutions": [5], "initial": {"riemann": {"direction": [2, 1]}}})"),
      "$.resolutions[0]", "2.5 cells");
  expect_refusal(square_with(R"({"reference": "exact"})"), "$.reference", "tube or a wave");
  expect_refusal(tube_with(R"({"domain": {"nodes": true}})"), "$.domain.nodes", "periodic");
}

TEST(Refusal, AMeasurementCannotTakeANameOfTheBench) {
  for (const std::string name : {"precision", "conserved_l1", "drifts_until"}) {
    expect_refusal(tube_with(R"({"measurements": {")" + name + R"(": {"take": "steps"}}})"),
                   "$.measurements." + name, "choose another");
  }
}

TEST(Refusal, PublishedResultsThatCannotBeMeasuredAreNamed) {
  const auto measuring = [](const std::string& spec, const std::string& rest = {}) {
    return tube_with(R"({"measurements": {"peak": {)" + spec + "}}" + rest + "}");
  };
  const std::string peak = R"("take": "greatest", "of": "rho")";
  const auto claiming = [&](const std::string& name, const std::string& condition) {
    return measuring(peak, R"(, "claims": [{"statement": "s", "holds": ")" + condition +
                               R"(", "terms": {"a": {"scheme": "s", "measurement": ")" + name +
                               "\"}}}]");
  };
  expect_refusal(measuring(R"("take": "rms", "of": "Bz")"), "$.measurements.peak.of", "mean 'bz'");
  expect_refusal(measuring(peak + R"(, "mirror": ["x"])"), "$.measurements.peak.mirror", "only");
  expect_refusal(claiming("peek", "a > 1"), "$.claims[0].terms.a.measurement", "mean 'peak'");
  expect_refusal(claiming("peak", "a + 1"), "$.claims[0].holds", "comparison");
  expect_refusal(claiming("peak", "2 > 1"), "$.claims[0].terms.a", "does not use");
}

TEST(Refusal, EachLimitIsStated) {
  expect_refusal(std::string(2 << 20, ' '), "", "limit of 1048576 bytes");
  expect_refusal(std::string(100000, '['), "$[0]", "limit of 32 levels");
  const std::string blanks(3990, ' ');
  expect_refusal(tube_with(R"({"time": "1)" + blanks + blanks + "\"}"), "$.time", "limit of 4000");
  expect_refusal(tube_with(R"({"constants": )" + numbered_members(201, "1") + "}"), "$.constants",
                 "limit of 200");
  expect_refusal(
      tube_with(R"({"definitions": )" + numbered_members(6, "\"x" + blanks + "\"") + "}"),
      "$.definitions", "limit of 20000");
  std::string counts = "1";
  for (int cells = 2; cells <= 1001; ++cells) counts += "," + std::to_string(cells);
  expect_refusal(tube_with(R"({"resolutions": [)" + counts + "]}"), "$.resolutions",
                 "limit of 1000");
  expect_refusal(tube_with(R"({"resolutions": [1e12]})"), "$.resolutions[0]", "limit of 16777216");
  expect_refusal(square_with(R"({"resolutions": [1e6]})"), "$.resolutions[0]", "past the limit");
}

TEST(Refusal, ComparisonsDoNotChain) {
  for (const std::string chain : {"0.4 < x < 0.6", "x >= 0 == 1", "2*(0 <= x + (y) != 1)"}) {
    expect_refusal(open_fields(R"("vx": ")" + chain + '"'), "$.initial.fields.vx",
                   "a < b && b < c");
  }
  EXPECT_EQ(refusal_of(open_fields(
                R"-("vx": "(x < 1) == (y <= 1) && x != 2 ? x > 0 : max(x < 1, y < 1)")-")),
            "");
}

}  // namespace
}  // namespace mhdbench
