#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "cases/read/catalogue.hpp"
#include "harness/apps/command.hpp"
#include "harness/apps/mhdbench/flags.hpp"
#include "harness/apps/run_flags.hpp"
#include "harness/export/code_inputs.hpp"
#include "harness/io/cells.hpp"
#include "harness/run/program_run.hpp"
#include "harness/system/atomic_file.hpp"
#include "harness/system/console.hpp"
#include "harness/system/memory.hpp"
#include "reports/records/json_text.hpp"
#include "reports/tables/escape.hpp"
#include "reports/tables/file_names.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

constexpr int export_format_version = 1;

struct Exported {
  std::filesystem::path folder;
  std::vector<std::vector<std::string>> files = {};  ///< Each with what it holds.
  std::vector<std::string> notes = {};

  void add_text(const std::string& name, const std::string& text, const std::string& meaning) {
    write_file(folder / name, text);
    files.push_back({name, meaning});
  }

  void add_fields(const std::string& name, const FieldData& data, const std::string& meaning) {
    write_fields(folder / name, data);
    files.push_back({name, fmt::format("{} at t = {:.6g}", meaning, data.header.time)});
  }
};

PreparedCase case_to_export(const Arguments& arguments) {
  Case setup = load_case(arguments.operands.front());
  setup.time = arguments.number("time").value_or(setup.time);
  if (!(setup.time > 0)) throw InputError(fmt::format("--time: {} is not positive", setup.time));
  if (const auto units = arguments.choice("units", {"heaviside", "gaussian"})) {
    setup.units = *units == "gaussian" ? Units::gaussian : Units::heaviside;
  }
  return prepare_case(with_chosen_branch(std::move(setup), arguments));
}

/// What a program gets for a run, and the solution that it should reach.
void export_fields(const Series& series, const Grid& grid, const std::string& extension,
                   Exported& exported) {
  const PreparedCase& prepared = *series.prepared;
  // The fields twice, and a file of text as it grows.
  constexpr double copies = 8;
  require_memory(fmt::format("exporting {} cells", cells_text(grid)),
                 copies * sizeof(State) * static_cast<double>(grid.cell_count()));
  std::optional<FieldData> exact;
  if (prepared.has_exact_reference()) {
    exact = reference_fields(prepared, grid, series.sampling, series.time);
  }
  Handover handover = handover_for({.units = prepared.setup.units}, series, grid,
                                   *initial_fields(prepared, grid, series.sampling));
  exported.add_fields("initial." + extension, handover.start, "the state");
  if (grid.dimensions > 1) {
    exported.add_text("faces.csv", handover.texts.at("faces.csv"), "its field on the faces");
  }
  if (exact) {
    exported.add_fields("exact." + extension, *exact, "the exact solution");
  } else {
    exported.notes.push_back(
        "No exact solution" +
        (prepared.reference_fault.empty() ? " is known" : ": " + prepared.reference_fault) + ".");
  }
  auto run = parse_json(handover.texts.at("run.json"));
  run["input"] = "initial." + extension;
  for (const char* of_a_program : {"output", "cfl"}) run.erase(of_a_program);
  exported.add_text("run.json", json_text(run), "the grid, the gas, the boundaries and the time");
  for (const auto& [name, text] : handover.texts) {
    if (name.starts_with("sources."))
      exported.add_text(name, text, "its source terms, as functions");
  }
  exported.add_text("case.json", handover.texts.at("case.json"), "the case");
}

void export_input(const std::string& code, const std::string& folder, const PreparedCase& prepared,
                  const std::function<CodeInput()>& make, const Arguments& arguments,
                  Exported& exported) try {
  const CodeInput input = make();
  for (const auto& [name, text] : input.files) {
    exported.add_text(folder + "/" + name, text, "for " + code);
  }
  const std::string& origin = prepared.setup.origin;
  const bool is_built_in = std::ranges::count(catalogue_names(), origin) > 0;
  std::vector<std::string> score = {"mhdbench", "score", is_built_in ? origin : "../case.json"};
  score.insert(score.end(), input.output.begin(), input.output.end());
  score.insert(score.end(), {"--order", "2"});
  if (const auto branch = arguments.text("branch"))
    score.insert(score.end(), {"--branch", *branch});
  exported.add_text(folder + "/README.txt",
                    fmt::format("Run these commands in this folder.{}{}\n\n{}\n{}\n",
                                input.remark.empty() ? "" : " ", input.remark,
                                fmt::join(input.steps, "\n"), shell_command(score)),
                    "how to run it and score its output");
} catch (const NoStockProblem& why) {
  exported.notes.push_back(fmt::format("No input for {}: {}.", code, why.what()));
}

int export_case(const Arguments& arguments) {
  const std::string extension = arguments.choice("as", {"csv", "vtk", "h5"}).value_or("csv");
  const auto prepared = std::make_shared<const PreparedCase>(case_to_export(arguments));
  const Case& setup = prepared->setup;
  const Grid grid = grid_for(setup, arguments.text("cells").value_or(setup.resolutions.back()));
  const Series series = {.prepared = prepared,
                         .solver = {Declaration{}},
                         .sampling = read_sampling_flag(arguments).value_or(
                             setup.sampling.value_or(Sampling::average)),
                         .time = setup.time};
  Exported exported = {arguments.text("out").value_or(safe_file_name(setup.name))};
  export_fields(series, grid, extension, exported);
  export_input(
      "Athena++", "athena", *prepared, [&] { return athena_input(*prepared, grid); }, arguments,
      exported);
  export_input(
      "PLUTO", "pluto", *prepared, [&] { return pluto_input(*prepared, grid); }, arguments,
      exported);

  if (arguments.json()) {
    nlohmann::ordered_json document = {{"version", export_format_version},
                                       {"case", setup.name},
                                       {"folder", exported.folder.string()},
                                       {"cells", cell_counts(grid)},
                                       {"notes", exported.notes}};
    for (const auto& file : exported.files) document["files"].push_back(file.front());
    print_json(document);
    return exit_ok;
  }
  print_text(fmt::format(
      "Wrote {} on {} cells, as cell {}s in {} units, to {}:\n{}", escape_terminal(setup.name),
      cells_text(grid), sampling_word(series.sampling), units_name(setup.units),
      escape_terminal(exported.folder.string()), aligned_columns(exported.files, "  ")));
  for (const std::string& note : exported.notes) print_text(escape_terminal(note) + "\n");
  return exit_ok;
}

}  // namespace

Command export_command() {
  return {
      .name = "export",
      .summary = "Write a case's initial state, exact solution and input files for other codes",
      .operands = "CASE",
      .least_operands = 1,
      .most_operands = 1,
      .details =
          "Where a stock problem of Athena++ or PLUTO can run the case, the folders athena and\n"
          "pluto get its input file, and the commands that run it and score its output.",
      .flags = {{"out", "DIR", "the folder (default: the case's name)"},
                {"cells", "N", "along x, or as 64x128 (default: the case's finest)"},
                {"as", "csv|vtk|h5", "the format of the fields (default: csv)"},
                {"sampling", "average|centre", "what cell values stand for (default: average)"},
                {"units", "heaviside|gaussian", "of the fields (default: the case's)"},
                {"time", "T", "the end time (default: the case's)"},
                {"branch", "regular|compound", "this solution of a tube"}},
      .computes = false,
      .examples = {"mhdbench export brio-wu --cells 512",
                   "mhdbench export linear-fast-3d --as h5 --out wave"},
      .run = export_case};
}

}  // namespace mhdbench
