#pragma once

#include <fmt/format.h>

#include <cmath>
#include <functional>

#include "harness/diagnose/audit/properties.hpp"
#include "tests/support/json_result.hpp"

namespace mhdbench::test {

struct SodState {
  double rho, u, p;

  [[nodiscard]] double thermal() const { return p / 0.4; }
  [[nodiscard]] double total() const { return thermal() + 0.5 * rho * u * u; }
};

/// Sod's tube at t = 0.2, from the star state in Toro 1999, table 4.3, with more digits.
inline SodState sod_at(double x) {
  constexpr double p = 0.30313017805, u = 0.92745262005, shock = 1.75215573203;
  const double speed = (x - 0.5) / 0.2, sound = std::sqrt(1.4);
  if (speed > shock) return {0.125, 0, 0.1};
  if (speed > u) return {0.26557371171, u, p};
  const double flow = std::clamp((sound + speed) / 1.2, 0.0, u);
  const double cooling = 1 - 0.2 * flow / sound;
  return {std::pow(cooling, 5), flow, std::pow(cooling, 7)};
}

class SodFiles : public testing::Test {
 protected:
  using Words = std::vector<std::string>;
  using Row = std::function<std::string(double, const SodState&)>;

  static std::string primitive_row(double x, const SodState& gas) {
    return fmt::format("{} {} {} {}", x, gas.rho, gas.u, gas.p);
  }

  /// A table of the solution at 48 centres.
  std::string table(std::string text, const Row& row = primitive_row) const {
    for (int i = 0; i < 48; ++i) text += "\n" + row((i + 0.5) / 48, sod_at((i + 0.5) / 48));
    return folder.write("sod.txt", text + "\n");
  }

  static std::string input(const std::string& name) {
    return source_path("tests/harness/io/fit/inputs/" + name);
  }

  JsonResult score(Words words) const {
    words.insert(words.begin(), {"score", "toro-1", "--time", "0.2"});
    return run_for_json(words, folder);
  }

  JsonResult score_centres(Words words) const {
    words.insert(words.end(), {"--sampling", "centre"});
    return score(words);
  }

  static void expect_exact(const JsonResult& result) {
    ASSERT_EQ(result.exit_code, 0) << result.err << result.out;
    for (const char* variable : {"rho", "vx", "p"}) {
      EXPECT_LT(result.l1(variable), 1e-8) << variable << result.err;
    }
  }

  static void expect_told(const JsonResult& result, int exit_code, const std::string& text) {
    EXPECT_EQ(result.exit_code, exit_code) << result.err;
    EXPECT_THAT(result.err, testing::HasSubstr(text));
  }

  ScratchFolder folder;
};

}  // namespace mhdbench::test
