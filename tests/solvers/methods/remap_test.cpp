#include <gtest/gtest.h>

#include "solvers/methods/remap/parabola.hpp"
#include "tests/solvers/setups.hpp"

namespace mhdbench::test {
namespace {

TEST(RemapParabola, EdgesOfUnequalCellsAreExactForACubic) {
  const auto cubic = [](double x) { return 3 * x + 0.2 * x * x + 0.04 * x * x * x; };
  const auto integral = [](double x) { return x * x * (1.5 + x * (0.2 / 3 + 0.01 * x)); };
  const std::array<double, 6> faces = {-1.1, -0.6, 0.2, 0.5, 1.4, 2};
  std::array<double, 5> widths{}, means{};
  for (int n = 0; n < 5; ++n) {
    widths[n] = faces[n + 1] - faces[n];
    means[n] = (integral(faces[n + 1]) - integral(faces[n])) / widths[n];
  }
  const FaceValues<double> face_values = split::CubicFaceValues<double>(widths)(
      {means[0] - means[2], means[1] - means[2], means[3] - means[2], means[4] - means[2]});
  EXPECT_NEAR(means[2] + face_values.lower, cubic(faces[2]), 1e-14);
  EXPECT_NEAR(means[2] + face_values.upper, cubic(faces[3]), 1e-14);
}

TEST(RemapParabola, MeanBesideAnEdgeIsTheIntegral) {
  // x² on [0, 1] has the mean 1/3, and over its last quarter the mean 37/48.
  EXPECT_NEAR(1 + split::mean_beside_face(2.0 / 3, -1.0 / 3, 0.25), 37.0 / 48, 1e-15);
}

/// The Mach 10 shock of the paper's figure 4, slowed to a third of its speed on the grid, which
/// makes it noisy: the largest error in the density a little way behind it.
double noise_behind_fast_shock(const std::string& scheme) {
  const double unit = 1 / std::sqrt(2 * two_pi);
  const State behind = {3.896, -3.7, -0.057, -0.228, 305.9, 5 * unit, 3.951 * unit, 15.8 * unit};
  const State ahead = {1, -19, 0, 0, 1, 5 * unit, unit, 4 * unit};
  Simulation run = start(unit_box({200, 1, 1}, Boundary::outflow), scheme,
                         [&](const Vector3& at) { return at[0] < 0.5 ? behind : ahead; });
  run.run_to(0.126);
  double noise = 0;
  for (Index i = 115; i < 135; ++i) {  // The shock has reached cell 140.
    noise = std::max(noise, std::abs(run.cell({i, 0, 0}).mass / behind.rho - 1));
  }
  return noise;
}

TEST(RemapViscosity, CalmsTheGasBehindAStrongShock) {
  const double without = noise_behind_fast_shock("remap-dw:viscosity=0");
  EXPECT_LT(without, 0.05);  // The paper's bound.
  EXPECT_LT(noise_behind_fast_shock("remap-dw"), 0.5 * without);
}

TEST(RemapContact, MovesWithoutDisturbingPressureOrVelocity) {
  Simulation run = start(unit_box({64, 1, 1}), "remap-dw", [](const Vector3& at) {
    return State{at[0] < 0.5 ? 10.0 : 0.1, 1, 0.5, 0, 1, 0.7, 0.4, 0.2};
  });
  run.run_to(0.2);
  for (const auto& cell : all_cells(run)) {
    const State w = to_primitive(cell, {});
    ASSERT_NEAR(w.p, 1, 1e-11);
    ASSERT_NEAR(w.vx, 1, 1e-11);
    ASSERT_TRUE(w.rho > 0.1 - 1e-11 && w.rho < 10 + 1e-11) << w.rho;
  }
}

}  // namespace
}  // namespace mhdbench::test
