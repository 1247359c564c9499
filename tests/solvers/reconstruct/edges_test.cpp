#include <gtest/gtest.h>

#include <cmath>

#include "solvers/reconstruct/ppm.hpp"
#include "solvers/reconstruct/weno.hpp"

namespace mhdbench {
namespace {

/// The error at both edges of the cell at x, from exact cell averages of sin.
template <class Formula>
double edge_error(Formula formula, double x, double h) {
  const auto average = [&](int n) { return std::sin(x + n * h) * std::sin(h / 2) / (h / 2); };
  const double centre = average(0);
  const Edges<double> edges = formula(Stencil<double>{average(-2) - centre, average(-1) - centre,
                                                      average(1) - centre, average(2) - centre});
  return std::abs(centre + edges.lower - std::sin(x - h / 2)) +
         std::abs(centre + edges.upper - std::sin(x + h / 2));
}

template <class Formula>
double order_at(Formula formula, double x) {
  return std::log2(edge_error(formula, x, 0.04) / edge_error(formula, x, 0.02));
}

TEST(Edges, CentredParabolasAreOfFourthOrderEvenAtAnExtremum) {
  EXPECT_NEAR(order_at(ppm_edges<double, Faces::centred>, 0.7), 4, 0.1);
  EXPECT_NEAR(order_at(ppm_edges<double, Faces::centred>, M_PI / 2), 4, 0.1);
}

TEST(Edges, UpwindParabolasAreOfFifthOrderEvenAtAnExtremum) {
  EXPECT_NEAR(order_at(ppm_edges<double, Faces::upwind>, 0.7), 5, 0.1);
  // The leading error is the fifth derivative, which vanishes at a crest.
  EXPECT_NEAR(order_at(ppm_edges<double, Faces::upwind>, M_PI / 2), 6, 0.1);
}

TEST(Edges, WenoHasItsDesignOrder) {
  EXPECT_GT(order_at([](const Stencil<double>& q) { return weno3_edges(q, 1e-2); }, 0.7), 2.9);
  EXPECT_GT(order_at([](const Stencil<double>& q) { return weno5_edges(q, 1e-2); }, 0.7), 4.9);
}

TEST(Edges, NothingReachesAcrossAStep) {
  const Stencil<double> before_step = {0, 0, 1, 1};
  for (const Edges<double>& edges :
       {ppm_edges(before_step), ppm_edges<double, Faces::upwind>(before_step),
        weno3_edges(before_step, 1e-8), weno5_edges(before_step, 1e-8)}) {
    EXPECT_NEAR(edges.lower, 0, 1e-12);
    EXPECT_NEAR(edges.upper, 0, 1e-12);
  }
}

TEST(Edges, TheClassicParabolaIsFlatAtAnExtremumAndExactOnALine) {
  EXPECT_EQ(clipped_ppm_edges<double>({-4, -1, -1, -4}).upper, 0);
  EXPECT_EQ(clipped_ppm_edges<double>({-2, -1, 1, 2}).lower, -0.5);
  EXPECT_NEAR(order_at(clipped_ppm_edges<double>, 0.7), 4, 0.1);
}

TEST(Edges, ASpikeIsFlat) {
  const Edges<double> edges = ppm_edges<double>({-1, -1, -1, -1});
  EXPECT_EQ(edges.lower, 0);
  EXPECT_EQ(edges.upper, 0);
}

TEST(Limiters, GiveTheirTextbookSlopes) {
  EXPECT_EQ(2 * half_slope<Limiter::minmod>(1.0, 2.0), 1);
  EXPECT_EQ(2 * half_slope<Limiter::mc>(1.0, 2.0), 1.5);
  EXPECT_EQ(2 * half_slope<Limiter::mc>(-1.0, -9.0), -2);
  EXPECT_EQ(2 * half_slope<Limiter::van_leer>(1.0, 3.0), 1.5);
  EXPECT_EQ(half_slope<Limiter::mc>(1.0, -2.0), 0);
  EXPECT_EQ(half_slope<Limiter::van_leer>(1.0, -1.0), 0);
}

}  // namespace
}  // namespace mhdbench
