#pragma once

#include <fmt/format.h>
#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <cmath>
#include <cstdlib>

#include "solvers/state/gas.hpp"
#include "solvers/state/options.hpp"
#include "solvers/state/variables.hpp"

namespace mhdbench {

/// RapidCheck prints a counterexample with this.
inline void showValue(const State& w, std::ostream& out) {  // NOLINT(readability-identifier-naming)
  out << fmt::format("(rho {}, v {} {} {}, p {}, b {} {} {})", w.rho, w.vx, w.vy, w.vz, w.p, w.bx,
                     w.by, w.bz);
}

}  // namespace mhdbench

namespace mhdbench::test {

/// Tries a property on 100 inputs, and shrinks one that breaks it. The seed is fixed unless the
/// environment has its own RC_PARAMS.
template <class Property>
[[nodiscard]] testing::AssertionResult for_all(const Property& property) {
  setenv("RC_PARAMS", "seed=1", /*replace=*/0);
  const rc::detail::TestResult result = rc::detail::checkTestable(property);
  if (result.is<rc::detail::SuccessResult>()) return testing::AssertionSuccess();
  std::ostringstream message;
  rc::detail::printResultMessage(result, message);
  return testing::AssertionFailure() << message.str();
}

/// From -size to size. It shrinks toward 0, and a prime step fills the whole mantissa.
inline rc::Gen<double> number(double size = 1) {
  constexpr int steps = 1000003;
  return rc::gen::map(rc::gen::resize(rc::kNominalSize, rc::gen::inRange(0, 2 * steps)),
                      [=](int n) { return size * (n % 2 == 0 ? n : -n) / (2 * steps); });
}

/// The same, but 0 in a fifth of the draws, as degenerate states have it.
inline rc::Gen<double> number_or_zero(double size = 1) {
  return rc::gen::weightedOneOf<double>({{1, rc::gen::just(0.0)}, {4, number(size)}});
}

/// A change of units that rounds nothing, nor does its root.
inline rc::Gen<double> power_of_four() {
  return rc::gen::map(rc::gen::resize(rc::kNominalSize, rc::gen::inRange(-12, 13)),
                      [](int n) { return std::ldexp(1, 2 * n); });
}

/// Every number is of order one.
inline rc::Gen<State> state(const Gas& gas) {
  return rc::gen::exec([gas] {
    State w = {std::exp(*number()), *number_or_zero(0.5), *number(),         *number(),
               std::exp(*number()), *number_or_zero(1.5), *number_or_zero(), *number_or_zero()};
    if (gas.is_isothermal()) w.p = gas.sound_speed * gas.sound_speed * w.rho;
    return w;
  });
}

/// Two states that share bx, in a stream of up to Mach 3.
inline rc::Gen<std::pair<State, State>> face_states(const Gas& gas) {
  return rc::gen::exec([gas] {
    std::pair sides = {*state(gas), *state(gas)};
    const double stream = *number_or_zero(3);
    sides.first.vx += stream;
    sides.second.vx += stream;
    sides.second.bx = sides.first.bx;
    return sides;
  });
}

/// A row of a table, with the name that its tests go by.
template <class Row>
struct Named {
  std::string name;
  Row row;

  friend std::ostream& operator<<(std::ostream& out, const Named& named) {
    return out << named.name;
  }
};

template <class Row>
[[nodiscard]] auto each_row(const std::vector<Row>& table) {
  std::vector<Named<Row>> rows;
  rows.reserve(table.size());
  for (const Row& row : table) rows.push_back({row.name, row});
  return testing::ValuesIn(rows);
}

/// The defaults, then each other word of each option by itself.
[[nodiscard]] inline std::vector<Options> each_choice(const std::vector<OptionSpec>& specs) {
  std::vector<Options> all = {Options::defaults(specs)};
  for (const OptionSpec& spec : specs) {
    for (const std::string& choice : spec.choices) {
      if (choice == spec.default_value) continue;
      all.push_back(all.front());
      all.back().values[spec.name] = choice;
    }
  }
  return all;
}

}  // namespace mhdbench::test
