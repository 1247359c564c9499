#include <fmt/format.h>
#include <sys/resource.h>

#include "harness/io/cells.hpp"
#include "harness/io/field_data.hpp"
#include "harness/production/folder/averages_output.hpp"
#include "harness/production/run_loop.hpp"
#include "harness/system/console.hpp"
#include "harness/system/machine.hpp"
#include "reports/records/json_text.hpp"
#include "reports/tables/escape.hpp"

namespace mhdbench {
namespace {

using Json = nlohmann::ordered_json;

double turnover_time(const Simulation& simulation) {
  return simulation.driver() != nullptr ? simulation.driver()->turnover_time() : 0;
}

double stirred_up_to(const Job& job) {
  return job.setup().forcing ? job.setup().forcing->k_max : usual_stirring;
}

Json describe(const Flow& flow, const Job& job, int threads, const char* status) {
  const Clock& clock = flow.simulation.clock();
  Json run = {{"format", "mhd3d run"},
              {"format_version", run_folder_version},
              {"version", program_version()},
              {"case", job.recipe.case_name},
              {"scheme", job.recipe.scheme},
              {"cfl", job.series.traits().cfl},
              {"cells", cell_counts(job.grid())},
              {"units", units_name(job.setup().units)},
              {"status", status},
              {"steps", clock.steps},
              {"time", clock.time},
              {"end_time", job.recipe.end_time},
              {"turnover_time", turnover_time(flow.simulation)},
              {"average_from", job.recipe.average_from},
              {"nyquist", nyquist_range(job.grid())[0]},
              {"stirred_up_to", stirred_up_to(job)},
              {"fallbacks", clock.fallbacks},
              {"ranks", flow.world.size()},
              {"threads", threads},
              {"case_file", job.setup().text}};
  if (!job.recipe.origin.empty()) {
    run["origin"] = parse_json(job.recipe.origin);
    run["origin"].erase("warnings");  // They are among the run's own.
  }
  return run;
}

/// The cost of this start of the program.
Json measure_cost(const Flow& flow, const Ending& ending) {
  rusage usage = {};
  getrusage(RUSAGE_SELF, &usage);
  double peak_bytes = 1024.0 * usage.ru_maxrss;
  flow.world.sum({&peak_bytes, 1});
  const double steps = std::max<Index>(ending.steps, 1);
  std::array most = {ending.traffic.bytes_sent / steps, ending.traffic.messages_sent / steps,
                     ending.traffic.reductions / steps};
  flow.world.maximum(most);
  const double updates = 1.0 * ending.steps * flow.simulation.problem().grid.cell_count();
  return {{"steps_taken", ending.steps},
          {"seconds", ending.seconds},
          {"cell_updates_per_second", updates > 0 ? updates / ending.seconds : 0},
          {"peak_bytes", peak_bytes},
          {"halo_bytes_per_step", most[0]},
          {"messages_per_step", most[1]},
          {"reductions_per_step", most[2]}};
}

Json describe_failure(const RunFailure& failure, const Job& job) {
  const State state = in_units(failure.state, job.setup().units);
  Json values;
  for (int v = 0; v < variable_count; ++v) {
    values[std::string(primitive_names[v])] = state.*primitive_members<double>[v];
  }
  return {{"cause", failure.what()},
          {"step", failure.step},
          {"time", failure.time},
          {"cell", CellCounts(failure.cell.begin(), failure.cell.begin() + job.grid().dimensions)},
          {"state", values}};
}

/// The warnings from after the checkpoint are of steps that will be done again.
RunNotes earlier_notes(const Flow& flow, const RunFolder& folder) {
  std::string text = "{}";
  flow.world.by_leader([&] {
    if (!exists(folder.summary())) return;
    try {
      Json kept;
      read_run_notes(read_run_summary(folder).document).write_into(kept);
      text = json_text(kept);
    } catch (const DamagedSummary& error) {
      print_note(escape_terminal(
          fmt::format("The earlier CPU time and warnings are lost: {}", error.what())));
    }
  });
  flow.world.broadcast(text);
  RunNotes notes = read_run_notes(parse_json(text));
  std::erase_if(notes.warnings, [&](const RunWarning& warning) {
    return warning.step > flow.simulation.clock().steps;
  });
  return notes;
}

std::string summary_text(const Json& run, const Ending& ending, const RunFolder& folder,
                         const TimeAverages& averages) {
  const std::string place =
      fmt::format("step {}, t = {:.6g}", run["steps"].get<Index>(), run["time"].get<double>());
  std::string text = fmt::format("Finished at {}.\n", place);
  if (ending.failure) {
    text = fmt::format(
        "FAILED. The last checkpoint holds {}; --restart may be given a lower --cfl.\n", place);
  } else if (!ending.stopped_by.empty()) {
    text = fmt::format("Stopped by {} at {}, with a checkpoint; --restart goes on.\n",
                       ending.stopped_by, place);
  }
  const auto number = [](const Json& value) {
    return value.is_number() ? value.get<double>() : NAN;
  };
  std::vector<std::vector<std::string>> rows = {
      {"speed", fmt::format("{:.3g} million cell updates/s over {} steps, without output",
                            1e-6 * number(run["cell_updates_per_second"]), ending.steps)},
      {"memory", fmt::format("{:.0f} MB", 1e-6 * number(run["peak_bytes"]))},
      {"fallbacks", json_line(run["fallbacks"])},
      {"div B", fmt::format("{:.2g}", number(run["div_b"]))}};
  for (const Json& warning : run["warnings"]) {
    rows.push_back({"WARNING", escape_terminal(warning["message"].get<std::string>())});
  }
  if (averages.means.contains("b")) {
    bool has_poor = false;
    const auto figure = [&](const std::string& name) {
      const Mean& mean = averages.means.at(name);
      has_poor = has_poor || is_poorly_sampled(mean);
      return text_with_error(mean.value, mean.error) + (is_poorly_sampled(mean) ? " *" : "");
    };
    rows.push_back(
        {fmt::format("from t = {:.3g}", number(run["average_from"])),
         fmt::format("Mach {}, sigma_s {}, b {}", figure("mach"), figure("sigma_s"), figure("b"))});
    if (has_poor) rows.push_back({"", std::string(poor_sampling_note)});
  }
  rows.push_back({"for plots", escape_terminal(shell_command({"mhdbench", "plot", folder.path}))});
  return text + aligned_columns(rows, "  ");
}

}  // namespace

Summary::Summary(const Flow& flow, const Job& job, RunFolder folder, int threads)
    : flow_(flow),
      job_(job),
      folder_(std::move(folder)),
      threads_(threads),
      notes_(earlier_notes(flow, folder_)),
      watch_(flow, job) {
  if (notes_.legs.empty() && !job.recipe.origin.empty()) {
    for (const Json& message : parse_json(job.recipe.origin).value("warnings", Json::array())) {
      RunWarning& warning = notes_.warnings.emplace_back();
      warning.kind = "start";
      warning.message = message.get<std::string>();
    }
  }
  notes_.legs.push_back({.cfl = job.series.traits().cfl});
}

void Summary::count_leg(const Ending& so_far) {
  RunLeg& leg = notes_.legs.back();
  leg = {so_far.steps, so_far.seconds, so_far.cpu_seconds, leg.cfl};
  flow_.world.sum({&leg.cpu_seconds, 1});
}

void Summary::update(const Ending& so_far) {
  count_leg(so_far);
  Json run = describe(flow_, job_, threads_, "running");
  notes_.write_into(run);
  flow_.world.by_leader([&] { write_run_summary(folder_, run); });
}

std::vector<RunWarning> Summary::watch(const Ending& so_far) {
  std::vector<RunWarning> warnings = watch_.look(notes_);
  notes_.warnings.insert(notes_.warnings.end(), warnings.begin(), warnings.end());
  if (!warnings.empty()) update(so_far);
  return warnings;
}

void Summary::finish(const Ending& ending, bool json) {
  const char* status = ending.stopped_by.empty() ? "ok" : "stopped";
  Json run = describe(flow_, job_, threads_, ending.failure ? "failed" : status);
  run["div_b"] = flow_.simulation.div_b();
  if (!ending.stopped_by.empty()) run["stopped_by"] = ending.stopped_by;
  if (ending.failure) run["failure"] = describe_failure(*ending.failure, job_);
  run.update(measure_cost(flow_, ending));
  count_leg(ending);
  notes_.write_into(run);
  flow_.world.by_leader([&] {
    if (ending.failure) {
      const Json& failure = run["failure"];
      print_note(fmt::format("mhd3d: {} in step {}, cell {}: {}", ending.failure->what(),
                             ending.failure->step, json_line(failure["cell"]),
                             json_line(failure["state"])));
    }
    const Averaging averaging = {.from = job_.recipe.average_from,
                                 .turnover_time = turnover_time(flow_.simulation),
                                 .nyquist = run["nyquist"],
                                 .stirred_up_to = stirred_up_to(job_)};
    const TimeAverages averages = average_run(folder_, averaging);
    write_means(folder_, averages, averaging);
    run.update(averages_json(averages, averaging));
    write_run_summary(folder_, run);
    if (json) {
      print_json(run);
    } else {
      print_text(summary_text(run, ending, folder_, averages));
    }
  });
}

}  // namespace mhdbench
