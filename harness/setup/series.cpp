#include "harness/setup/series.hpp"
#include "harness/setup/blast_fields.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "cases/read/catalogue.hpp"
#include "cases/symbolic/case_sources.hpp"
#include "harness/arithmetic.hpp"
#include "harness/io/cells.hpp"
#include "harness/lists.hpp"
#include "harness/setup/case_fields.hpp"
#include "harness/system/memory.hpp"
#include "reports/records/sorting.hpp"
#include "solvers/physics/equations.hpp"
#include "solvers/sources/diffusion.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

/// The initial data at the centres of so many cells along each axis.
std::vector<State> initial_states(const PreparedCase& prepared, const Grid& grid, Index probes) {
  Grid coarse = grid;
  std::fill_n(coarse.cells.begin(), grid.dimensions, probes);
  const auto fields = initial_fields(prepared, coarse, Sampling::centre);
  std::vector<State> states;
  for_each_index(coarse.cells, [&](const Index3& index) {
    states.push_back(fields->at(cell_centre(coarse, index)));
  });
  return states;
}

/// How often in unit time the fastest signal of the initial data crosses a cell.
double crossing_rate(const PreparedCase& prepared, const Grid& grid) {
  double rate = 0;
  for (const State& state : initial_states(prepared, grid, 4)) {
    for (int axis = 0; axis < grid.dimensions; ++axis) {
      const State side = facing(axis, state);
      const double speed = abs(side.vx) + fast_speed(side, prepared.setup.gas);
      rate = max(speed / grid.width(axis, grid.cells[axis] / 2), rate);
    }
  }
  return rate;
}

/// The key of the one that limits the time step.
std::string_view leading_diffusivity(const Case& setup) {
  const auto rate = [&](const Diffusivities& of) {
    return diffusion_rate(of, setup.gas, setup.domain);
  };
  const Diffusivities& all = setup.diffusivities;
  if (rate({.viscosity = all.viscosity}) == rate(all)) return "viscosity";
  return rate({.resistivity = all.resistivity}) == rate(all) ? "resistivity" : "conduction";
}

/// A wave too small for the solver's precision becomes one of its family that is exact at a larger
/// amplitude.
void enlarge_wave(Series& series) {
  constexpr double visible_share = 0.01;  // An error of this share must stand above the rounding.
  constexpr double least_wave = 1e-13;    // Less is a test of the floor itself.
  constexpr double usual_amplitude = 0.02;
  constexpr double breaking_margin = 8;  // Long before it breaks, a wave is still nearly a sine.
  const PreparedCase& small = *series.prepared;
  if (!small.wave || !small.has_exact_reference() || small.variation < least_wave ||
      series.solver.precision.value_or(0) <= visible_share * small.variation) {
    return;
  }
  try {
    const auto enlarged = [&](double amplitude) {
      return prepare_case(with_exact_wave(small.setup, amplitude));
    };
    PreparedCase large = enlarged(usual_amplitude);
    const double room = large.wave->breaking_time / (breaking_margin * series.time);
    if (room < 1) large = enlarged(with_digits(room * usual_amplitude, 1));
    if (large.variation <= small.variation) return;
    series.prepared = std::make_shared<const PreparedCase>(std::move(large));
    series.has_larger_wave = true;
    series.reasons.push_back(
        fmt::format("so few digits need a larger wave, of amplitude {:.3g}",
                    std::get<WaveSetup>(series.prepared->setup.initial).amplitude));
  } catch (const InputError&) {
    return;  // This background has no such wave.
  }
}

}  // namespace

std::vector<Grid> grids_at(const Case& setup, const std::vector<Resolution>& resolutions) {
  std::vector<Grid> grids;
  for (const Resolution& resolution : resolutions) {
    const Grid grid = grid_for(setup, resolution);
    if (std::ranges::find(grids, grid) == grids.end()) grids.push_back(grid);
  }
  sort_stably(grids, {}, &Grid::cell_count);
  return grids;
}

