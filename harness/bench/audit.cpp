#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "harness/bench/commands.hpp"
#include "harness/bench/flux_flags.hpp"
#include "harness/bench/outside_flags.hpp"
#include "harness/bench/selection_flags.hpp"
#include "harness/cli/console.hpp"
#include "harness/verify/audit/audit_output.hpp"
#include "harness/verify/machine.hpp"
#include "reports/escape.hpp"
#include "reports/output_file.hpp"
#include "reports/report.hpp"

namespace mhdbench {
namespace {

constexpr Index most_trials = 10'000'000;

std::string audit_details() {
  std::vector<std::vector<std::string>> rows;
  for (const audit::Property& property : audit::properties()) {
    rows.push_back({property.name, property.claim});
  }
  return "Tries each flux on seeded ordinary, degenerate and extreme states, in ideal and\n"
         "isothermal gas. Only a broken promise fails. FLUX is such as hlld or dw:iterations=1.\n\n"
         "Properties:\n" +
         aligned_columns(rows, "  ");
}

std::vector<audit::FluxAudit> audit_with_progress(const std::vector<FluxInfo>& fluxes,
                                                  audit::Settings settings) {
  const ProgressLine line;
  settings.progress = [&](const std::string& latest) { line.show(escape_terminal(latest)); };
  return audit::audit_fluxes(fluxes, settings);
}

void print_audit(const std::vector<audit::FluxAudit>& audits, const audit::Settings& settings,
                 const std::filesystem::path& folder) {
  const bool colour = standard_output_screen().colour, passed = audit::keeps_all_promises(audits);
  const std::string verdict = passed ? "Every promise is kept." : "FAILED: a promise is broken.";
  // One flux leaves room on the screen for all its counterexamples.
  const TextTable examples = audit::counterexample_table(audits, audits.size() > 1);
  print_text(table_text(audit::property_table(audits, settings), colour));
  if (!examples.rows.empty()) print_text("\n" + table_text(examples, colour));
  print_text(fmt::format("\n{}\nCounterexamples, as cases: {}\nReport: {}\n",
                         colour ? coloured(verdict, passed ? Tone::good : Tone::bad) : verdict,
                         escape_terminal((folder / "cases").string()),
                         escape_terminal((folder / "report.html").string())));
}

int audit_named_fluxes(const Arguments& arguments) {
  std::vector<FluxInfo> fluxes = named_fluxes(arguments.operands, arguments);
  for (FluxInfo& flux : fluxes) audit::waive(arguments.items("waive"), flux);
  for (const std::string& promise : arguments.items("promise")) {
    for (FluxInfo& flux : fluxes) flux.promises.push_back(promise);
  }
  audit::Settings settings = {.threads = arguments.threads()};
  settings.seed = arguments.integer("seed", 0).value_or(settings.seed);
  settings.trials = arguments.integer("trials", 1, most_trials).value_or(settings.trials);
  // A script that reads the JSON gets no files that it did not ask for.
  const bool writes = arguments.has("out") || !arguments.json();
  const std::filesystem::path folder = arguments.text("out").value_or("results/audit");
  if (writes) static_cast<void>(PendingFile(folder / "results.json"));

  const std::vector<audit::FluxAudit> audits = audit_with_progress(fluxes, settings);
  if (writes) {
    Results results = {.title = "audit of the fluxes",
                       .command = typed_command("audit", arguments),
                       .provenance = provenance()};
    audit::add_audit(audits, settings, results);
    results.tables.push_back(audit::counterexample_table(audits, false));
    audit::save_counterexamples(audits, folder / "cases");
    for (const std::string& note : write_report(results, folder).notes) print_note(note);
  }
  if (arguments.json()) {
    print_json(audit::audit_json(audits, settings));
  } else {
    print_audit(audits, settings, folder);
  }
  return audit::keeps_all_promises(audits) ? exit_ok : exit_failed;
}

}  // namespace

Command audit_command() {
  return {.name = "audit",
          .summary = "Test the properties of fluxes, and find counterexamples",
          .operands = "[FLUX...]",
          .most_operands = Command::any_number,
          .details = audit_details(),
          .flags = {{"seed", "N", "picks the random states (default: 1)"},
                    {"trials", "N", "states of each kind for each property (default: 1000)"},
                    {"promise", "PROPERTY", "hold the fluxes to this property too", true},
                    {"waive", "PROPERTY", "do not hold the fluxes to this property", true},
                    {"out", "DIR",
                     "for the report and cases (default: results/audit; none with --format json)"},
                    plugin_flag()},
          .examples = {"mhdbench audit", "mhdbench audit roe --promise positivity"},
          .run = isolating_plugins(audit_named_fluxes)};
}

}  // namespace mhdbench
