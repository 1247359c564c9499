#include <gtest/gtest.h>

#include <cmath>

#include "solvers/reconstruct/limiters/limiter.hpp"
#include "solvers/reconstruct/ppm.hpp"
#include "solvers/reconstruct/weno.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

/// The error at both faces of the cell at x, from exact cell averages of sin.
template <class Formula>
double face_error(Formula formula, double x, double h) {
  const auto average = [&](int n) { return std::sin(x + n * h) * std::sin(h / 2) / (h / 2); };
  const double centre = average(0);
  const FaceValues<double> face_values = formula(Stencil<double>{
      average(-2) - centre, average(-1) - centre, average(1) - centre, average(2) - centre});
  return std::abs(centre + face_values.lower - std::sin(x - h / 2)) +
         std::abs(centre + face_values.upper - std::sin(x + h / 2));
}

template <class Formula>
double order_at(Formula formula, double x) {
  return std::log2(face_error(formula, x, 0.04) / face_error(formula, x, 0.02));
}

TEST(FaceValues, CentredParabolasAreOfFourthOrderEvenAtAnExtremum) {
  EXPECT_NEAR(order_at(ppm_face_values<double, Faces::centred>, 0.7), 4, 0.1);
  EXPECT_NEAR(order_at(ppm_face_values<double, Faces::centred>, M_PI / 2), 4, 0.1);
}

TEST(FaceValues, UpwindParabolasAreOfFifthOrderEvenAtAnExtremum) {
  EXPECT_NEAR(order_at(ppm_face_values<double, Faces::upwind>, 0.7), 5, 0.1);
  // The leading error is the fifth derivative, which vanishes at a crest.
  EXPECT_NEAR(order_at(ppm_face_values<double, Faces::upwind>, M_PI / 2), 6, 0.1);
}

TEST(FaceValues, WenoHasItsDesignOrder) {
  EXPECT_GT(
      order_at(
          [](const Stencil<double>& q) { return weno3_face_values<double>({q[-1], q[1]}, 1e-2); },
          0.7),
      2.9);
  EXPECT_GT(order_at([](const Stencil<double>& q) { return weno5_face_values(q, 1e-2); }, 0.7),
            4.9);
}

TEST(FaceValues, NothingReachesAcrossAStep) {
  const Stencil<double> before_step = {0, 0, 1, 1};
  for (const FaceValues<double>& face_values :
       {ppm_face_values(before_step), ppm_face_values<double, Faces::upwind>(before_step),
        weno3_face_values<double>({0, 1}, 1e-8), weno5_face_values(before_step, 1e-8)}) {
    EXPECT_NEAR(face_values.lower, 0, 1e-12);
    EXPECT_NEAR(face_values.upper, 0, 1e-12);
  }
}

TEST(FaceValues, TheClassicParabolaIsFlatAtAnExtremumAndExactOnALine) {
  EXPECT_EQ(clipped_ppm_face_values<double>({-4, -1, -1, -4}).upper, 0);
  EXPECT_EQ(clipped_ppm_face_values<double>({-2, -1, 1, 2}).lower, -0.5);
  EXPECT_NEAR(order_at(clipped_ppm_face_values<double>, 0.7), 4, 0.1);
}

TEST(FaceValues, ASpikeIsFlat) {
  const FaceValues<double> face_values = ppm_face_values<double>({-1, -1, -1, -1});
  EXPECT_EQ(face_values.lower, 0);
  EXPECT_EQ(face_values.upper, 0);
}

TEST(FaceValues, RoundOffDoesNotDecideATieWhoseFaceValueIsFlattened) {
  // The sharp bend above turns the curvature at the lower face, which is then limited to zero.
  const auto upper = [](double tie) {
    return ppm_face_values<double, Faces::upwind>({-1, tie, -1, -12}).upper;
  };
  EXPECT_NE(upper(1e-16), 0);
  EXPECT_NEAR(upper(-1e-16), upper(1e-16), 1e-14);
}

TEST(Limiters, GiveTheirTextbookSlopes) {
  const auto slope = [](const std::string& name, double below, double above) {
    const auto lines = entry_named("limiter", name, limiters()).lines(Variables::primitive, {});
    return 2 * reconstruct_cell(lines, {-below, 0, above}).upper;
  };
  EXPECT_EQ(slope("minmod", 1, 2), 1);
  EXPECT_EQ(slope("mc", 1, 2), 1.5);
  EXPECT_EQ(slope("mc", -1, -9), -2);
  EXPECT_EQ(slope("van-leer", 1, 3), 1.5);
}

}  // namespace
}  // namespace mhdbench
