#pragma once

#include <string>

namespace mhdbench {

[[nodiscard]] double physical_memory();

/// The bytes that this process may use: the machine's memory, or less under a ulimit or a cgroup.
[[nodiscard]] double usable_memory();

/// Throws SystemError if a job, named as the subject of a sentence, needs more than that.
void require_memory(const std::string& job, double bytes);

/// Throws the SystemError of a job whose need was not known beforehand.
[[noreturn]] void out_of_memory(const std::string& job);

}  // namespace mhdbench
