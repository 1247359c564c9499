#include "solvers/engine/unsplit/method_of_lines.hpp"

#include <algorithm>

#include "solvers/engine/state_field.hpp"

namespace mhdbench {

std::vector<StagePlan> runge_kutta_3(const Reconstruction& reconstruction) {
  return {{reconstruction, 0, 1}, {reconstruction, 0.25, 0.25}, {reconstruction, 2.0 / 3, 2.0 / 3}};
}

Discretisation discretise(const MethodSetup& setup) {
  return {.block = setup.block,
          .gas = setup.gas,
          .flux = setup.scheme.flux.make(setup.gas, setup.scheme.options),
          .flux_may_fall_back = setup.scheme.flux.may_fall_back,
          .flux_takes_garbage = setup.scheme.flux.takes_garbage,
          .staggered_axes = setup.staggered_axes(),
          .fallback = setup.fallback,
          .probe = setup.probe};
}

MethodOfLines::MethodOfLines(const MethodSetup& setup, Discretisation discretisation,
                             const std::function<std::vector<StagePlan>(const Vector3&)>& plan)
    : method_(std::move(discretisation)),
      cfl_(setup.traits.cfl),
      plan_(plan(scan_.speed)),
      state_(setup.block, variable_count),
      filler_(set_initial_state(state_, setup)),
      runner_(method_, plan_.back().reconstruction.reach) {
  while (outputs_.size() < std::min<std::size_t>(plan_.size(), 2)) {
    outputs_.emplace_back(setup.block, variable_count);
  }
}

void MethodOfLines::refresh() {
  filler_.fill(state_);
  scan_ = scan_state(state_, method_.staggered_axes, method_.block, method_.gas);
}

Index MethodOfLines::advance(double dt, const Clock&) {
  const double fastest = *std::max_element(scan_.speed.begin(), scan_.speed.end());
  Field* latest = &state_;
  StageResult result;
  Index fallbacks = 0;
  for (std::size_t n = 0; n < plan_.size(); ++n) {
    const StagePlan& plan = plan_[n];
    Field& out = outputs_[n % 2];
    result = runner_.run({*latest, state_, out, plan.weight, plan.share * dt, plan.reconstruction,
                          fastest, n + 1 == plan_.size()});
    fallbacks += result.fallbacks;
    filler_.fill(out);
    latest = &out;
  }
  std::swap(state_, *latest);
  scan_ = result.was_repaired
              ? scan_state(state_, method_.staggered_axes, method_.block, method_.gas)
              : result.scan;
  return method_.block.sum(fallbacks);
}

}  // namespace mhdbench
