#include "harness/outside/plugins/plugin_trials.hpp"

#include <fmt/format.h>

#include "harness/io/child_process.hpp"
#include "harness/outside/plugins/plugin.hpp"
#include "harness/verify/audit/audit_output.hpp"
#include "reports/results_json.hpp"
#include "solvers/physics/equations.hpp"

namespace mhdbench {

std::optional<double> probe_precision(const FluxInfo& plugin, double time_limit) {
  constexpr double single = std::numeric_limits<float>::epsilon();
  const auto work = [&]() -> std::string {
    double largest = 0;
    for (const audit::Trial& trial : audit::draw_trials(audit::Regime::ordinary, false, 1, 8)) {
      const audit::Trial uniform = {trial.left, trial.left, trial.gas};
      try {
        const auto error = audit::flux_of(plugin, uniform) - physical_flux(trial.left, trial.gas);
        largest = std::max(largest, audit::relative_size(error, uniform));
      } catch (const PluginFailure&) {
        return "";
      }
    }
    // A larger error is a wrong term.
    return largest > single / 100 && largest < 10 * single ? "single" : "";
  };
  return run_in_child(work, time_limit).answer == "single" ? std::optional(single) : std::nullopt;
}

void add_plugin_audit(FluxInfo plugin, std::optional<double> precision,
                      const std::vector<std::string>& waived, double time_limit, Results& results) {
  plugin.promises.clear();
  for (const std::string name : {"consistency", "mirror_symmetry", "rotation_symmetry",
                                 "field_reversal", "continuity", "galilean"}) {
    plugin.promises.push_back(name + ":ordinary");
  }
  audit::waive(waived, plugin);
  const audit::Settings settings = {
      .trials = 400, .shrinks = false, .promised_only = true, .precision = precision.value_or(0)};
  const auto failure = [&](const std::string& cause) {
    return Results{
        .checks = {{.case_name = "audit", .scheme = plugin.name, .name = "run", .reason = cause}}};
  };
  const auto work = [&] {
    try {
      Results found;
      audit::add_audit(audit::audit_fluxes({plugin}, settings), settings, found);
      return results_text({.checks = found.checks});
    } catch (const PluginFailure& error) {
      return results_text(failure(error.what()));
    }
  };
  const ChildOutcome outcome = run_in_child(work, time_limit);
  merge_results(results, outcome.answer ? parse_results(*outcome.answer, "a child process")
                                        : failure("the plug-in " + outcome.fault));
}

}  // namespace mhdbench
