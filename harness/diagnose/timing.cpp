#include "harness/diagnose/timing.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>

#include "harness/setup/case_fields.hpp"
#include "harness/system/machine.hpp"

namespace mhdbench {
namespace {

double median_of(std::vector<double> values) {
  std::ranges::sort(values);
  return 0.5 * (values[values.size() / 2] + values[(values.size() - 1) / 2]);
}

/// Each call of `work` does `items`.
Speed time_repeats(const std::function<void()>& work, double items, const TimingOptions& options) {
  using Time = std::chrono::steady_clock;
  work();
  std::vector<double> by_wall, by_cpu;
  for (int repeat = 0; repeat < options.repeats; ++repeat) {
    const double cpu_start = cpu_seconds(options.threads);
    const auto start = Time::now();
    double done = 0;
    double elapsed = 0;
    while (elapsed < options.seconds) {
      work();
      done += items;
      elapsed = std::chrono::duration<double>(Time::now() - start).count();
    }
    by_wall.push_back(done / elapsed);
    by_cpu.push_back(done / (cpu_seconds(options.threads) - cpu_start));
  }
  return {median_of(by_wall), std::ranges::min(by_wall), std::ranges::max(by_wall),
          median_of(by_cpu)};
}

}  // namespace

Speed time_scheme(const Series& series, const Grid& grid, const TimingOptions& options) {
  const auto initial = initial_fields(*series.prepared, grid, series.sampling);
  const auto simulation = start_simulation(series, grid, *initial, {.threads = options.threads});
  return time_repeats([&] { simulation->step(std::numeric_limits<double>::infinity()); },
                      static_cast<double>(grid.cell_count()), options);
}

Speed time_flux(const FluxInfo& flux, const TimingOptions& options) {
  constexpr Index faces = 128;
  constexpr Index padded = faces + 8;
  // Every variable ripples at its own wavelength, by up to a fifth, about the waves' background.
  const State mean = {1, 0.3, 0.2, -0.1, 0.6, 1, 1.4, 0.5};
  std::vector<double> states(variable_count * padded), fluxes(variable_count * padded);
  FaceRow row = {.count = faces};
  for (int v = 0; v < variable_count; ++v) {
    const auto member = primitive_members<double>[v];
    double* const values = &states[v * padded];
    for (Index i = 0; i < padded; ++i) {
      values[i] = mean.*member * (member == &State::bx ? 1 : 1 + 0.2 * std::sin(0.1 * (v + 3) * i));
    }
    row.left.*primitive_members<const double*>[v] = values;
    row.right.*primitive_members<const double*>[v] = values + 1;
    row.flux.*conserved_members<double*>[v] = &fluxes[v * padded];
  }
  const RowFlux solve = flux.make(Gas{}, Options::defaults(flux.options));
  // Enough rows to a call that reading the clock does not count.
  const int rows = flux.iterative ? 1 : 64;
  const auto work = [&] {
    for (int i = 0; i < rows; ++i) solve(row);
  };
  return time_repeats(work, rows * faces, {1, options.repeats, options.seconds});
}

}  // namespace mhdbench
