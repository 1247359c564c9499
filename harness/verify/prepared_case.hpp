#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "cases/case.hpp"
#include "exact/riemann.hpp"
#include "exact/smooth_waves.hpp"
#include "harness/judge/facts.hpp"

namespace mhdbench {

/// A case with its exact solution worked out, once for all its runs. Threads may share one.
struct PreparedCase {
  Case setup;
  std::optional<RiemannSolution> tube;  ///< Of a tube whose reference is exact.
  std::optional<SmoothWave> wave;
  std::string reference_fault;  ///< Why the exact solver gave no answer, if so.

  State scales = {};     ///< What errors are small against: see `primitive_scales`.
  double variation = 0;  ///< The initial data's mean departure from uniform, over the scales.
  /// The index in `primitive_names` of the one to show: the density, unless it hardly varies.
  int leading_variable = 0;
  CaseFacts facts = {};  ///< For the judge.

  /// Whether the solution is known at every point, from an exact solver or from formulas.
  [[nodiscard]] bool has_exact_reference() const;
  [[nodiscard]] bool has_finest_reference() const {
    return setup.reference.kind == CaseReference::Kind::finest;
  }
  [[nodiscard]] const Frame* frame() const { return frame_of(setup.initial); }
};

/// Throws InputError for a wave or a branch that does not exist.
[[nodiscard]] PreparedCase prepare_case(Case setup);

/// A tube or a wave at one time, in its own frame, as a function of frame.distance - origin.
struct PlanarProfile {
  Frame frame;
  double origin = 0;
  std::function<State(double)> state;
  std::vector<double> breaks;  ///< Where it jumps or has a kink.
};

/// It refers to `prepared`. Throws InputError for a time past a wave's breaking.
[[nodiscard]] PlanarProfile planar_profile(const PreparedCase& prepared, double time);

}  // namespace mhdbench
