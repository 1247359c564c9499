#include <fmt/format.h>

#include <mutex>

#include "harness/io/snapshot.hpp"
#include "harness/measure/conservation.hpp"
#include "harness/production/folder/run_folder.hpp"
#include "harness/run/launch.hpp"
#include "harness/run/runner.hpp"
#include "harness/system/atomic_file.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

std::filesystem::path find_mhd3d() {
  auto program = std::filesystem::read_symlink("/proc/self/exe").replace_filename("mhd3d");
  if (exists(program)) return program;
  throw SystemError(fmt::format("--ranks: there is no {}; it is built only where MPI is found",
                                program.string()));
}

std::vector<std::string> mhd3d_command(const Series& series, const RunRecord& run, int ranks) {
  // The ranks may outnumber the cores, and CI runs as root.
  std::vector<std::string> words = {
      "mpirun", "--quiet", "--allow-run-as-root", "--oversubscribe", "--bind-to",
      "none",   "-n",      std::to_string(ranks), find_mhd3d()};
  words.insert(words.end(),
               {"case.json", "--out", "run", "--threads", "1", "--statistics-every", "0",
                "--scheme", series.solver.base_name(), "--cells", cells_text(run.cells),
                "--sampling", run.sampling, "--time", fmt::format("{}", series.time)});
  // Defaults too, which a rule of the case might otherwise replace.
  for (const auto& [name, value] : series.solver.options().values) {
    words.insert(words.end(), {"--option", name + "=" + value});
  }
  return words;
}

void read_mhd3d_folder(const std::filesystem::path& folder, RunOutput& output) {
  const RunSummary summary = read_run_summary({folder});
  if (summary.status != "ok" && !summary.failure) throw InputError("it did not reach the end");
  RunRecord& record = output.record;
  record.failure = summary.failure;
  record.time = summary.time;
  record.steps = summary.steps;
  record.fallbacks = summary.fallbacks;
  record.seconds = summary.cpu_seconds;
  record.div_b = summary.div_b;
  record.measurements["ranks"] = static_cast<double>(summary.ranks);
  const std::scoped_lock lock(hdf5::library_mutex());
  output.fields = read_snapshot(RunFolder{folder}.snapshot(record.steps == 0 ? 0 : 1));
}

}  // namespace

Runner mhd3d_runner(int ranks, std::optional<double> time_limit,
                    const std::optional<std::filesystem::path>& keep) {
  std::ignore = find_mhd3d();
  return [=](const Series& series, const Grid& grid, const InitialData&, const Execution&) {
    RunOutput output = {describe_run(series, grid)};
    RunRecord& record = output.record;
    constexpr std::string_view own_start = "mhdbench run";
    record.command = fmt::format("mpirun -n {} mhd3d{} --out run", ranks,
                                 record.command.substr(own_start.size()));
    const LaunchFolder folder(keep, record);
    write_file(folder.path() / "case.json", series.prepared->setup.text);
    const ChildOutcome outcome =
        launch(mhd3d_command(series, record, ranks), folder.path(), time_limit, "--ranks");
    const std::string ending = outcome.answer.value_or(outcome.fault);
    try {
      read_mhd3d_folder(folder.path() / "run", output);
    } catch (const InputError& error) {
      if (ending.empty()) record.failure = FailureRecord{fmt::format("mhd3d: {}", error.what())};
    }
    if (!ending.empty() && record.ok()) {
      record.failure = FailureRecord{"mhd3d " + ending + last_words(folder.path())};
    }
    return output;
  };
}

}  // namespace mhdbench
