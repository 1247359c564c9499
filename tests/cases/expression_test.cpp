#include <gtest/gtest.h>

#include "cases/formula/expression.hpp"

namespace mhdbench {
namespace {

TEST(Expression, RoundsAsItIsWritten) {
  using Function = double (*)(double);
  const std::vector<std::pair<std::string, Function>> formulas = {
      {"(x - 0.5)/0.1", [](double x) { return (x - 0.5) / 0.1; }},
      {"0.3*(x - 0.5)", [](double x) { return 0.3 * (x - 0.5); }},
      {"x + 1e8 - 1e8", [](double x) { return x + 1e8 - 1e8; }},
      {"0.1*x + 0.7*x", [](double x) { return 0.1 * x + 0.7 * x; }},
      {"3*x/7", [](double x) { return 3 * x / 7; }}};
  double x = 0;
  for (const auto& [formula, function] : formulas) {
    const Expression expression(formula, {}, {{"x", &x}});
    for (int cell = 0; cell < 100; ++cell) {
      x = (cell + 0.5) / 100;
      ASSERT_EQ(expression.value(), function(x)) << formula << " at " << x;
    }
  }
}

TEST(Expression, ASymmetricFormulaGivesSymmetricValues) {
  double x = 0;
  const Expression bump("exp(-((x - a)/b)^2)", {{"a", 0.5}, {"b", 0.07}}, {{"x", &x}});
  for (int cell = 0; cell < 32; ++cell) {
    x = (cell + 0.5) / 64;
    const double left = bump.value();
    x = 1 - x;
    EXPECT_EQ(bump.value(), left) << x;
  }
}

}  // namespace
}  // namespace mhdbench
