#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "harness/apps/command.hpp"
#include "harness/apps/mhdbench/flags.hpp"
#include "harness/measure/norms.hpp"
#include "harness/measure/restriction.hpp"
#include "harness/measure/stored_run.hpp"
#include "harness/setup/case_fields.hpp"
#include "harness/setup/scales.hpp"
#include "harness/setup/series.hpp"
#include "harness/system/atomic_file.hpp"
#include "harness/system/console.hpp"
#include "reports/tables/escape.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

/// Two runs that differ by more than this share of the solution's structure do not agree.
constexpr double most_disagreement = 0.1;

Plan plan_two_runs(const Arguments& arguments) {
  Selection selection = {.cases = arguments.operands, .schemes = arguments.texts("scheme")};
  if (selection.schemes.empty()) selection.schemes = {"ppm-hlld", "muscl-hll5r"};
  if (!arguments.has("cells")) throw InputError("--cells: give the fine grid, such as 512");
  selection.cells = {*arguments.text("cells")};
  Plan plan = make_plan(selection);
  const Case& setup = plan.series.front().prepared->setup;
  if (plan.series.size() != 2 ||
      plan.series[0].solver.scheme()->method.name == plan.series[1].solver.scheme()->method.name) {
    throw InputError("--scheme: name two schemes of different methods that suit the case");
  }
  if (plan.series.front().prepared->has_exact_reference()) {
    throw InputError(setup.origin + ": it has an exact solution, and needs no stored run");
  }
  if (setup.forcing || setup.centres_on_nodes) {
    throw InputError(setup.origin + ": a run with 'forcing' or 'nodes' cannot be stored");
  }
  return plan;
}

int store_reference(const Arguments& arguments) {
  const Plan plan = plan_two_runs(arguments);
  const PreparedCase& prepared = *plan.series.front().prepared;
  const Case& setup = prepared.setup;
  const std::string file = arguments.text("out").value_or(stored_run_file(setup));
  static_cast<void>(PendingFile(file));
  const auto refuse = [&](const std::string& why) {
    print_note(escape_terminal(fmt::format("{} is not written: {}", file, why)));
    if (arguments.json()) print_json({{"passed", false}, {"reason", why}});
    return exit_failed;
  };

  std::vector<FieldData> blocks;
  for (Series series : plan.series) {
    const Grid& grid = series.runs.front().grid;
    series.time = setup.time;
    series.takes_measurements = false;
    require_feasible(series, plan_run(series, grid));
    const RunOutput output =
        run_in_process(series, grid, *initial_fields(prepared, grid, series.sampling),
                       {.threads = useful_threads(grid, arguments.threads())});
    if (!output.record.ok()) return refuse(series.solver.name() + ": " + fault_of(output.record));
    blocks.push_back(block_means(output.fields, stored_grid(setup)));
  }
  StoredRun run = {blocks[0], scaled_l1(blocks[0], blocks[1], prepared.scales),
                   typed_command("reference", arguments, {"out", "threads", "format"})};
  for (std::size_t i = 0; i < run.fields.cells.size(); ++i) {
    run.fields.cells[i] = 0.5 * (blocks[0].cells[i] + blocks[1].cells[i]);
  }
  const State ones = primitive_scales(1, 1);
  const double share = scaled_length(run.disagreement, ones) /
                       scaled_length(scaled_variation(run.fields.cells, prepared.scales), ones);
  const std::string difference =
      fmt::format("the two runs differ by {:.2g}% of the solution's structure", 100 * share);
  if (!(share <= most_disagreement)) {
    return refuse(difference + "; the grid is too coarse, or the flow is unstable");
  }
  write_file(file, stored_run_text(setup, run));
  if (arguments.json()) {
    print_json({{"passed", true}, {"file", file}, {"disagreement", share}});
  } else {
    print_text(escape_terminal(fmt::format("Wrote {}: {}.", file, difference)) + "\n");
  }
  return exit_ok;
}

}  // namespace

Command reference_command() {
  return {.name = "reference",
          .summary = "Store a fine run as the reference of a case without an exact solution",
          .operands = "CASE",
          .least_operands = 1,
          .most_operands = 1,
          .details =
              "Runs two unlike schemes on a fine grid, and stores their mean if they agree.\n"
              "verify and score find NAME.reference.json beside NAME.json by themselves.",
          .flags = {{"cells", "N", "the fine grid: cells along x, or as 64x128"},
                    {"scheme", "S", "each of the two (default: ppm-hlld and muscl-hll5r)", true},
                    {"out", "FILE", "where to write it (default: NAME.reference.json)"}},
          .examples = {"mhdbench reference slow-wave-steepening --cells 1024"},
          .run = store_reference};
}

}  // namespace mhdbench
