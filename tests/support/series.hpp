#pragma once

#include <gmock/gmock.h>

#include <memory>

#include "cases/read/catalogue.hpp"
#include "harness/pipeline/run_plan.hpp"
#include "harness/setup/solver.hpp"

namespace mhdbench::test {

/// rho = 1 + 0.2 sin(2 pi x), carried at speed 1.
inline constexpr const char* density_wave = R"json({
  "eos": {"gamma": "5/3"}, "boundary": "periodic", "time": 0.25,
  "initial": {"fields": {"rho": "1 + 0.2*sin(2*pi*(x - t))", "vx": 1, "p": 1}},
  "reference": "initial", "expect": {"smoothness": "smooth-nonlinear"},
  "resolutions": [16, 32, 64]})json";

inline std::shared_ptr<const PreparedCase> prepared_from(const std::string& text) {
  return std::make_shared<const PreparedCase>(prepare_case(parse_case(text, "test.json")));
}

inline Series series_of(std::shared_ptr<const PreparedCase> prepared, const std::string& scheme,
                        const Selection& selection = {}) {
  return make_series(std::move(prepared), select_schemes({scheme}, all_solvers()).at(0), selection);
}

inline Results verified(const Selection& selection, int threads = 1) {
  return run_plan(make_plan(selection), {.threads = threads, .drawings = false});
}

inline Results verified(const Series& series) {
  return run_plan({.series = {series}}, {.drawings = false});
}

inline CheckRecord check_named(const std::vector<CheckRecord>& checks, const std::string& name) {
  for (const CheckRecord& check : checks) {
    if (check.name == name) return check;
  }
  throw std::out_of_range("no check named " + name);
}

}  // namespace mhdbench::test
