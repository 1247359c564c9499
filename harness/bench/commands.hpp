#pragma once

#include "harness/cli/command.hpp"

/// Each command is one file here, and one line in the table of main.cpp.
namespace mhdbench {

[[nodiscard]] Command verify_command();
[[nodiscard]] Command list_command();
[[nodiscard]] Command run_one_command();
[[nodiscard]] Command score_command();
[[nodiscard]] Command gate_command();
[[nodiscard]] Command diff_command();
[[nodiscard]] Command merge_command();
[[nodiscard]] Command exact_command();
[[nodiscard]] Command flux_command();
[[nodiscard]] Command audit_command();
[[nodiscard]] Command bench_command();
[[nodiscard]] Command plot_command();
[[nodiscard]] Command reference_command();

}  // namespace mhdbench
