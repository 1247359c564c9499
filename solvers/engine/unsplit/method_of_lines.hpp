#pragma once

#include <array>
#include <vector>

#include "solvers/engine/method.hpp"
#include "solvers/engine/unsplit/stage_runner.hpp"

namespace mhdbench {

/// One stage of a time step: out = start + weight (in - start) - share dt div F(in), where `in` is
/// the stage before's output.
struct StagePlan {
  Reconstruction reconstruction;
  double weight = 0;
  double share = 1;
};

/// The three-stage TVD Runge-Kutta scheme (Shu and Osher 1988, J. Comput. Phys. 77, 439).
[[nodiscard]] std::vector<StagePlan> runge_kutta_3(const Reconstruction& reconstruction);

/// The setup's flux, with upwind constrained transport if its traits are staggered.
[[nodiscard]] Discretisation discretise(const MethodSetup& setup);

/// An unsplit method of lines. The starting state is kept until the step has succeeded.
class MethodOfLines : public Method {
 public:
  /// `plan` is given the largest wave speed along each axis, which stays up to date.
  MethodOfLines(const MethodSetup& setup, Discretisation discretisation,
                const std::function<std::vector<StagePlan>(const Vector3&)>& plan);

  [[nodiscard]] Field& state() override { return state_; }
  void refresh() override;
  [[nodiscard]] double time_step(const Clock&) const override { return cfl_ / scan_.rate; }
  Index advance(double dt, const Clock& clock) override;

  /// The state before the last step.
  [[nodiscard]] const Field& previous_state() const { return outputs_[(plan_.size() - 1) % 2]; }

 private:
  Discretisation method_;
  double cfl_;
  CellScan scan_;
  std::vector<StagePlan> plan_;
  Field state_;
  std::vector<Field> outputs_;  ///< The stages write to these in turn.
  GhostFiller filler_;
  StageRunner runner_;
};

}  // namespace mhdbench
