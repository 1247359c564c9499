#include "solvers/physics/passes.hpp"

#include <gtest/gtest.h>

#include <vector>

namespace mhdbench {
namespace {

TEST(Passes, EachEntryMeetsItsOwnScratchOnceInEachPass) {
  for (const Index end : {-2, -1, 1, 2, 3, 9}) {
    std::vector<Index> found, expected;
    in_passes<Index, 4, double>(
        -2, end, nullptr, [](Index i, Index& kept) { kept = 10 * i; },
        [](Index i, Index& kept) { kept += i; },
        [&](Index /*i*/, Index kept) { found.push_back(kept); });
    for (Index i = -2; i < end; ++i) expected.push_back(11 * i);
    EXPECT_EQ(found, expected);
  }
}

}  // namespace
}  // namespace mhdbench
