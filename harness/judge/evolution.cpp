#include <fmt/format.h>

#include "harness/judge/checks.hpp"

namespace mhdbench::judge {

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

}  // namespace mhdbench::judge
