#pragma once

#include <filesystem>

#include "harness/cli/command.hpp"
#include "reports/report.hpp"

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

}  // namespace mhdbench
