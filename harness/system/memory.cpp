#include "harness/system/memory.hpp"

#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

#include "solvers/state/errors.hpp"

namespace mhdbench {

double physical_memory() {
  return static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
}

double usable_memory() {
  double bytes = physical_memory();
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit = {};
    if (getrlimit(resource, &limit) == 0) {
      bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
    }
  }
  // A container's limit, under cgroups 2 and 1; "max" reads as no number.
  for (const char* path :
       {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}) {
    if (double limit = 0; std::ifstream(path) >> limit) bytes = std::min(bytes, limit);
  }
  return bytes;
}

void require_memory(const std::string& job, double bytes) {
  constexpr double gigabyte = 1e9;
  static const double usable = usable_memory();
  if (bytes <= usable) return;
  throw SystemError(fmt::format("{} needs {:.1f} GB of memory, but only {:.1f} GB can be had here",
                                job, bytes / gigabyte, usable / gigabyte));
}

void out_of_memory(const std::string& job) {
  throw SystemError(fmt::format("{} needs more than the {:.1f} GB of memory that can be had here",
                                job, 1e-9 * usable_memory()));
}

}  // namespace mhdbench
