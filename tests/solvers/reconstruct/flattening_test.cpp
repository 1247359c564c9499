#include "solvers/reconstruct/flattening.hpp"

#include <gtest/gtest.h>

#include <algorithm>

namespace mhdbench {
namespace {

using Pressures = std::array<double, 7>;

/// The middle cell's flattening, in gas whose velocity falls by `closing` from cell to cell.
double share_of(const Pressures& pressures, double closing = 1, double unit = 1) {
  std::array<ShockSigns<double>, 7> cells = {};
  for (int n = 0; n < 7; ++n) cells[n] = {unit * pressures[n], -closing * n};
  return flattening(cells);
}

TEST(FlatteningShare, IsWholeWithinTwoCellsOfAStrongStep) {
  for (int step = 1; step < 7; ++step) {
    Pressures pressures = {1, 1, 1, 1, 1, 1, 1};
    std::fill_n(pressures.begin(), step, 10);
    EXPECT_EQ(share_of(pressures), step >= 2 && step <= 5 ? 1 : 0) << "below cell " << step;
  }
}

TEST(FlatteningShare, SparesWeakJumpsExpansionsAndResolvedCompressions) {
  EXPECT_EQ(share_of({1.3, 1.3, 1.3, 1, 1, 1, 1}), 0);
  EXPECT_EQ(share_of({10, 10, 10, 1, 1, 1, 1}, -1), 0);
  EXPECT_EQ(share_of({64, 32, 16, 8, 4, 2, 1}), 0);
  EXPECT_EQ(share_of({1, 1, 1, 1, 1, 1, 1}), 0);
}

TEST(FlatteningShare, FollowsThePapersRampInAnyUnitsAndEitherDirection) {
  // 8 of the jump of 10 lie between the middle cell's neighbours: 10 (0.8 - 0.75) by eq. A.2.
  for (const double unit : {1e-30, 1.0, 1e30}) {
    EXPECT_NEAR(share_of({11, 11, 10, 6, 2, 1, 1}, 1, unit), 0.5, 1e-13) << unit;
    EXPECT_NEAR(share_of({1, 1, 2, 6, 10, 11, 11}, 1, unit), 0.5, 1e-13) << unit;
  }
}

}  // namespace
}  // namespace mhdbench
