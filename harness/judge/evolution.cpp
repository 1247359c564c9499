#include <fmt/format.h>

#include "harness/judge/check.hpp"

namespace mhdbench {
namespace {

/// After a whole period of a wave, doing nothing has no error at all.
Check check_evolution(const Evidence& evidence) {
  for (const RunRecord& run : evidence.runs) {
    if (run.unmoved.empty()) continue;
    return CheckRecord{
        .reason = fmt::format("{} the run left {} as in the initial data, though the exact "
                              "solution moves; if the code is that exact, try another time",
                              on_cells(run), fmt::join(run.unmoved, ", "))};
  }
  return std::nullopt;
}

}  // namespace

CheckInfo evolution_check() { return {.name = "evolution", .judge = check_evolution}; }

}  // namespace mhdbench
