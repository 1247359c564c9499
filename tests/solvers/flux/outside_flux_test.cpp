#include "solvers/flux/outside_flux.hpp"

#include <gmock/gmock.h>

#include <bit>
#include <cmath>
#include <numeric>

#include "solvers/mesh/rows.hpp"

namespace mhdbench::test {
namespace {

/// A row of ones, and a flux that copies the left state but forgets `mz` where vx is 7.
class GuardedRow : public testing::Test {
 protected:
  static constexpr Index count = 301, pitch = 304;

  void solve() {
    const auto copy = [&](const FaceRow& row) {
      for (Index i = 0; i < row.count; ++i, ++shown) {
        for (int v = 0; v < variable_count; ++v) {
          if (v == 3 && row.left.vx[i] == 7) continue;
          (row.flux.*conserved_members<double*>[v])[i] =
              (row.left.*primitive_members<const double*>[v])[i];
        }
      }
    };
    const auto refuse = [&](const FaceRow& row, Index i) { refused.push_back(row.left.vy[i]); };
    guarded_flux({.solve = copy, .refuse = refuse}, Gas{})(
        {ConstRows(left).primitive(), ConstRows(right).primitive(), fluxes.conserved(), count});
  }

  std::vector<double> memory = std::vector<double>(pitch * 3 * variable_count, 1.0);
  Rows left = {memory.data(), pitch}, right = left.from_variable(variable_count),
       fluxes = right.from_variable(variable_count);
  Index shown = 0;
  std::vector<double> refused;
};

TEST_F(GuardedRow, HidesUnphysicalFacesFromTheFluxAndGivesThemNan) {
  left[density_slot][5] = -1;
  right[momentum_slot][count - 1] = INFINITY;
  solve();
  EXPECT_EQ(shown, count - 2);
  EXPECT_THAT(refused, testing::IsEmpty());
  for (Index i = 0; i < count; ++i) {
    EXPECT_EQ(std::isnan(fluxes[density_slot][i]), i == 5 || i == count - 1) << i;
  }
}

TEST_F(GuardedRow, NamesEachFaceWhoseFluxIsLeftUnset) {
  for (const Index i : {Index{2}, count - 1}) {
    left[momentum_slot][i] = 7;
    left[momentum_slot + 1][i] = static_cast<double>(i);
  }
  solve();
  EXPECT_THAT(refused, testing::ElementsAre(2, count - 1));
}

TEST_F(GuardedRow, GivesBothSidesTheMeanNormalField) {
  right[field_slot][280] = 3;
  solve();
  EXPECT_EQ(fluxes[field_slot][280], 2);
}

TEST_F(GuardedRow, CopiesJustTheAskedFacesOutOfTheirRowsAndBack) {
  for (int v = 0; v < variable_count; ++v) std::iota(left[v], left[v] + count, 1000.0 * (v + 1));
  constexpr Index first = 3;
  for (Index faces = 0; faces <= 11; ++faces) {
    std::vector<State> states(faces);
    gather_faces(ConstRows(left).primitive(), first, states);
    std::vector<Conserved<double>> copies;
    for (Index i = 0; i < faces; ++i) {
      for (int v = 0; v < variable_count; ++v) {
        EXPECT_EQ(states[i].*primitive_members<double>[v],
                  (ConstRows(left).primitive().*primitive_members<const double*>[v])[first + i]);
      }
      copies.push_back(std::bit_cast<Conserved<double>>(states[i]));
    }
    scatter_faces(copies, fluxes.conserved(), first);
    for (int v = 0; v < variable_count; ++v) {
      for (Index i = 0; i < 20; ++i) {
        EXPECT_EQ(fluxes[v][i], i >= first && i < first + faces ? left[v][i] : 1) << faces;
      }
    }
  }
}

}  // namespace
}  // namespace mhdbench::test
