#include "harness/system/machine.hpp"

#include <fmt/chrono.h>

#include <ctime>
#include <fstream>

#include "harness/system/build_facts.hpp"
#include "solvers/physics/vector_width.hpp"

namespace mhdbench {
namespace {

std::string processor_name() {
  std::ifstream file("/proc/cpuinfo");
  for (std::string line; std::getline(file, line);) {
    const std::size_t colon = line.find(": ");
    if (line.starts_with("model name") && colon != std::string::npos) return line.substr(colon + 2);
  }
  return "unknown";
}

}  // namespace

double cpu_seconds(int threads) {
  double sum = 0;
#pragma omp parallel num_threads(threads) reduction(+ : sum)
  {
    timespec now = {};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    sum += static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
  }
  return sum;
}

std::string version_text(const std::string& program) {
  return fmt::format("{} {}\ncommit {}\ncompiler {}\nvectors of {} doubles ({} bits)\n", program,
                     MHDBENCH_VERSION, built_commit, built_compiler, vector_width(),
                     64 * vector_width());
}

std::map<std::string, std::string> provenance() {
  return {{"version", MHDBENCH_VERSION},
          {"commit", built_commit},
          {"compiler", built_compiler},
          {"vector", fmt::format("{} doubles", vector_width())},
          {"processor", processor_name()},
          {"date", fmt::format("{:%Y-%m-%d %H:%M} UTC", fmt::gmtime(std::time(nullptr)))}};
}

std::string program_version() { return MHDBENCH_VERSION; }

}  // namespace mhdbench
