#include "harness/bench/selection_flags.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "harness/cli/console.hpp"
#include "reports/escape.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {

std::vector<Flag> with_run_flags(std::vector<Flag> own) {
  std::ranges::move(common_run_flags(), std::back_inserter(own));
  std::ranges::move(outside_flags(), std::back_inserter(own));
  return own;
}

std::vector<Flag> with_selection_flags(const std::vector<Flag>& own) {
  std::vector<Flag> flags = {
      {"scheme", "GLOB", "such as 'plm-*' or 'ppm-hlld:variables=characteristic'", true},
      {"suite", "quick|full|papers", "a suite's cases, schemes and grids (with no CASE: quick)"},
      {"large", "", "add the suite's large grids, which take much longer"},
      {"cells", "N,N...", "resolutions, each as 64 or 64x128 (default: the case's)"}};
  flags.insert(flags.end(), own.begin(), own.end());
  return with_run_flags(std::move(flags));
}

std::string typed_command(const std::string& name, const Arguments& arguments) {
  std::vector<std::string> words = {"mhdbench", name};
  words.insert(words.end(), arguments.operands.begin(), arguments.operands.end());
  for (const auto& [flag, values] : arguments.values) {
    if (values.empty()) words.push_back("--" + flag);
    for (const std::string& value : values) words.insert(words.end(), {"--" + flag, value});
  }
  return shell_command(words);
}

Results run_with_progress(const Plan& plan, const OutsideCode& outside, SweepOptions options) {
  options.runner = std::bind_front(&OutsideCode::run, &outside);
  const ProgressLine line;
  options.progress = [&](const SweepProgress& progress) {
    line.show(fmt::format("{:3.0f}%  {} of {} runs  {}", 100 * progress.share_done,
                          progress.runs_done, progress.runs, escape_terminal(progress.latest)));
  };
  Results results = run_plan(plan, options);
  for (CaseRecord& record : results.cases) record.command += outside.command_flags();
  return results;
}

}  // namespace mhdbench