bool takes_measurements(const Case& setup, const std::string& suite) {
  const auto has_theory = [](const auto& entry) { return entry.second.theory.has_value(); };
  return suite == "papers" || (suite.empty() && !setup.suites.contains("papers")) ||
         std::ranges::any_of(setup.paper.measurements, has_theory);
}

Series make_series(std::shared_ptr<const PreparedCase> prepared, Solver chosen,
                   const Selection& selection) {
  const Case& setup = prepared->setup;
  chosen.add_options(selection.options);
  const bool has_own_options = !chosen.given.empty();
  try {
    chosen.add_options(settings_for(setup, chosen.profile(setup), selection.suite).options);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", setup.origin, error.what()));
  }
  CaseSettings settings = settings_for(setup, chosen.profile(setup), selection.suite);
  if (selection.large && setup.suites.contains(selection.suite)) {
    const std::vector<Resolution>& large = setup.suites.at(selection.suite).large_resolutions;
    settings.resolutions.insert(settings.resolutions.end(), large.begin(), large.end());
  }
  const auto grids =
      grids_at(setup, selection.cells.empty() ? settings.resolutions : selection.cells);

  Series series = {std::move(prepared), std::move(chosen)};
  series.takes_measurements = takes_measurements(setup, selection.suite);
  series.sampling =
      selection.sampling.value_or(settings.sampling.value_or(series.traits().sampling));
  series.time = selection.time.value_or(settings.time);
  series.least_order = settings.least_order;
  series.suite = selection.suite;
  const CaseSettings common = settings_for(setup, {}, selection.suite);
  if ((!selection.time && settings.time != common.time) ||
      (selection.cells.empty() && !selection.large && settings.resolutions != common.resolutions)) {
    series.reasons = settings.reasons;
  }
  series.known_failures = std::move(settings.known_failures);
  // A case's known failures were found with our code; the user's may do better.
  series.as_described = selection.cells.empty() && !selection.sampling && !selection.time &&
                        selection.options.empty() && !selection.large &&
                        (!has_own_options || selection.schemes.empty()) &&
                        series.solver.owner.empty();
  // A wave that breaks too early is refused before any run.
  if (series.prepared->wave && series.prepared->has_exact_reference()) {
    std::ignore = planar_profile(*series.prepared, series.time);
  }
  if (setup.manufactured && series.time > setup.time) check_manufactured(setup, series.time);
  require_exact_blast(setup, series.time);
  enlarge_wave(series);
  series.runs = mapped(grids, [&](const Grid& grid) { return plan_run(series, grid); });
  return series;
}

std::vector<std::string> warnings_of(const Series& series) {
  const Scheme* const scheme = series.solver.scheme();
  if (scheme == nullptr) return {};
  const Case& setup = series.prepared->setup;
  const Grid& grid = series.runs.front().grid;
  const Index probes = std::array{64, 16, 6}[grid.dimensions - 1];
  return mapped(
      scheme->cautions(
          {grid.dimensions, setup.gas, initial_states(*series.prepared, grid, probes)}),
      [&](const std::string& text) { return fmt::format("Warning: {}: {}", setup.name, text); });
}

double stored_rows(const Series& series) {
  const PreparedCase& prepared = *series.prepared;
  const auto scalars = static_cast<double>(prepared.setup.scalars.size());
  // At most: the rates with a centred field's faces, the EMFs, gravity, and given samples.
  constexpr int source_rows = variable_count + 6 + 3 + 3 + 2;
  return series.traits().stored_rows * (1 + scalars / variable_count) +
         (prepared.sources.any() ? source_rows + scalars : 0) +
         (prepared.setup.diffusivities.any() ? 2 * variable_count : 0);
}

