#include "harness/outside/programs/program_run.hpp"

#include <fmt/format.h>
#include <glob.h>

#include <algorithm>
#include <mutex>

#include "harness/io/hdf5_file.hpp"
#include "harness/io/readers/face_table.hpp"
#include "harness/io/readers/readers.hpp"
#include "harness/outside/programs/launch.hpp"
#include "harness/outside/programs/program_input.hpp"
#include "harness/outside/score/fitted_file.hpp"
#include "harness/verify/cells.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

namespace fs = std::filesystem;

std::vector<fs::path> output_files(const fs::path& folder, const std::string& pattern) {
  std::string escaped;
  for (const char letter : folder.string())
    escaped += letter == '/' ? "/" : std::string{'\\', letter};
  glob_t found = {};
  glob((escaped + "/" + pattern).c_str(), 0, nullptr, &found);
  std::vector<fs::path> files(found.gl_pathv, found.gl_pathv + found.gl_pathc);
  globfree(&found);
  // A pipe would be waited on for ever.
  std::erase_if(files, [](const fs::path& file) { return !is_regular_file(file); });
  return files;
}

FieldTable read_output(const Program& program, const fs::path& folder) {
  const auto runs = group_blocks(output_files(folder, program.output));
  if (runs.empty()) throw InputError("it wrote no " + program.output + last_words(folder));
  if (runs.size() > 1) {
    throw InputError(fmt::format("{} matches {} files that are not blocks of one run",
                                 program.output, runs.size()));
  }
  const std::scoped_lock lock(hdf5::library_mutex());
  return read_blocks(runs.front());
}

/// Throws InputError unless the output is the whole of the run that was asked for.
FittedFile fit_output(FieldTable table, const Program& program, const Series& series,
                      const Grid& grid) {
  const auto check_time = [&](std::optional<double> time) {
    constexpr double time_rounding = 1e-5;
    if (!time || std::abs(*time - series.time) <= time_rounding * series.time) return;
    throw InputError(fmt::format("its output is at t = {}, not {}", *time, series.time));
  };
  check_time(table.facts.time);
  FittedFile file = fit_file(std::move(table), *series.prepared,
                             {.columns = program.columns,
                              .time = series.time,
                              .units = program.units,
                              .sampling = series.sampling,
                              .one_cell_axes = true});
  check_time(file.stated_time);
  if (file.fields.header.grid != grid) {
    throw InputError(
        fmt::format("its output has {} cells", cells_text(cell_counts(file.fields.header.grid))));
  }
  if (grid.dimensions == 1) std::erase(file.absent, "bx");
  if (!file.absent.empty()) {
    throw InputError(fmt::format(R"(its output lacks {}; write every variable, and name the )"
                                 R"("columns" if need be)",
                                 fmt::join(file.absent, ", ")));
  }
  if (!file.fault.empty()) throw InputError(program.output + ", " + file.fault);
  return file;
}

void take_output(FittedFile file, RunOutput& output) {
  RunRecord& record = output.record;
  if (file.precision) record.measurements["precision"] = *file.precision;
  output.fields = std::move(file.fields);
  output.fields.header.scheme = record.scheme;
  record.time = output.fields.header.time;
  record.steps = output.fields.header.steps;
}

}  // namespace

RunOutput run_program_once(const Program& program, const Series& series, const Grid& grid,
                           const InitialData& initial, const std::optional<fs::path>& keep) {
  RunOutput output = {describe_run(series, grid)};
  const LaunchFolder folder(keep, output.record);
  const FieldData start = initial_cells(program, series, grid, initial);
  const auto command = hand_over(program, series, start, initial, folder.path());

  const ChildOutcome outcome =
      launch(command, folder.path(), program.time_limit, program.file.string() + ": $.command");
  output.record.seconds = outcome.cpu_seconds;
  std::string fault = outcome.answer.value_or(outcome.fault);
  if (!fault.empty()) {
    fault = "the program " + fault + last_words(folder.path());
  } else {
    try {
      FittedFile file = fit_output(read_output(program, folder.path()), program, series, grid);
      if (const fs::path faces = folder.path() / "final-faces.csv";
          grid.dimensions > 1 && is_regular_file(faces)) {
        file.fields.faces = read_face_fields(faces, grid, program.units);
      }
      take_output(std::move(file), output);
      return output;
    } catch (const InputError& error) {
      fault = error.what();
    }
  }
  // The folder's name is random, and the folder is gone when this is read.
  if (const std::string prefix = folder.path() / ""; !keep && fault.starts_with(prefix)) {
    fault.erase(0, prefix.size());
  }
  output.record.failure = FailureRecord{fault};
  return output;
}

}  // namespace mhdbench
