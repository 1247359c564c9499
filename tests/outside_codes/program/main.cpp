// An ideal-MHD program that shares no code with the bench: outside_code run.json key=value...
#include <cstdio>
#include <exception>

#include "solver.hpp"

namespace outside_code {
namespace {

template <class Real>
Fields solve(const Run& run, const Options& options) {
  Solver<Real> solver(run, options);
  solver.advance_to(run.time);
  return solver.fields();
}

void run_program(std::span<char* const> words) {
  if (words.size() < 2) throw std::runtime_error("usage: outside_code run.json key=value...");
  Options options = parse_options(words.subspan(2));
  planted_fault = options.fault;
  const Run run = read_run(words[1], options.divergence == Divergence::ct);
  if (run.grid.dimensions == 1) options.divergence = Divergence::none;
  write_fields(run,
               options.single_precision ? solve<float>(run, options) : solve<double>(run, options),
               options.digits);
}

}  // namespace
}  // namespace outside_code

int main(int count, char** words) {
  try {
    outside_code::run_program({words, words + count});
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
