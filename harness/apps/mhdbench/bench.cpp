#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "harness/apps/command.hpp"
#include "harness/apps/mhdbench/flags.hpp"
#include "harness/apps/run_flags.hpp"
#include "harness/diagnose/timing.hpp"
#include "harness/io/cells.hpp"
#include "harness/lists.hpp"
#include "harness/setup/series.hpp"
#include "harness/system/console.hpp"
#include "harness/system/machine.hpp"
#include "reports/tables/text_table.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

using BenchJson = nlohmann::ordered_json;

/// Timings in both formats.
struct Timings {
  BenchJson entries = BenchJson::array();
  TextTable table;
};

/// The problems on which codes usually quote their speed, in 1D, 2D and 3D.
constexpr std::array<const char*, 3> usual_cases = {"linear-fast-1d", "orszag-tang",
                                                    "linear-fast-3d"};

Plan bench_plan(const Arguments& arguments, const OutsideCode& outside) {
  const std::vector<Solver>& schemes = outside.solvers();
  Selection selection = read_selection(arguments);
  if (selection.cases.empty()) {
    if (selection.cells.empty()) selection.cells = {"64x64x64"};
    const auto crosses = std::ranges::count(selection.cells.front(), 'x');
    selection.cases = {usual_cases.at(std::min<std::size_t>(crosses, 2))};
  }
  if (selection.schemes.empty()) selection.schemes = outside.patterns();
  if (selection.schemes.empty())
    selection.schemes = mapped(one_scheme_per_method(schemes), &Solver::name);
  Plan plan = make_plan(selection, schemes);
  for (Series& series : plan.series) {
    if (selection.cells.empty()) series.runs = {series.runs.back()};
    for (const PlannedRun& run : series.runs) require_memory(series, run);
  }
  return plan;
}

void add_speed(const Speed& speed, const std::string& items, BenchJson entry,
               std::vector<TableCell> row, Timings& timings) {
  constexpr double million = 1e6;
  entry[items + "_per_second"] = speed.median;
  entry["slowest"] = speed.slowest;
  entry["fastest"] = speed.fastest;
  entry["spread"] = speed.spread();
  entry[items + "_per_cpu_second"] = speed.per_cpu_second;
  timings.entries.push_back(std::move(entry));
  row.insert(row.end(),
             {number_cell(speed.median / million, 3), fixed_cell(100 * speed.spread(), 0),
              number_cell(speed.per_cpu_second / million, 3)});
  timings.table.rows.push_back(std::move(row));
}

/// False if a run stopped.
bool time_schemes(const Plan& plan, const TimingOptions& options, Timings& timings) {
  timings.table = {"Million cell updates on " + plan.title,
                   {"scheme", "cells", "threads", "per second", "spread, %", "per CPU second"}};
  bool all_ran = true;
  const ProgressLine line;
  for (const Series& series : plan.series) {
    for (const PlannedRun& run : series.runs) {
      const Grid& grid = run.grid;
      const std::string scheme = series.solver.name();
      const std::string cells = cells_text(grid);
      line.show(fmt::format("timing {} on {} cells", scheme, cells));
      try {
        add_speed(time_scheme(series, grid, options), "cell_updates",
                  {{"scheme", scheme},
                   {"case", series.prepared->setup.name},
                   {"cells", cell_counts(grid)},
                   {"threads", options.threads}},
                  {scheme, cells, number_cell(options.threads)}, timings);
      } catch (const RunFailure& failure) {
        line.show("");
        print_note(fmt::format("{} on {} cells stopped at step {}: {}", scheme, cells, failure.step,
                               failure.what()));
        all_ran = false;
      }
    }
  }
  return all_ran;
}

void time_fluxes(const std::vector<FluxInfo>& fluxes, const TimingOptions& options,
                 Timings& timings) {
  timings.table = {"Million faces on one thread",
                   {"flux", "per second", "spread, %", "per CPU second"}};
  const ProgressLine line;
  for (const FluxInfo& flux : fluxes) {
    line.show("timing " + flux.name);
    add_speed(time_flux(flux, options), "faces", {{"flux", flux.name}}, {flux.name}, timings);
  }
}

int run_bench(const Arguments& arguments) {
  TimingOptions options = {.threads = arguments.threads()};
  options.repeats =
      static_cast<int>(arguments.integer("repeats", 1, 1000).value_or(options.repeats));
  options.seconds = arguments.number("seconds").value_or(options.seconds);
  if (!(options.seconds > 0 && options.seconds <= 3600)) {
    throw InputError("--seconds: must be above 0 and at most 3600");
  }
  const bool schemes_named =
      arguments.has("scheme") || arguments.has("cells") || !arguments.operands.empty();
  const std::vector<FluxInfo> known = load_plugins(arguments.texts("plugin")).known_fluxes();
  std::vector<FluxInfo> fluxes;
  for (const std::string& name : arguments.items("flux")) fluxes.push_back(find_flux(name, known));
  if (fluxes.empty() && !schemes_named) fluxes = known;

  Timings schemes, faces;
  bool all_ran = true;
  if (schemes_named || !arguments.has("flux")) {
    all_ran = time_schemes(bench_plan(arguments, read_outside_code(arguments)), options, schemes);
  }
  time_fluxes(fluxes, options, faces);

  const auto machine = provenance();
  if (arguments.json()) {
    print_json({{"results", schemes.entries},
                {"fluxes", faces.entries},
                {"repeats", options.repeats},
                {"provenance", machine}});
  } else {
    for (const Timings* timings : {&schemes, &faces}) {
      if (!timings->table.rows.empty()) print_text(table_text(timings->table) + "\n");
    }
    print_text(fmt::format("Medians of {} repeats. {}; {}; vectors of {}.\n", options.repeats,
                           machine.at("processor"), machine.at("compiler"), machine.at("vector")));
  }
  return all_ran ? exit_ok : exit_failed;
}

}  // namespace

Command bench_command() {
  return {.name = "bench",
          .summary = "Time schemes in cell updates per second, and fluxes per face",
          .operands = "[CASE]",
          .most_operands = 1,
          .details =
              "One update is one cell through one whole time step. With no selection it times\n"
              "every method and every flux. Without CASE, the axes of --cells choose a fast wave\n"
              "(1D, 3D) or the Orszag-Tang vortex (2D).",
          .flags = {{"scheme", "GLOB", "the schemes to time (default: each method once)", true},
                    {"cells", "N,N...", "such as 2048, 256x256 or 128x128x128 (default: 64x64x64)"},
                    {"flux", "F", "a flux to time per face", true},
                    plugin_flag(),
                    {"repeats", "N", "how often to time each (default: 5)"},
                    {"seconds", "S", "the least length of a repeat (default: 0.2)"}},
          .examples = {"mhdbench bench --scheme plm-hlld --cells 128x128x128 --threads 1"},
          .run = isolating_plugins(run_bench)};
}

}  // namespace mhdbench
