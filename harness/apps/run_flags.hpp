#pragma once

#include "harness/apps/command.hpp"
#include "harness/setup/plan.hpp"

// The flags that both programs take for a run.
namespace mhdbench {

/// --option, --cfl, --no-fallback, --sampling and --time.
[[nodiscard]] std::vector<Flag> common_run_flags();

/// The operands are the cases. Flags that the command lacks are left empty.
[[nodiscard]] Selection read_selection(const Arguments& arguments);

[[nodiscard]] std::optional<Sampling> read_sampling_flag(const Arguments& arguments);

}  // namespace mhdbench
