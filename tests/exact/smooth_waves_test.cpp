#include "exact/smooth_waves.hpp"

#include <gmock/gmock.h>

#include <numbers>

#include "exact/conservation_law.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench::test {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

/// Its slow, Alfvén and fast speeds are 1/2, 1 and 2, in either gas.
constexpr State oblique_field = {.rho = 1, .p = 0.6, .bx = 1, .by = std::numbers::sqrt2, .bz = 0.5};

/// The largest |dU/dt + dF/dx| along a wavelength, by central differences of fourth order.
double equation_defect(const SmoothWave& wave, const Gas& gas, double t) {
  constexpr double h = 1e-4;
  double largest = 0;
  for (int i = 0; i < 20; ++i) {
    const double x = i / 20.0;
    const auto sum = [&](double step) {
      return law::densities(wave.state(x, t + step), gas) +
             law::fluxes(wave.state(x + step, t), gas);
    };
    Conserved<double> defect = 1 / (12 * h) * (8 * (sum(h) - sum(-h)) - (sum(2 * h) - sum(-2 * h)));
    if (gas.is_isothermal()) defect.energy = 0;
    for (const auto member : conserved_members<double>) {
      if (!(std::abs(defect.*member) <= largest)) largest = std::abs(defect.*member);
    }
  }
  return largest;
}

/// Each mode in both gases and both directions, on moving gas with either sign of bx.
std::vector<SmoothWaveSpec> variants(std::initializer_list<WaveMode> modes, double amplitude) {
  std::vector<SmoothWaveSpec> specs;
  for (const WaveMode mode : modes) {
    for (const Gas& gas : {Gas{}, Gas::isothermal(1)}) {
      if (mode == WaveMode::entropy && gas.is_isothermal()) continue;
      for (const int direction : {-1, 1}) {
        for (const double bx : {-1.0, 1.0}) {
          State background = oblique_field + State{.vx = 0.3, .vy = -0.2};
          background.bx = bx;
          specs.push_back({mode, background, gas, amplitude, 1, direction});
        }
      }
    }
  }
  return specs;
}

TEST(LinearWaves, SolveTheEquationsButForTheSquareOfTheAmplitude) {
  constexpr std::array speeds = {2.0, 1.0, 0.5, 0.0};
  for (const SmoothWaveSpec& spec :
       variants({WaveMode::fast, WaveMode::alfven, WaveMode::slow, WaveMode::entropy}, 1e-5)) {
    const SmoothWave wave = linear_wave(spec);
    EXPECT_NEAR(wave.speed, 0.3 + spec.direction * speeds.at(static_cast<int>(spec.mode)), 1e-14);
    EXPECT_LT(equation_defect(wave, spec.gas, 0.3), 50 * 1e-10);
    const State swing = wave.state(0.25, 0) - wave.state(0, 0);
    EXPECT_GT(std::hypot(swing.rho, swing.vz), 0.4e-5);
  }
}

TEST(SimpleWaves, SolveTheEquationsAtLargeAmplitude) {
  for (const SmoothWaveSpec& spec : variants({WaveMode::fast, WaveMode::slow}, 0.2)) {
    const SmoothWave wave = simple_wave(spec);
    EXPECT_NEAR(wave.state(0.25, 0).rho, 1.2, 1e-13);
    EXPECT_LT(equation_defect(wave, spec.gas, wave.breaking_time / 2), 1e-8);
  }
}

TEST(SimpleWaves, AnAlfvenWaveTurnsTheFieldAndNeverBreaks) {
  for (const SmoothWaveSpec& spec : variants({WaveMode::alfven}, 0.5)) {
    const SmoothWave wave = simple_wave(spec);
    const State crest = wave.state(0.25, 0);
    EXPECT_NEAR(std::atan2(crest.bz, crest.by) - std::atan2(0.5, std::numbers::sqrt2), 0.5, 1e-13);
    EXPECT_LT(equation_defect(wave, spec.gas, 30), 1e-8);
  }
}

TEST(SimpleWaves, SoundBreaksWhenTheorySays) {
  // For gamma = 3 the characteristic speed is c0 (2 rho/rho0 - 1).
  const SmoothWave wave =
      simple_wave({WaveMode::fast, {.rho = 3, .p = 1}, Gas::ideal(3), 0.25, 2, 1});
  EXPECT_NEAR(wave.breaking_time, 2 / std::numbers::pi, 1e-12);
  EXPECT_NEAR(wave.state(0.5 + 1.5 * 0.6, 0.6).rho, 3.75, 1e-12);
}

TEST(SimpleWaves, ThoseThatDoNotExistAreRefused) {
  const auto expect_refusal = [](const SmoothWaveSpec& spec, const char* cause) {
    EXPECT_THAT([&] { return simple_wave(spec); }, ThrowsMessage<InputError>(HasSubstr(cause)));
  };
  expect_refusal({WaveMode::entropy, oblique_field}, "the linear one is exact");
  expect_refusal({WaveMode::alfven, {.rho = 1, .p = 1, .bx = 2}}, "across it");
  expect_refusal({WaveMode::fast, oblique_field, Gas{}, 1}, "density negative");
  expect_refusal({WaveMode::fast, oblique_field, Gas{}, 0.9}, "field would vanish");
  expect_refusal({WaveMode::slow, {.rho = 1, .p = 1, .by = 1}}, "bx = 0");
  expect_refusal({WaveMode::fast, {.rho = 1, .p = 1, .bx = 2}}, "only the slow wave");
}

}  // namespace
}  // namespace mhdbench::test
