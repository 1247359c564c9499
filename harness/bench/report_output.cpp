#include "harness/bench/report_output.hpp"

#include <nlohmann/json.hpp>

#include "harness/cli/console.hpp"
#include "reports/results_json.hpp"

namespace mhdbench {

Flag report_flag() {
  return {"out", "DIR", "the report's folder (default: results; none with --format json)"};
}

std::filesystem::path report_folder(const Arguments& arguments) {
  return arguments.text("out").value_or("results");
}

bool wants_report(const Arguments& arguments) { return arguments.has("out") || !arguments.json(); }

Flag strict_flag() {
  return {"strict", "", "exit with 1 also if a scheme's accuracy is not judged"};
}

int exit_code_of(const Results& results, const Arguments& arguments) {
  if (!results.passed()) return exit_failed;
  if (!arguments.has("strict") || unjudged_schemes(results).empty()) return exit_ok;
  print_note("--strict: accuracy was not judged, so the exit code is 1");
  return exit_failed;
}

void print_results(Results results, const WrittenReport& report, const Arguments& arguments,
                   const std::string& preface) {
  if (arguments.json()) {
    for (const std::string& note : report.notes) print_note(note);
    print_json(results_json(results));
    return;
  }
  // Every run has these, for scripts; the screen keeps to what the case itself measures.
  for (RunRecord& run : results.runs) {
    for (const char* name : {"conserved_l1", "drifts_until"}) run.measurements.erase(name);
  }
  print_text(preface + terminal_summary(results, report));
}

}  // namespace mhdbench
