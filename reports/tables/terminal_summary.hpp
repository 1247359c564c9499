#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "reports/records/records.hpp"

namespace mhdbench {

struct WrittenReport {
  std::filesystem::path page;      ///< report.html.
  std::vector<std::string> notes;  ///< What is missing and why, such as figures without gnuplot.
};

struct Screen {
  int rows = 40;
  int columns = 100;
  bool colour = false;
};

/// The size of standard output if it is a terminal, with colour unless NO_COLOR is set.
[[nodiscard]] Screen standard_output_screen();

/// Failures, then errors, orders and verdicts, then the report's path: at most one screen.
[[nodiscard]] std::string terminal_summary(const Results& results, const WrittenReport& report = {},
                                           const Screen& screen = standard_output_screen());

}  // namespace mhdbench
