#include "harness/outside/programs/mhd3d_run.hpp"

#include <fmt/format.h>

#include <mutex>
#include <nlohmann/json.hpp>

#include "harness/io/large_input.hpp"
#include "harness/io/snapshot.hpp"
#include "harness/outside/programs/launch.hpp"
#include "harness/verify/conservation.hpp"
#include "reports/output_file.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

std::vector<std::string> mhd3d_command(const Series& series, const RunRecord& run, int ranks) {
  // The ranks may outnumber the cores, and CI runs as root.
  std::vector<std::string> words = {
      "mpirun", "--quiet", "--allow-run-as-root", "--oversubscribe", "--bind-to",
      "none",   "-n",      std::to_string(ranks), find_mhd3d()};
  words.insert(words.end(),
               {"case.json", "--out", "run", "--threads", "1", "--statistics-every", "0",
                "--scheme", series.scheme.base_name(), "--cells", cells_text(run.cells),
                "--sampling", run.sampling, "--time", fmt::format("{}", series.time)});
  // Defaults too, which a rule of the case might otherwise replace.
  for (const auto& [name, value] : series.scheme.options.values) {
    words.insert(words.end(), {"--option", name + "=" + value});
  }
  return words;
}

void read_mhd3d_folder(const std::filesystem::path& folder, const Series& series,
                       RunOutput& output) {
  const std::filesystem::path file = folder / "run.json";
  const auto summary = nlohmann::json::parse(
      exists(file) ? read_bytes(file, most_run_summary_bytes) : "", nullptr, false);
  if (!summary.is_object()) throw InputError("it wrote no run.json");
  RunRecord& record = output.record;
  if (summary["status"] == "failed") {
    const auto& failure = summary["failure"];
    record.failure = {failure["cause"], failure["step"], failure["time"], failure["cell"]};
  } else if (summary["status"] != "ok") {
    throw InputError("it did not reach the end");
  }
  record.time = summary["time"];
  record.steps = summary["steps"];
  record.fallbacks = summary["fallbacks"];
  record.seconds = summary["cpu_seconds"];
  if (summary["div_b"].is_number()) record.div_b = summary["div_b"];
  record.measurements["ranks"] = summary["ranks"];

  const std::scoped_lock lock(hdf5::library_mutex());
  const FieldData start = read_snapshot(folder / "snapshot_00000.h5");
  output.fields = record.steps == 0 ? start : read_snapshot(folder / "snapshot_00001.h5");
  record.drifts = periodic_drifts(series.prepared->setup, start, output.fields);
}

}  // namespace

std::filesystem::path find_mhd3d() {
  auto program = std::filesystem::read_symlink("/proc/self/exe").replace_filename("mhd3d");
  if (exists(program)) return program;
  throw SystemError(fmt::format("--ranks: there is no {}; it is built only where MPI is found",
                                program.string()));
}

RunOutput run_through_mhd3d(const Series& series, const Grid& grid, const OutsideFlags& flags) {
  RunOutput output = {describe_run(series, grid)};
  RunRecord& record = output.record;
  constexpr std::string_view own_start = "mhdbench run";
  record.command = fmt::format("mpirun -n {} mhd3d{} --out run", *flags.ranks,
                               record.command.substr(own_start.size()));
  const LaunchFolder folder(flags.keep, record);
  write_file(folder.path() / "case.json", series.prepared->setup.text);
  const ChildOutcome outcome = launch(mhd3d_command(series, record, *flags.ranks), folder.path(),
                                      flags.time_limit, "--ranks");
  const std::string ending = outcome.answer.value_or(outcome.fault);
  try {
    read_mhd3d_folder(folder.path() / "run", series, output);
  } catch (const InputError& error) {
    if (ending.empty()) record.failure = FailureRecord{fmt::format("mhd3d: {}", error.what())};
  }
  if (!ending.empty() && record.ok()) {
    record.failure = FailureRecord{"mhd3d " + ending + last_words(folder.path())};
  }
  return output;
}

}  // namespace mhdbench
