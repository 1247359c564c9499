#pragma once

#include "harness/apps/command.hpp"
#include "reports/records/records.hpp"
#include "reports/tables/terminal_summary.hpp"

// What the commands that end in a report share.
namespace mhdbench {

/// --out.
[[nodiscard]] Flag report_flag();
[[nodiscard]] std::filesystem::path report_folder(const Arguments& arguments);

/// A script that reads the JSON gets no files that it did not ask for.
[[nodiscard]] bool wants_report(const Arguments& arguments);

/// --strict.
[[nodiscard]] Flag strict_flag();
[[nodiscard]] int exit_code_of(const Results& results, const Arguments& arguments);

/// Prints the JSON document, or else `preface` and the summary.
void print_results(Results results, const WrittenReport& report, const Arguments& arguments,
                   const std::string& preface = "");

/// A run's errors by variable and by wave, each table after an empty line; empty if it has none.
[[nodiscard]] std::string error_tables(const RunRecord& run);

}  // namespace mhdbench
