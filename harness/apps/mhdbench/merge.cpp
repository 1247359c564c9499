#include "harness/apps/command.hpp"
#include "harness/apps/mhdbench/output.hpp"
#include "harness/io/report_files.hpp"
#include "harness/regression/shards.hpp"

namespace mhdbench {
namespace {

int merge_shard_files(const Arguments& arguments) {
  Results results = gate::merge_shards({arguments.operands.begin(), arguments.operands.end()});
  const WrittenReport report =
      wants_report(arguments) ? write_report(results, report_folder(arguments)) : WrittenReport{};
  const int exit_code = exit_code_of(results, arguments);
  if (!arguments.json()) results.tables.clear();  // They would crowd the verdicts off the screen.
  print_results(std::move(results), report, arguments);
  return exit_code;
}

}  // namespace

Command merge_command() {
  return {.name = "merge",
          .summary = "Join the shards of a sweep in one report",
          .operands = "SHARD...",
          .least_operands = 1,
          .most_operands = Command::any_number,
          .details = "SHARD is a file from 'mhdbench verify --shard I/N', or a folder to search.",
          .flags = {report_flag(), strict_flag()},
          .computes = false,
          .examples = {"mhdbench merge shards --out results"},
          .run = merge_shard_files};
}

}  // namespace mhdbench
