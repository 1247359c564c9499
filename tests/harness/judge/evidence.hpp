#pragma once

#include <gmock/gmock.h>

#include "harness/judge/judge.hpp"

// Records made by hand, so that each verdict follows from numbers that the test shows.
namespace mhdbench::test {

inline CaseFacts smooth_facts() {
  CaseFacts facts = {.expect = {.smoothness = Smoothness::smooth_nonlinear},
                     .has_exact_reference = true};
  facts.domain.dimensions = 1;
  return facts;
}

inline CaseFacts tube_facts() {
  CaseFacts facts = smooth_facts();
  facts.expect.smoothness = Smoothness::discontinuous;
  facts.tube_length = 1;
  facts.plateaus = {{"behind the shock", {.rho = 2}}};
  return facts;
}

/// Sound runs with these errors on 16, 32, ... cells.
inline std::vector<RunRecord> runs_with(const std::vector<double>& errors) {
  std::vector<RunRecord> runs;
  runs.reserve(errors.size());
  for (const double error : errors) {
    runs.push_back({.cells = {16 << runs.size(), 16},
                    .reference = Reference::exact,
                    .time = 1,
                    .div_b = 0,
                    .least_rho = 1,
                    .least_p = 1,
                    .drifts = {{"mass", 1e-16}, {"energy", 1e-16}, {"by", 0}},
                    .errors = {{"all", {error, error, error}}}});
  }
  return runs;
}

/// The same, beside a yardstick's errors on a solution whose structure has size 1.
inline std::vector<RunRecord> runs_with(const std::vector<double>& errors,
                                        const std::vector<double>& yardstick) {
  std::vector<RunRecord> runs = runs_with(errors);
  for (std::size_t i = 0; i < runs.size(); ++i) {
    runs[i].size = {Reference::exact, errors[i], "yardstick", yardstick[i], 1, 0, "vx", {0.25}};
  }
  return runs;
}

inline CheckRecord judged(const std::string& name, const std::vector<RunRecord>& runs,
                          const CaseFacts& facts = smooth_facts(),
                          const Promises& promises = {.order = 2}) {
  for (const CheckRecord& check : judge_runs(facts, promises, runs)) {
    if (check.name == name) return check;
  }
  throw std::out_of_range("no check named " + name);
}

}  // namespace mhdbench::test
