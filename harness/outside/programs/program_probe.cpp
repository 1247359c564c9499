#include "harness/outside/programs/program_probe.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cases/catalogue.hpp"
#include "harness/arithmetic.hpp"
#include "harness/outside/programs/program_run.hpp"
#include "harness/verify/case_fields.hpp"
#include "harness/verify/norms.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

struct Trial {
  RunOutput output;
  FieldData exact;
};

std::optional<Trial> try_case(const Program& program, Case setup, Sampling sampling) {
  if (beyond_program(program, setup)) return std::nullopt;
  const Series series =
      make_series(std::make_shared<const PreparedCase>(prepare_case(std::move(setup))),
                  {scheme_of(program)}, {.sampling = sampling});
  const Grid& grid = series.grids.back();
  RunOutput output = run_program_once(program, series, grid,
                                      *initial_fields(*series.prepared, grid, sampling), {});
  if (!output.record.ok()) return std::nullopt;
  return Trial{std::move(output), reference_fields(*series.prepared, grid, sampling, series.time)};
}

}  // namespace

std::optional<double> probe_precision(const Program& program) {
  constexpr double double_precision = 1e-14;
  constexpr double coarsest = 1e-4;  // A larger change is a fault, and no rounding.
  const bool is_periodic = std::ranges::count(program.boundaries, Boundary::periodic) > 0;
  const std::string text =
      fmt::format(R"json({{"name": "precision-probe", "eos": {{"gamma": "5/3"}},
    "boundary": "{}", "time": 0.1, "resolutions": [16], "reference": "initial",
    "initial": {{"fields": {{"rho": "pi/3", "vx": "1/7", "vy": "-1/9", "vz": "1/6", "p": "pi/2.9",
                           "bx": "sqrt(1.1)", "by": "sqrt(1.2)", "bz": "-sqrt(0.02)"}}}}}})json",
                  is_periodic ? "periodic" : "outflow");
  const auto trial = try_case(program, parse_case(text, "precision-probe"), Sampling::centre);
  if (!trial) return std::nullopt;
  const auto& measurements = trial->output.record.measurements;
  double rounding = measurements.contains("precision") ? measurements.at("precision") : 0;
  const State& exact = trial->exact.cells.front();
  for (const State& cell : trial->output.fields.cells) {
    for (const auto member : primitive_members<double>) {
      rounding = larger_or_nan(rounding, std::abs(cell.*member / exact.*member - 1));
    }
  }
  if (!(rounding > double_precision && rounding < coarsest)) return std::nullopt;
  return with_digits(rounding, 2);
}

Sampling probe_sampling(const Program& program) {
  constexpr double clear_gain = 2;
  const auto error = [&](Sampling sampling) {
    const auto trial = try_case(program, load_case("simple-fast-1d"), sampling);
    return trial ? error_norms(trial->output.fields, trial->exact, primitive_scales(1, 1))
                       .at(all_variables)
                       .l1
                 : not_measured;
  };
  return clear_gain * error(Sampling::centre) < error(Sampling::average) ? Sampling::centre
                                                                         : Sampling::average;
}

bool enlarge_wave(Series& series) {
  constexpr double visible_share = 0.01;  // An error of this share must stand above the rounding.
  constexpr double least_wave = 1e-13;    // Less is a test of the floor itself.
  constexpr double usual_amplitude = 0.02;
  constexpr double breaking_margin = 8;  // Long before it breaks, a wave is still nearly a sine.
  const PreparedCase& small = *series.prepared;
  if (!small.wave || !small.has_exact_reference() || small.variation < least_wave ||
      series.precision.value_or(0) <= visible_share * small.variation) {
    return false;
  }
  try {
    const auto enlarged = [&](double amplitude) {
      return prepare_case(with_exact_wave(small.setup, amplitude));
    };
    PreparedCase large = enlarged(usual_amplitude);
    const double room = large.wave->breaking_time / (breaking_margin * series.time);
    if (room < 1) large = enlarged(with_digits(room * usual_amplitude, 1));
    if (large.variation <= small.variation) return false;
    series.prepared = std::make_shared<const PreparedCase>(std::move(large));
    return true;
  } catch (const InputError&) {
    return false;  // This background has no such wave.
  }
}

}  // namespace mhdbench
