#pragma once

#include "harness/verify/plan.hpp"
#include "reports/records.hpp"

namespace mhdbench {

/// The series whose failed run a true claim foretells, each with that as a known failure.
using ForetoldFailures = std::map<const Series*, KnownFailure>;

/// Sets the published values beside the measurements in `results.runs`, and judges the claims.
[[nodiscard]] ForetoldFailures judge_findings(const Plan& plan, const PreparedCase& prepared,
                                              Results& results);

}  // namespace mhdbench
