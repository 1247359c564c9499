#pragma once

#include "harness/regression/trace.hpp"

namespace mhdbench::gate {

/// The values of one place in a pass, such as the state left of a face. NaN where there is none.
struct TracedValues {
  std::string label;
  bool primitive = true;  ///< Else they go by `conserved_names`.
  State values = {};
};

/// A face's two states, with its normal as x.
struct TracedFace {
  State left = {}, right = {};
  Gas gas;
  std::string origin;  ///< In words.
};

/// The first place where two traces differ, or where a run failed.
struct Parting {
  Index step = 0;
  Index pass = 0;  ///< From 1; 0 if it concerns the whole step.
  /// "time step", "reconstruction", "flux", "CT", "update", "failure" or "length".
  std::string stage;
  std::string what;  ///< In words.
  std::string variable = {};
  std::optional<int> axis = {};  ///< A face's normal, or an edge's direction.
  std::vector<Index> cell = {};  ///< Whose lower face or edge is meant.
  std::optional<std::array<double, 2>> values = {};
  std::vector<TracedValues> around = {};
  std::optional<TracedFace> face = {};
};

struct TraceComparison {
  Index steps = 0;  ///< That were compared.
  std::optional<Parting> parting;
  std::optional<Parting> failure;  ///< Of the first trace that has one.
};

/// Values differ if they are further apart than `tolerance` times their size plus the case's scale.
/// Throws InputError for traces on different grids, or with no step in common.
[[nodiscard]] TraceComparison compare_traces(TraceReader& a, TraceReader& b, double tolerance);

/// Reads on to the step that failed, if one did.
[[nodiscard]] std::optional<Parting> find_failure(TraceReader& trace);

/// A case file for `flux` and `exact`; nothing if a state is not physical.
[[nodiscard]] std::optional<std::string> face_case(const TracedFace& face);

}  // namespace mhdbench::gate
