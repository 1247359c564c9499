#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "cases/read/catalogue.hpp"
#include "harness/apps/command.hpp"
#include "harness/apps/mhdbench/exact_output.hpp"
#include "harness/apps/mhdbench/flags.hpp"
#include "harness/apps/mhdbench/host.hpp"
#include "harness/apps/run_flags.hpp"
#include "harness/io/cells.hpp"
#include "harness/io/report_files.hpp"
#include "harness/io/words.hpp"
#include "harness/setup/case_fields.hpp"
#include "harness/system/console.hpp"
#include "harness/system/memory.hpp"
#include "reports/records/json_text.hpp"
#include "reports/tables/escape.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

/// The flags that stand in for a case file.
constexpr std::array tube_flags = {"left", "right", "bx", "gamma", "sound-speed", "units"};

nlohmann::ordered_json typed_state(const Arguments& arguments, const std::string& flag) {
  if (!arguments.has(flag)) {
    throw InputError(
        fmt::format("--{} is missing; give a CASE, or two states such as --left rho=1,p=1 --right "
                    "rho=0.125,p=0.1",
                    flag));
  }
  nlohmann::ordered_json state = nlohmann::ordered_json::object();
  for (const std::string& item : arguments.items(flag)) {
    const std::size_t sign = item.find('=');
    if (sign == std::string::npos) {
      throw InputError(
          fmt::format("--{}: '{}' is not NAME=VALUE, such as rho=1", flag, escape_terminal(item)));
    }
    const std::string name = item.substr(0, sign);
    if (state.contains(name)) {
      throw InputError(fmt::format("--{}: '{}' is given twice", flag, escape_terminal(name)));
    }
    state[name] = item.substr(sign + 1);
  }
  return state;
}

/// A message of the case loader, with the flag in place of the JSON path that it filled.
std::string in_terms_of_flags(std::string message) {
  const std::string key = "'sound_speed'";
  if (const std::size_t place = message.find(key); place != std::string::npos) {
    message.replace(place, key.size(), "--sound-speed");
  }
  for (const auto& [path, flag] :
       {std::pair<std::string, std::string>{"initial.riemann.left.", "--left: "},
        {"initial.riemann.right.", "--right: "},
        {"initial.riemann.", "--"},
        {"eos.gamma", "--gamma"},
        {"eos.sound_speed", "--sound-speed"}}) {
    const std::size_t place = message.find(path);
    if (place != std::string::npos) return flag + message.substr(place + path.size());
  }
  return message;
}

/// Typed states go through the case loader, and so may be formulas and get the same checks.
Case typed_case(const Arguments& arguments) {
  if (arguments.has("gamma") && arguments.has("sound-speed")) {
    throw InputError(
        "--gamma is for an ideal gas and --sound-speed for an isothermal one; give one");
  }
  nlohmann::ordered_json file = {
      {"name", "tube"},
      {"units", arguments.choice("units", {"heaviside", "gaussian"}).value_or("heaviside")}};
  nlohmann::ordered_json& tube = file["initial"]["riemann"];
  for (const char* side : {"left", "right"}) tube[side] = typed_state(arguments, side);
  if (const auto bx = arguments.text("bx")) tube["bx"] = *bx;
  if (const auto speed = arguments.text("sound-speed")) {
    file["eos"]["sound_speed"] = *speed;
  } else {
    file["eos"]["gamma"] = arguments.text("gamma").value_or("5/3");
  }
  try {
    return parse_case(json_line(file), "tube");
  } catch (const InputError& error) {
    throw InputError(in_terms_of_flags(error.what()));
  }
}

Case chosen_case(const Arguments& arguments) {
  for (const char* flag : tube_flags) {
    if (!arguments.operands.empty() && arguments.has(flag)) {
      throw InputError(
          fmt::format("--{} describes a tube in place of a CASE; give only one", flag));
    }
  }
  Case setup =
      arguments.operands.empty() ? typed_case(arguments) : load_case(arguments.operands[0]);
  if (const auto time = arguments.number("time")) {
    if (*time <= 0) throw InputError(fmt::format("--time: {} is not positive", *time));
    setup.time = *time;
  }
  // A tube or a wave has an exact solution, whatever reference its runs use.
  if (!std::holds_alternative<FieldFormulas>(setup.initial)) {
    setup.reference.kind = CaseReference::Kind::exact;
  } else if (setup.reference.kind != CaseReference::Kind::fields) {
    throw InputError(setup.origin +
                     " has no exact solution: that takes a tube, a wave, or reference.fields");
  } else if (arguments.has("plot")) {
    throw InputError("--plot draws tubes and waves; --out writes the fields of " + setup.origin);
  }
  if (arguments.has("at") && !std::holds_alternative<TubeSetup>(setup.initial)) {
    throw InputError(fmt::format("--at is for shock tubes, and {} is not one", setup.origin));
  }
  return with_chosen_branch(std::move(setup), arguments);
}

