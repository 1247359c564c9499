// The kernels take shorter ways than their papers. Here each meets the formula as published.
#include <gtest/gtest.h>

#include <random>

#include "solvers/reconstruct/ppm.hpp"
#include "solvers/reconstruct/rider.hpp"
#include "solvers/reconstruct/tracing.hpp"
#include "solvers/reconstruct/weno.hpp"

namespace mhdbench {
namespace {

double first_lane(const Batch& batch) {
  std::array<double, batch_size> values;
  store(values.data(), 0, batch);
  return values[0];
}

double nearest_zero(double a, double b) {
  if (a * b <= 0) return 0;
  return std::abs(a) < std::abs(b) ? a : b;
}

const std::array some_rises = {-3.0, -1.0, -0.25, -0.0, 0.0, 0.25, 1.0, 3.0};

TEST(Shortcuts, TheMcLimiterBySizesIsTheLeastOfThreeSlopes) {
  for (const double below : some_rises) {
    for (const double above : some_rises) {
      const double expected = nearest_zero(nearest_zero(below, above), 0.25 * (below + above));
      EXPECT_EQ(mc_half_slope(below, above), expected);
      EXPECT_EQ(first_lane(mc_half_slope<Batch>(below, above)), expected);
    }
  }
}

TEST(Shortcuts, MonotoneFaceValuesBySizesAreVanLeers) {
  const auto check = [](double below, double above, double lower, double upper) {
    const double low = nearest_zero(lower, below), high = nearest_zero(upper, above);
    const FaceValues<Batch> found =
        monotone_face_values<Batch>({0, below, above, 0}, {lower, upper});
    EXPECT_EQ(first_lane(found.lower), nearest_zero(low, -2 * high));
    EXPECT_EQ(first_lane(found.upper), nearest_zero(high, -2 * low));
    EXPECT_EQ(monotone_parabola<double>({lower, upper}).lower, nearest_zero(lower, -2 * upper));
    EXPECT_EQ(monotone_parabola<double>({lower, upper}).upper, nearest_zero(upper, -2 * lower));
  };
  for (const double below : some_rises) {
    for (const double above : some_rises) {
      for (const double lower : some_rises) {
        for (const double upper : some_rises) check(below, above, lower, upper);
      }
    }
  }
}

template <Faces faces>
void expect_same_parabola_beside_a_jump(const Stencil<double>& smooth) {
  // One rough lane sends the whole batch through the limits.
  const Stencil<double> rough = {0, 0, 1, 1};
  const auto mixed = Stencil<Batch>::of(
      [&](int by) { return select(first_lanes(1), Batch(smooth[by]), Batch(rough[by])); });
  const FaceValues<Batch> limited = ppm_face_values<Batch, faces>(mixed);
  const FaceValues<double> alone = ppm_face_values<double, faces>(smooth);
  EXPECT_EQ(first_lane(limited.lower), alone.lower);
  EXPECT_EQ(first_lane(limited.upper), alone.upper);
}

TEST(Shortcuts, PpmSkipsOnlyLimitsThatWouldNotAct) {
  // Around a slope of 1, with the three curvatures on both sides of the threshold.
  const std::array bends = {-0.7, -0.5, -0.34, -1.0 / 3, -0.2, 0.0, 0.2, 1.0 / 3, 0.34, 0.5, 0.7};
  for (const double own : bends) {
    for (const double below : bends) {
      for (const double above : bends) {
        const double down = own / 2 - 1, up = own / 2 + 1;
        const Stencil<double> q = {below + 2 * down, down, up, above + 2 * up};
        expect_same_parabola_beside_a_jump<Faces::centred>(q);
        expect_same_parabola_beside_a_jump<Faces::upwind>(q);
      }
    }
  }
}

TEST(Shortcuts, WenoBySharedDifferencesIsTheWeightedMeanOfThreeParabolas) {
  const Stencil<double> q = {0.7, -0.4, 1.1, 0.3};
  const Parabolas<double> boost = {0.2, 1.3, 0.6};
  const auto mean = [&](const Parabolas<double>& linear, const Parabolas<double>& value) {
    const double a = linear.behind * boost.behind, b = linear.central * boost.central,
                 c = linear.ahead * boost.ahead;
    return (a * value.behind + b * value.central + c * value.ahead) / (a + b + c);
  };
  // Jiang and Shu (1996), table I; Del Zanna et al. (2007), appendix A.
  EXPECT_NEAR(
      weno5_blend<WenoData::averages>(q, boost).upper,
      mean({1, 6, 3}, {(2 * q[-2] - 7 * q[-1]) / 6, (2 * q[1] - q[-1]) / 6, (5 * q[1] - q[2]) / 6}),
      1e-15);
  EXPECT_NEAR(weno5_blend<WenoData::points>(q, boost).upper,
              mean({1, 10, 5},
                   {(3 * q[-2] - 10 * q[-1]) / 8, (3 * q[1] - q[-1]) / 8, (6 * q[1] - q[2]) / 8}),
              1e-15);
}

TEST(Shortcuts, RidersWenoLeavesNoRoundOffOnTheFlatSideOfAJump) {
  for (const double jump : {0.1, 0.3, 0.7, 1.1, -2.3}) {
    const FaceValues<double> values = mapped_weno5_face_values<double>({0, 0, jump, 1.7 * jump});
    EXPECT_LT(std::abs(values.lower) + std::abs(values.upper), 1e-60) << jump;
  }
}

TEST(Shortcuts, TracingByTheMatrixIsTracingWaveByWave) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> uniform(-1, 1);
  const auto draw = [&] {
    return map_variables([&](double /*unused*/) { return Batch(uniform(random)); }, State{});
  };
  constexpr double dt_per_width = 0.2;
  // Colella and Woodward (1984), eq. 1.12, for a mean of zero.
  const auto mean_up_to = [](const Batch& own, const Batch& other, const Batch& y) {
    return own - 0.5 * y * ((own - other) + (1.0 - 2.0 / 3 * y) * 3.0 * (own + other));
  };
  for (const Gas& gas : {Gas::ideal(1.4), Gas::isothermal(0.8)}) {
    for (int trial = 0; trial < 20; ++trial) {
      Primitive<Batch> w = draw();
      w.rho += 1.5;
      w.p = gas.is_isothermal() ? square(gas.sound_speed) * w.rho : w.p + 1.5;
      const FaceValues<Primitive<Batch>> rises = {draw(), draw()};
      const Eigensystem<Batch> system(w, gas);
      const auto both = [&](const Batch& lower, const Batch& upper, const Batch& speed) {
        return FaceValues<Batch>{mean_up_to(lower, upper, -dt_per_width * speed),
                                 mean_up_to(upper, lower, dt_per_width * speed)};
      };
      FaceValues<Primitive<Batch>> expected =
          combine_face_values(system, map_waves(both, system.project(rises.lower),
                                                system.project(rises.upper), system.speeds()));
      expected.lower.bx = both(rises.lower.bx, rises.upper.bx, w.vx).lower;
      expected.upper.bx = both(rises.lower.bx, rises.upper.bx, w.vx).upper;
      const FaceValues<Primitive<Batch>> found = trace_all_waves(w, rises, dt_per_width, gas);
      for (const auto variable : primitive_members<Batch>) {
        EXPECT_NEAR(first_lane(found.lower.*variable - expected.lower.*variable), 0, 1e-13);
        EXPECT_NEAR(first_lane(found.upper.*variable - expected.upper.*variable), 0, 1e-13);
      }
    }
  }
}

}  // namespace
}  // namespace mhdbench
