#pragma once

#include <vector>

#include "harness/judge/facts.hpp"

namespace mhdbench {

/// The verdicts on one scheme's measured runs of a case, coarsest first. It is a pure function:
/// it runs nothing and reads no clock, and no later step changes what it gives.
[[nodiscard]] std::vector<CheckRecord> judge_runs(const CaseFacts& facts, const Promises& promises,
                                                  const std::vector<RunRecord>& runs);

}  // namespace mhdbench
