#pragma once

#include <string>
#include <vector>

#include "solvers/state/part.hpp"

namespace mhdbench {

/// A row of the table of ways in which an unsplit method treats div B.
struct DivergenceTreatment {
  std::string name;
  std::string description;
  bool staggered = false;  ///< The normal field lives on faces, and an EMF advances it.
  Invariants lacks = {};
};

[[nodiscard]] inline const std::vector<DivergenceTreatment>& divergence_treatments() {
  static const std::vector<DivergenceTreatment> table = {
      {"ct", "Constrained transport: div B stays at round-off (Evans and Hawley 1988)", true},
      {"none",
       "The field lives in cells, and nothing controls its divergence",
       false,
       {Invariant::stream_stability}},
  };
  return table;
}

}  // namespace mhdbench
