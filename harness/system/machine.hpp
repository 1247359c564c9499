#pragma once

#include <map>
#include <string>

namespace mhdbench {

/// The CPU time so far of the calling thread and the others of its OpenMP team.
[[nodiscard]] double cpu_seconds(int threads = 1);

/// The version, compiler, vector width, processor and date, for a results document.
[[nodiscard]] std::map<std::string, std::string> provenance();

/// What `--version` prints: the release, the commit, the compiler and the vector width.
[[nodiscard]] std::string version_text(const std::string& program);

/// The release, such as "0.1.0".
[[nodiscard]] std::string program_version();

}  // namespace mhdbench
