#pragma once

#include "harness/apps/command.hpp"
#include "harness/production/job.hpp"

namespace mhdbench {

[[nodiscard]] std::vector<Flag> production_flags();

/// On a restart, `earlier` gives what the command line leaves out. Throws InputError, also for what
/// a restart cannot change.
[[nodiscard]] Job read_job(const Arguments& arguments, const std::optional<Recipe>& earlier);

[[nodiscard]] Limits read_limits(const Arguments& arguments);

}  // namespace mhdbench
