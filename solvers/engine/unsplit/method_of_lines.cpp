#include "solvers/engine/unsplit/method_of_lines.hpp"

#include <algorithm>

#include "solvers/engine/state_field.hpp"
#include "solvers/mesh/tiles.hpp"

namespace mhdbench {

Discretisation discretise(const MethodSetup& setup, const EmfInfo& emf) {
  return {.block = setup.block,
          .gas = setup.gas,
          .variables = setup.variables(),
          .flux = setup.scheme.flux.make(setup.gas, setup.scheme.options),
          .flux_may_fall_back = setup.scheme.flux.may_fall_back,
          .flux_takes_garbage = setup.scheme.flux.takes_garbage,
          .staggered_axes = setup.staggered_axes(),
          .emf = setup.staggered_axes() > 0 ? emf : EmfInfo{},
          .fallback = setup.fallback,
          .probe = setup.probe};
}

MethodOfLines::MethodOfLines(const MethodSetup& setup, Discretisation discretisation,
                             const IntegratorInfo& integrator,
                             const std::function<Reconstruction(const Vector3&)>& reconstruct)
    : method_(std::move(discretisation)),
      cfl_(setup.traits.cfl),
      tableau_(integrator.stages),
      plan_(assign_registers(integrator)),
      reconstruction_(reconstruct(scan_.speed)),
      state_(setup.block, method_.variables),
      filler_(set_initial_state(state_, setup)),
      runner_(method_, reconstruction_.radius) {
  if (method_.staggered_axes == 0 && setup.block.dimensions() > 1) {
    piecewise_constant_.normal_field = NormalField::mean;
  }
  for (int n = register_count(integrator); n > 0; --n) {
    registers_.emplace_back(setup.block, method_.variables);
  }
}

void MethodOfLines::refresh() {
  filler_.fill(state_);
  scan_ = scan_state(state_, method_.staggered_axes, method_.block, method_.gas);
}

const Field& MethodOfLines::stage_state(std::size_t k) const {
  return k == 0 ? state_ : registers_[plan_[k - 1].output];
}

const Field& MethodOfLines::earlier_states(std::size_t n) {
  const std::optional<int> place = plan_[n].sum;
  if (!place) return state_;
  const Block& block = method_.block;
  const std::vector<double>& alpha = tableau_[n].alpha;
  Field& sum = registers_[*place];
  sum_over_rows(block, block.with_ghosts(), [&](Index j, Index k) {
    for (int variable = 0; variable < method_.variables; ++variable) {
      const double* const start = state_.rows(j, k)[variable];
      double* const target = sum.rows(j, k)[variable];
      const double* so_far = start;
      for (std::size_t stage = 1; stage < n; ++stage) {
        if (alpha[stage] == 0) continue;
        const double* const values = stage_state(stage).rows(j, k)[variable];
        const double weight = alpha[stage] / (1 - alpha[n]);
        for (Index i = block.row_begin(); i < block.row_end(); i += batch_size) {
          store(target, i, load(so_far, i) + weight * (load(values, i) - load(start, i)));
        }
        so_far = target;
      }
    }
    return Index{0};
  });
  return sum;
}

Index MethodOfLines::advance(double dt, const Clock&) {
  const double fastest = *std::max_element(scan_.speed.begin(), scan_.speed.end());
  StageResult result;
  Index fallbacks = 0;
  for (std::size_t n = 0; n < tableau_.size(); ++n) {
    const TableauRow& row = tableau_[n];
    Field& out = registers_[plan_[n].output];
    result = runner_.run(
        {.in = stage_state(n),
         .base = earlier_states(n),
         .out = out,
         .weight = n == 0 ? 0 : row.alpha[n],
         .dt = row.beta * dt,
         .reconstruction = row.piecewise_constant ? piecewise_constant_ : reconstruction_,
         .fastest_speed = fastest,
         .is_last = n + 1 == tableau_.size()});
    fallbacks += result.fallbacks;
    filler_.fill(out);
  }
  std::swap(state_, registers_[plan_.back().output]);
  scan_ = result.fell_back ? scan_state(state_, method_.staggered_axes, method_.block, method_.gas)
                           : result.scan;
  return method_.block.sum(fallbacks);
}

}  // namespace mhdbench
