#include <fmt/format.h>

#include <cmath>

#include "harness/judge/check.hpp"

namespace mhdbench {
namespace {

/// A failure measures the least share of the end time that a run reached.
Check check_run(const Evidence& evidence) {
  CheckRecord check = {.verdict = Verdict::pass};
  for (const RunRecord& run : evidence.runs) {
    const std::string fault = fault_of(run);
    if (fault.empty()) continue;
    if (check.verdict == Verdict::pass) {
      check.reason = fmt::format("{}, {}", on_cells(run), fault);
    }
    check.verdict = Verdict::fail;
    check.bound = Bound::at_least;
    check.measured = std::fmin(check.measured, run.share_reached.value_or(0));
  }
  return check;
}

}  // namespace

CheckInfo run_check() {
  return {.name = run_check_name,
          .judge = check_run,
          .told_by_numbers = true,
          .sees_failed_runs = true};
}

}  // namespace mhdbench
