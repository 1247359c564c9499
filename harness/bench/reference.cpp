#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "harness/bench/commands.hpp"
#include "harness/bench/selection_flags.hpp"
#include "harness/cli/console.hpp"
#include "harness/verify/case_fields.hpp"
#include "harness/verify/limits.hpp"
#include "harness/verify/norms.hpp"
#include "harness/verify/restriction.hpp"
#include "harness/verify/stored_run.hpp"
#include "reports/escape.hpp"
#include "reports/output_file.hpp"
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
      plan.series[0].scheme.method.name == plan.series[1].scheme.method.name) {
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
    const Grid& grid = series.grids.front();
    series.time = setup.time;
    series.has_findings = false;
    require_feasible(series, grid);
    const RunOutput output =
        run_in_process(series, grid, *initial_fields(prepared, grid, series.sampling),
                       {.threads = useful_threads(grid, arguments.threads())});
    if (!output.record.ok()) return refuse(series.scheme.name() + ": " + fault_of(output.record));
    blocks.push_back(block_means(output.fields, stored_grid(setup)));
  }
  Arguments repeatable = arguments;
  for (const char* flag : {"out", "threads", "format"}) repeatable.values.erase(flag);
  StoredRun run = {blocks[0], scaled_l1(blocks[0], blocks[1], prepared.scales),
                   typed_command("reference", repeatable)};
  for (std::size_t i = 0; i < run.fields.cells.size(); ++i) {
    run.fields.cells[i] = 0.5 * (blocks[0].cells[i] + blocks[1].cells[i]);
  }
  const State ones = primitive_scales(1, 1);
  const double share = scaled_length(run.disagreement, ones) /
                       scaled_length(scaled_variation(run.fields.cells, prepared.scales), ones);
  const std::string finding =
      fmt::format("the two runs differ by {:.2g}% of the solution's structure", 100 * share);
  if (!(share <= most_disagreement)) {
    return refuse(finding + "; the grid is too coarse, or the flow is unstable");
  }
  write_file(file, stored_run_text(setup, run));
  if (arguments.json()) {
    print_json({{"passed", true}, {"file", file}, {"disagreement", share}});
  } else {
    print_text(escape_terminal(fmt::format("Wrote {}: {}.", file, finding)) + "\n");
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