/// The fields, and the file as it grows in memory; HDF5 takes one variable at a time.
double bytes_to_write(const Grid& grid, const std::filesystem::path& file) {
  const std::string extension = lower_case(file.extension().string());
  const double copies = extension == ".csv" ? 6 : extension == ".vtk" ? 4 : 1.25;
  return copies * sizeof(State) * static_cast<double>(grid.cell_count());
}

void write_exact_fields(const PreparedCase& prepared, const Arguments& arguments,
                        const std::string& file) {
  const Case& setup = prepared.setup;
  const Sampling sampling =
      read_sampling_flag(arguments).value_or(setup.sampling.value_or(Sampling::average));
  const Grid grid = grid_for(setup, arguments.text("cells").value_or(setup.resolutions.back()));
  require_memory(fmt::format("{}: writing {} cells", escape_terminal(file), cells_text(grid)),
                 bytes_to_write(grid, file));
  write_fields(file, reference_fields(prepared, grid, sampling, setup.time));
  print_note(fmt::format("Wrote cell {}s at t = {:.6g}, in {} units, to {}",
                         sampling_word(sampling), setup.time, units_name(setup.units),
                         escape_terminal(file)));
}

int show_exact(const Arguments& arguments) {
  const auto file = arguments.text("out");
  if (file) check_field_extension(*file);
  for (const char* flag : {"cells", "sampling"}) {
    if (!file && arguments.has(flag)) throw InputError(fmt::format("--{} needs --out FILE", flag));
  }
  const std::vector<double> points = arguments.numbers("at");
  const PreparedCase prepared = prepare_case(chosen_case(arguments));
  if (!prepared.reference_fault.empty()) {
    print_note(fmt::format("mhdbench: {}: {}", escape_terminal(prepared.setup.origin),
                           prepared.reference_fault));
    return exit_failed;
  }

  if (file) write_exact_fields(prepared, arguments, *file);
  if (const auto plot = arguments.text("plot")) {
    draw_figure(exact_figure(prepared), *plot);
    print_note("Drew " + escape_terminal(*plot));
  }
  if (arguments.json()) {
    print_json(exact_json(prepared, points));
  } else {
    print_text(exact_text(prepared, points));
  }
  if (Host* const host = arguments.host) {
    host->answer.text = exact_text(prepared, points);
    host->answer.solution = std::make_shared<const PreparedCase>(prepared);
    if (prepared.frame() != nullptr) host->answer.drawings.figures = {{"", exact_figure(prepared)}};
  }
  if (prepared.tube) {
    for (const std::string& warning : prepared.tube->warnings) print_note("Warning: " + warning);
  }
  return exit_ok;
}

}  // namespace

Command exact_command() {
  return {
      .name = "exact",
      .summary = "Give the exact solution of a shock tube or a smooth wave",
      .operands = "[CASE]",
      .most_operands = 1,
      .details =
          "Without a CASE, --left and --right give a tube on [0, 1] with its jump at 0.5. A STATE\n"
          "lists rho, p and any of vx, vy, vz, by, bz; each value may be a formula, such as 5/3.\n"
          "Waves and states are given along the tube. A solution that fails its check of the\n"
          "conservation laws is never shown: the command then exits 1.",
      .flags = {{"left", "STATE", "such as rho=1,p=1,by=1"},
                {"right", "STATE", "the same for the right side"},
                {"bx", "B", "the normal field of both states (default: 0)"},
                {"gamma", "G", "of an ideal gas (default: 5/3)"},
                {"sound-speed", "C", "of an isothermal gas, whose states need no p"},
                {"units", "U", "of the states: heaviside (default) or gaussian"},
                {"branch", "B", "regular or compound (default: the one schemes converge to)"},
                {"at", "XI,...", "also give the state at these values of (x - x0)/t", true},
                {"time", "T", "for --out and --plot (default: the case's)"},
                {"out", "FILE", "write the fields as .csv, .vtk or .h5"},
                {"cells", "N", "for --out: along x, or as 64x128 (default: the case's finest)"},
                {"sampling", "S", "for --out: average (default) or centre"},
                {"plot", "FILE", "draw the x-t diagram and the profiles as .svg, .png or .pdf"}},
      .examples = {"mhdbench exact brio-wu --at=-1,0.5 --plot brio-wu.png",
                   "mhdbench exact ryu-jones-2a --cells 512 --out exact.csv",
                   "mhdbench exact --bx 1 --left rho=1,p=1,by=1 --right rho=0.2,p=0.1"},
      .run = show_exact};
}

}  // namespace mhdbench