PlannedRun plan_run(const Series& series, const Grid& grid) {
  const MethodTraits traits = series.traits();
  const auto cells = static_cast<double>(grid.cell_count());
  const Case& setup = series.prepared->setup;
  const double diffusive_steps =
      series.time * diffusion_rate(setup.diffusivities, setup.gas, grid) / traits.cfl;
  const double steps =
      1 + diffusive_steps + series.time * crossing_rate(*series.prepared, grid) / traits.cfl;
  // For one face and its share of the step, from `mhdbench bench`.
  const double face_seconds = 4e-8 * series.solver.cost() + (setup.manufactured ? 3e-7 : 0);
  const double stages = traits.order == 1 ? 1 : traits.point_values ? 3 * traits.stages : 3;
  double padded_cells = 1;
  for (int axis = 0; axis < grid.dimensions; ++axis) {
    padded_cells *= static_cast<double>(grid.cells[axis] + 2 * traits.ghosts);
  }
  return {grid, steps, cells * steps * grid.dimensions * stages * face_seconds,
          padded_cells * stored_rows(series) * sizeof(double) + cells * 2 * sizeof(State),
          diffusive_steps};
}

void require_memory(const Series& series, const PlannedRun& run) {
  require_memory(fmt::format("{} with {} on {} cells", series.prepared->setup.name,
                             series.solver.name(), cells_text(run.grid)),
                 run.bytes);
}

void require_few_steps(const Series& series, const PlannedRun& run) {
  constexpr double most_steps = 1e9;
  // A long run may need millions of steps for its waves too, and is then the user's own choice.
  constexpr double most_diffusive_steps = 2e6, most_diffusive_share = 0.9;
  if (run.diffusive_steps > std::max(most_diffusive_steps, most_diffusive_share * run.steps)) {
    const Case& setup = series.prepared->setup;
    throw InputError(
        fmt::format("{}: $.{}: explicit diffusion needs a time step of {:.2g} on {} cells, so "
                    "reaching t = {:.6g} "
                    "takes about {:.1e} steps, past the limit of {:.0e}; lower it or the time, or "
                    "take fewer cells",
                    setup.origin, leading_diffusivity(setup), series.time / run.steps,
                    cells_text(run.grid), series.time, run.steps, most_diffusive_steps));
  }
  if (run.steps <= most_steps) return;
  throw InputError(fmt::format(
      "{}: time: reaching t = {:.6g} on {} cells takes about {:.1e} steps, past the limit of "
      "{:.0e}; check the time and the units",
      series.prepared->setup.origin, series.time, cells_text(run.grid), run.steps, most_steps));
}

void require_feasible(const Series& series, const PlannedRun& run) {
  require_memory(series, run);
  require_few_steps(series, run);
}

std::unique_ptr<Simulation> start_simulation(const Series& series, const Grid& grid,
                                             const InitialData& initial,
                                             const Execution& execution) {
  const Case& setup = series.prepared->setup;
  std::unique_ptr<Simulation> simulation;
  try {
    simulation = std::make_unique<Simulation>(problem_on(*series.prepared, grid),
                                              *series.solver.scheme(), initial, execution);
    if (setup.forcing) simulation->drive(*setup.forcing);
  } catch (const RunFailure& failure) {
    throw InputError(fmt::format("{}: initial: {} in cell ({}) of {} (rho = {:.6g}, p = {:.6g})",
                                 setup.origin, failure.what(),
                                 fmt::join(std::span(failure.cell).first(grid.dimensions), ", "),
                                 cells_text(grid), failure.state.rho, failure.state.p));
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", setup.origin, error.what()));
  }
  const auto* formulas = std::get_if<FieldFormulas>(&setup.initial);
  if (formulas == nullptr || !series.traits().staggered) return simulation;
  if (const double div_b = simulation->div_b(); div_b > round_off_limit) {
    throw InputError(fmt::format(
        "{}: initial: on {} cells the field has a divergence of {:.2g} |B|/dx. {}", setup.origin,
        cells_text(grid), div_b,
        formulas->potential
            ? "It must fit the boundaries."
            : "It must be smooth on the scale of a cell and fit the boundaries; give a field "
              "that is not smooth by its vector potential."));
  }
  return simulation;
}

}  // namespace mhdbench
