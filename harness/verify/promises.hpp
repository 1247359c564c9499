#pragma once

#include "harness/judge/facts.hpp"
#include "harness/verify/plan.hpp"

namespace mhdbench {

/// The scheme's order on the case's flow, were that smooth.
[[nodiscard]] double promised_order(const Series& series);

/// What the series' scheme declares, and what its case and suite say of it. A code that hands over
/// face fields, so that its `runs` have a div B, thereby promises to keep that at round-off.
[[nodiscard]] Promises promises_of(const Series& series, const std::vector<RunRecord>& runs);

[[nodiscard]] bool has_div_b(const std::vector<RunRecord>& runs);

}  // namespace mhdbench
