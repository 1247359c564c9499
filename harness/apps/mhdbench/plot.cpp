#include <fmt/format.h>

#include "harness/apps/command.hpp"
#include "harness/production/folder/run_page.hpp"
#include "harness/system/atomic_file.hpp"
#include "harness/system/console.hpp"
#include "reports/tables/escape.hpp"
#include "reports/tables/text_table.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

int plot_run(const Arguments& arguments) {
  const RunFolder folder = {arguments.operands.front()};
  const RunSummary summary = read_run_summary(folder);
  Averaging averaging = {.from = arguments.number("average-from").value_or(summary.average_from),
                         .turnover_time = summary.turnover_time,
                         .nyquist = summary.nyquist};
  if (arguments.has("slopes")) {
    const std::vector<double> band = arguments.numbers("slopes");
    if (band.size() != 2 || band[0] < 1 || band[1] < band[0] + 1) {
      throw InputError("--slopes: give two rising wavenumbers from 1 up, such as 5,10");
    }
    if (band[1] > averaging.nyquist) {
      throw InputError(
          fmt::format("--slopes: the grid has whole shells only up to k = {}", averaging.nyquist));
    }
    averaging.slope_band = {band[0], band[1]};
  }
  // A run that has not come so far still has spectra to show.
  const std::vector<double> times = read_number_table(folder.history())["time"];
  if (!times.empty() && times.back() < averaging.from) {
    if (arguments.has("average-from")) {
      throw InputError(fmt::format("--average-from: the run is only at t = {}", times.back()));
    }
    averaging.from = times.back() / 2;
  }

  const TimeAverages averages = average_run(folder, averaging);
  const std::string page = arguments.text("out").value_or(folder.page());
  write_file(page, run_page(folder, summary, averages, averaging));
  if (arguments.json()) {
    print_json({{"page", page}, {"average_from", averaging.from}, {"averages", averages.figures}});
  } else {
    print_text(fmt::format("{}\nPlots: {}\n", table_text(averages_table(averages, averaging)),
                           escape_terminal(page)));
  }
  return exit_ok;
}

}  // namespace

Command plot_command() {
  return {
      .name = "plot",
      .summary = "Turn a folder of mhd3d into a page of plots and slices",
      .operands = "DIR",
      .least_operands = 1,
      .most_operands = 1,
      .details = "The run may still be under way.",
      .flags = {{"average-from", "T", "where time averages begin (default: the run's own)"},
                {"slopes", "K,K", "the wavenumbers that slopes are fitted over (default: 5,10)"},
                {"out", "FILE", "the page (default: DIR/plots.html)"}},
      .computes = false,
      .examples = {"mhdbench plot mach-10 --average-from 0.2"},
      .run = plot_run};
}

}  // namespace mhdbench
