#include <gtest/gtest.h>

#include "harness/io/large_input.hpp"
#include "harness/io/report_files.hpp"
#include "tests/support/files.hpp"

namespace mhdbench::test {
namespace {

TEST(ConcurrentUpdates, OfOneBaselineAllTakeEffect) {
  const ScratchFolder folder;
  const std::string script = R"(for flux in llf hlle hlld roe; do
      "$0" gate baseline.json --update "$1" --scheme plm-$flux --cells 32,64 --threads 1 &
    done; wait)";
  std::size_t runs = 0;
  // The first four make the file, and the others add to it.
  for (const char* tube : {"toro-1", "ryu-jones-2a"}) {
    const ProgramResult result =
        run_program({"sh", "-c", script, built_program("mhdbench"), tube}, folder.path());
    runs += 8;
    EXPECT_EQ(read_results(folder.path() / "baseline.json").runs.size(), runs) << result.err;
  }
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 1);
}

}  // namespace
}  // namespace mhdbench::test
