#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "cases/read/catalogue.hpp"
#include "harness/apps/command.hpp"
#include "harness/apps/mhdbench/flags.hpp"
#include "harness/diagnose/audit/properties.hpp"
#include "harness/setup/flux_table.hpp"
#include "harness/system/console.hpp"
#include "reports/tables/escape.hpp"
#include "reports/tables/terminal_summary.hpp"
#include "reports/tables/text_table.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

constexpr int flux_format_version = 1;

struct FluxLine {
  std::string name;
  Conserved<double> flux;  ///< In the case's units.
  double distance;         ///< From the exact flux; NaN if there is none.
  bool finite, fell_back;
};

struct FluxComparison {
  std::vector<FluxLine> lines;
  std::vector<std::string> notes;
};

/// Why the exact flux is missing, or is not that of the solution that `mhdbench exact` shows.
std::optional<std::string> exact_flux_note(const RiemannProblem& tube) {
  try {
    if (solve_riemann(tube).branch == Branch::regular) return std::nullopt;
    return "'exact' is the flux of the regular solution; these states also have a compound one";
  } catch (const RiemannFailure& failure) {
    return fmt::format("no certified exact solution: {}", failure.what());
  }
}

FluxComparison compare_fluxes(const Case& problem, const Arguments& arguments) {
  const auto* setup = std::get_if<TubeSetup>(&problem.initial);
  if (setup == nullptr) {
    throw InputError(fmt::format("{}: a flux needs two states, but the case has no initial.riemann",
                                 problem.origin));
  }
  const RiemannProblem tube = {setup->left, setup->right, problem.gas};
  std::vector<std::string> names = arguments.items("flux");
  if (!names.empty()) names.emplace_back("exact");
  const Conserved<double> exact = audit::flux_of(exact_flux(), tube);

  FluxComparison comparison;
  for (const FluxInfo& flux :
       named_fluxes(names, load_plugins(arguments.texts("plugin"), NonFinite::passes))) {
    if (tube.gas.is_isothermal() && !flux.isothermal) {
      const std::string reason = flux.name + " has no form for isothermal gas";
      if (!names.empty()) throw InputError(fmt::format("{}: {}", problem.origin, reason));
      comparison.notes.push_back(reason);
      continue;
    }
    FaceReport face = report_face(audit::flux_for(flux, tube.gas), tube.left, tube.right);
    const double distance = audit::relative_size(face.flux - exact, tube);
    const bool finite = std::isfinite(audit::relative_size(face.flux, tube));
    if (tube.gas.is_isothermal()) face.flux.energy = 0;
    face.flux.by *= field_unit(problem.units);
    face.flux.bz *= field_unit(problem.units);
    comparison.lines.push_back({flux.name, face.flux, distance, finite, face.fell_back});
    if (face.fell_back) comparison.notes.push_back(flux.name + " fell back to a simpler solver");
  }
  if (const auto note = exact_flux_note(tube)) comparison.notes.push_back(*note);
  return comparison;
}

/// The flux of bx is zero, and isothermal gas has none of energy.
std::vector<int> shown_components(bool with_energy) {
  std::vector<int> shown;
  for (int v = 0; v < variable_count; ++v) {
    if (conserved_names[v] != "bx" && (with_energy || conserved_names[v] != "energy")) {
      shown.push_back(v);
    }
  }
  return shown;
}

void print_flux_table(const Case& problem, const FluxComparison& comparison) {
  const std::vector<int> shown = shown_components(!problem.gas.is_isothermal());
  TextTable table = {
      .title = fmt::format("Fluxes between the two states of {} ({} units)",
                           escape_terminal(problem.name), units_name(problem.units)),
      .header = {"flux"},
      .note = "distance: the largest difference from 'exact', over its natural size"};
  for (const int v : shown) table.header.emplace_back(conserved_names[v]);
  table.header.emplace_back("distance");
  for (const FluxLine& line : comparison.lines) {
    std::vector<TableCell>& row = table.rows.emplace_back(1, line.name);
    // Adding zero turns -0 into 0.
    for (const int v : shown)
      row.push_back(number_cell(line.flux.*conserved_members<double>[v] + 0.0, 6));
    row.push_back(scientific_cell(line.distance, 1));
  }
  print_text(table_text(table, standard_output_screen().colour));
}

void print_flux_json(const Case& problem, const FluxComparison& comparison) {
  nlohmann::ordered_json fluxes = nlohmann::ordered_json::object(), distances = fluxes;
  std::vector<std::string> fell_back;
  for (const FluxLine& line : comparison.lines) {
    for (const int v : shown_components(true)) {
      fluxes[line.name][std::string(conserved_names[v])] =
          line.flux.*conserved_members<double>[v] + 0.0;
    }
    distances[line.name] = line.distance;
    if (line.fell_back) fell_back.push_back(line.name);
  }
  print_json({{"version", flux_format_version},
              {"case", problem.name},
              {"units", units_name(problem.units)},
              {"fluxes", fluxes},
              {"distance_from_exact", distances},
              {"fell_back", fell_back}});
}

int show_fluxes(const Arguments& arguments) {
  const Case problem = load_case(arguments.operands.front());
  const FluxComparison comparison = compare_fluxes(problem, arguments);
  (arguments.json() ? print_flux_json : print_flux_table)(problem, comparison);
  for (const std::string& note : comparison.notes) print_note(note);
  int code = exit_ok;
  for (const FluxLine& line : comparison.lines) {
    if (line.finite) continue;
    print_note(fmt::format("the flux {} is not finite", line.name));
    code = exit_failed;
  }
  return code;
}

}  // namespace

Command flux_command() {
  return {.name = "flux",
          .summary = "Show each flux for a shock tube's two states, beside the exact one",
          .operands = "CASE",
          .least_operands = 1,
          .most_operands = 1,
          .details = "Components are along the tube: x is its normal.",
          .flags = {{"flux", "F", "such as hlld or dw:iterations=1 (default: all)", true},
                    plugin_flag()},
          .examples = {"mhdbench flux brio-wu", "mhdbench flux brio-wu --flux hlld --flux roe"},
          .run = isolating_plugins(show_fluxes)};
}

}  // namespace mhdbench
