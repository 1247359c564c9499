#include "harness/production/start/start_warnings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "harness/production/folder/run_notes.hpp"
#include "harness/production/start/patch.hpp"
#include "harness/system/console.hpp"
#include "reports/records/json_text.hpp"

namespace mhdbench {
namespace {

std::vector<std::string> warnings_beside(const Origin& origin) {
  const RunFolder folder = {origin.file.parent_path()};
  if (!exists(folder.summary())) return {};
  const std::string source = fmt::format("it starts from {}, whose run", origin.file.string());
  std::vector<std::string> warnings;
  try {
    const RunSummary run = read_run_summary(folder);
    if (run.case_name != origin.case_name) return {};
    for (const RunWarning& warning : read_run_notes(run.document).warnings) {
      if (warning.step > origin.steps) continue;
      warnings.push_back(fmt::format("{} warned: {}", source, warning.message));
    }
    if (run.failure) {
      warnings.push_back(
          fmt::format("{} failed in step {}: {}.", source, run.failure->step, run.failure->cause));
    }
  } catch (const InputError& error) {
    warnings.push_back(fmt::format("{} has no readable warnings: {}.", source, error.what()));
  }
  return warnings;
}

}  // namespace

std::vector<std::string> inherited_warnings(const World& world, const Origin& origin) {
  std::string text;
  world.by_leader([&] { text = json_text(nlohmann::ordered_json(warnings_beside(origin))); });
  world.broadcast(text);
  return parse_json(text).get<std::vector<std::string>>();
}

std::vector<std::string> mismatch_warnings(const Conserved<double>& of_state,
                                           const Conserved<double>& of_case, double rms_field,
                                           Units units) {
  constexpr double clear_share = 0.1, least_share = 0.01;
  std::vector<std::string> warnings;
  const auto add = [&](const char* what, const std::string& held, const std::string& asked) {
    warnings.push_back(
        fmt::format("the starting state's mean {} is {}, and the case's is {}. The run keeps the "
                    "state's, since --from does not use the case's initial data.",
                    what, held, asked));
  };
  const double rho = of_state.*conserved_members<double>[0],
               case_rho = of_case.*conserved_members<double>[0];
  if (std::abs(rho - case_rho) > clear_share * case_rho) {
    add("density", fmt::format("{:.3g}", rho), fmt::format("{:.3g}", case_rho));
  }
  const double gap =
      std::hypot(of_state.bx - of_case.bx, of_state.by - of_case.by, of_state.bz - of_case.bz);
  const double noticed = std::max(clear_share * std::hypot(of_case.bx, of_case.by, of_case.bz),
                                  least_share * rms_field);
  const auto field_text = [&](const Conserved<double>& mean) {
    State state = {};
    for (int v = field_slot; v < field_slot + 3; ++v) {
      const double value = mean.*conserved_members<double>[v];
      state.*primitive_members<double>[v] = std::abs(value) < least_share * gap ? 0 : value;
    }
    state = in_units(state, units);
    return fmt::format("({:.3g}, {:.3g}, {:.3g})", state.bx, state.by, state.bz);
  };
  if (gap > noticed) add("field", field_text(of_state), field_text(of_case));
  return warnings;
}

}  // namespace mhdbench
