#include "solvers/driving/force_band.hpp"

#include <gmock/gmock.h>

namespace mhdbench {
namespace {

using testing::HasSubstr;

Grid box_of(int dimensions, const Index3& cells, const Vector3& sides) {
  return {dimensions, cells, {0, 0, 0}, sides};
}

TEST(ForceBand, OneThatLeavesAnAxisUnstirredIsNamedWithOneThatDoesNot) {
  for (const auto& [grid, axes, advice] :
       {std::tuple{box_of(3, {6, 6, 24}, {0.25, 0.25, 1}), "along x or y,", std::array{4, 12}},
        {box_of(3, {32, 32, 8}, {4, 4, 1}), "along z,", {4, 12}},
        {box_of(2, {64, 8, 1}, {8, 1, 1}), "along y,", {8, 16}},
        // Its one wave along y lies at the very edge of the band.
        {box_of(2, {24, 8, 1}, {2.999, 1, 1}), "along y,", {3, 9}},
        // The cells cut the band short.
        {box_of(2, {16, 4, 1}, {4, 1, 1}), "along y,", {4, 8}}}) {
    const std::string fault = band_fault({}, grid).value_or("");
    EXPECT_THAT(fault, HasSubstr(axes));
    EXPECT_THAT(fault, testing::EndsWith("[" + std::to_string(advice[0]) + ", " +
                                         std::to_string(advice[1]) + "] would drive it"));
    EXPECT_EQ(band_fault({.k_min = 1.0 * advice[0], .k_max = 1.0 * advice[1]}, grid), std::nullopt);
  }
}

TEST(ForceBand, TheAdviceSaysWhenTheCellsOrTheBoxMustChange) {
  EXPECT_THAT(band_fault({}, box_of(2, {8, 8, 1}, {8, 1, 1})).value_or(""),
              HasSubstr("on more cells"));
  EXPECT_THAT(band_fault({}, box_of(2, {256, 8, 1}, {32, 1, 1})).value_or(""),
              HasSubstr("differ by a factor of 32"));
  EXPECT_THAT(
      band_fault({.k_min = 1.1, .k_max = 1.3}, box_of(3, {8, 8, 8}, {1, 1, 1})).value_or(""),
      HasSubstr("[1, 2] would drive it"));
}

TEST(ForceBand, OrdinaryBoxesAndAxesOfOneCellPass) {
  for (const Grid& grid : {box_of(1, {8, 1, 1}, {5, 1, 1}), box_of(3, {8, 8, 8}, {1, 1, 1}),
                           box_of(3, {8, 8, 16}, {1, 1, 2}), box_of(3, {8, 8, 1}, {8, 8, 1})}) {
    EXPECT_EQ(band_fault({}, grid), std::nullopt) << grid.upper[0];
  }
}

}  // namespace
}  // namespace mhdbench
