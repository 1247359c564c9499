#include <gtest/gtest.h>

#include <algorithm>

#include "harness/production/parallel/decomposition.hpp"

namespace mhdbench {
namespace {

TEST(Decomposition, GivesEveryCellToOneRankInBlocksNoThinnerThanTheGhosts) {
  const Grid grid = {3, {13, 7, 22}};
  for (int ranks = 1; ranks <= 60; ++ranks) {
    const Decomposition cut = decompose(grid, {}, 3, ranks);
    ASSERT_LE(cut.ranks(), ranks);
    std::vector<int> owners(grid.cell_count());
    for (int rank = 0; rank < cut.ranks(); ++rank) {
      const Box box = cut.box(rank);
      for_each_cell(box,
                    [&](const Index3& cell) { ++owners[cell[0] + 13 * (cell[1] + 7 * cell[2])]; });
      for (int axis = 0; axis < 3; ++axis) {
        EXPECT_GE(box.size(axis), 3);
        EXPECT_EQ(cut.box(cut.neighbour(rank, axis, 1)).begin[axis],
                  box.end[axis] % grid.cells[axis]);
        EXPECT_EQ(cut.neighbour(cut.neighbour(rank, axis, 1), axis, 0), rank);
      }
    }
    EXPECT_EQ(std::ranges::count(owners, 1), grid.cell_count()) << ranks << " ranks";
  }
}

TEST(Decomposition, UsesAllRanksWhereItCanAndElseTheMost) {
  for (int ranks = 1; ranks <= 21; ++ranks) {
    EXPECT_EQ(decompose({3, {64, 64, 64}}, {}, 3, ranks).ranks(), ranks);
  }
  EXPECT_EQ(decompose({3, {16, 16, 16}}, {}, 3, 7).ranks(), 6);
  EXPECT_EQ(decompose({1, {8, 1, 1}}, {}, 3, 4).ranks(), 2);
}

TEST(Decomposition, CountsPastThirtyTwoBits) {
  const Decomposition cut = decompose({3, {8192, 8192, 8192}}, {}, 3, 64);
  EXPECT_EQ(cut.box(63).count(), Index{1} << 33);
  EXPECT_EQ(cut.box(63).end, (Index3{8192, 8192, 8192}));
}

TEST(Decomposition, LeavesAShiftedAxisAndXWhole) {
  Boundaries boundaries;
  boundaries.sides[1] = {Boundary::shifted, Boundary::shifted};
  EXPECT_EQ(decompose({3, {64, 16, 16}}, boundaries, 3, 4).blocks, (Index3{1, 1, 4}));
}

}  // namespace
}  // namespace mhdbench
