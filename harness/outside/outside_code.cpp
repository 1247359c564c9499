#include "harness/outside/outside_code.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "harness/outside/plugins/isolated_run.hpp"
#include "harness/outside/plugins/plugin.hpp"
#include "harness/outside/plugins/plugin_trials.hpp"
#include "harness/outside/programs/mhd3d_run.hpp"
#include "harness/outside/programs/program_probe.hpp"
#include "harness/outside/programs/program_run.hpp"
#include "reports/escape.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

constexpr double plugin_time_limit = 3600;

}  // namespace

OutsideCode::OutsideCode(OutsideFlags flags) : flags_(std::move(flags)) {
  if (flags_.ranks) {
    if (!flags_.plugins.empty() || !flags_.programs.empty()) {
      throw InputError("--ranks: goes with the built-in schemes, not with --plugin or --program");
    }
    std::ignore = find_mhd3d();
  }
  const std::vector<FluxInfo> fluxes =
      with_plugins(all_fluxes(), flags_.plugins, NonFiniteFlux::fails, flags_.time_limit);
  for (std::size_t i = all_fluxes().size(); i < fluxes.size(); ++i) {
    plugin_names_.push_back(fluxes[i].name);
    precisions_[fluxes[i].name] =
        probe_precision(fluxes[i], flags_.time_limit.value_or(plugin_time_limit));
  }
  schemes_ = all_schemes(fluxes);
  for (const std::string& file : flags_.programs) {
    Program& program = programs_.emplace_back(load_program(file));
    program.time_limit = flags_.time_limit.value_or(program.time_limit);
    if (std::ranges::count(schemes_, program.name, &Scheme::base_name) > 0) {
      throw InputError(fmt::format(
          R"({}: there is a scheme named '{}' already; give another "name")", file, program.name));
    }
    precisions_[program.name] = probe_precision(program);
    if (!program.states_sampling && program.traits.order > 2) {
      program.traits.sampling = probe_sampling(program);
    }
    schemes_.push_back(scheme_of(program));
  }
}

std::vector<std::string> OutsideCode::patterns(const std::string& methods) const {
  std::vector<std::string> all;
  all.reserve(plugin_names_.size() + programs_.size());
  for (const std::string& name : plugin_names_) all.push_back(methods + "-" + name);
  for (const Program& program : programs_) all.push_back(program.name);
  return all;
}

Plan OutsideCode::plan(Selection selection) const {
  if (selection.schemes.empty()) selection.schemes = patterns();
  Plan plan = make_plan(selection, schemes_);
  std::erase_if(plan.series, [&](const Series& series) {
    const Program* program = program_of(series.scheme);
    const Case& setup = series.prepared->setup;
    const auto why = program == nullptr ? std::nullopt : beyond_program(*program, setup);
    if (why) {
      plan.notes.push_back(
          fmt::format("{} is left out of {}: {}", program->name, setup.name, *why));
    }
    return why.has_value();
  });
  if (plan.series.empty()) throw InputError("the selection matches no run: " + plan.notes.back());
  for (Series& series : plan.series) {
    // A case's known failures were found with our fluxes; the user's may do better.
    series.as_described &= !owns(series.scheme);
  }
  suit_precision(plan);
  return plan;
}

void OutsideCode::suit_precision(Plan& plan) const {
  std::set<std::string> enlarged;
  for (Series& series : plan.series) {
    const std::string name =
        program_of(series.scheme) != nullptr ? series.scheme.base_name() : series.scheme.flux.name;
    series.precision = precision_of(name);
    if (!series.precision || !enlarge_wave(series)) continue;
    series.reasons.push_back(
        fmt::format("so few digits need a larger wave, of amplitude {:.3g}",
                    std::get<WaveSetup>(series.prepared->setup.initial).amplitude));
    if (!enlarged.insert(name).second) continue;
    plan.notes.push_back(
        fmt::format("{} rounds to {:.1g}, so it gets larger waves, which are exact, in place of "
                    "the linear ones",
                    name, *series.precision));
  }
}

std::optional<double> OutsideCode::precision_of(const std::string& name) const {
  const auto found = precisions_.find(name);
  return found == precisions_.end() ? std::nullopt : found->second;
}

void OutsideCode::add_audits(const Plan& plan, const std::vector<std::string>& waived,
                             Results& results) const {
  for (const std::string& name : plugin_names_) {
    const auto series = std::ranges::find(plan.series, name,
                                          [](const Series& one) { return one.scheme.flux.name; });
    if (series == plan.series.end()) continue;
    add_plugin_audit(series->scheme.flux, precision_of(name), waived,
                     flags_.time_limit.value_or(plugin_time_limit), results);
  }
}

const Program* OutsideCode::program_of(const Scheme& scheme) const {
  const auto found = std::ranges::find(programs_, scheme.base_name(), &Program::name);
  return found == programs_.end() ? nullptr : &*found;
}

bool OutsideCode::owns(const Scheme& scheme) const {
  return program_of(scheme) != nullptr || std::ranges::count(plugin_names_, scheme.flux.name) > 0;
}

RunOutput OutsideCode::run(const Series& series, const Grid& grid, const InitialData& initial,
                           const Execution& execution) const {
  if (flags_.ranks) return run_through_mhd3d(series, grid, flags_);
  if (!owns(series.scheme)) return run_in_process(series, grid, initial, execution);
  const Program* program = program_of(series.scheme);
  RunOutput output = program != nullptr
                         ? run_program_once(*program, series, grid, initial, flags_.keep)
                         : run_isolated(series, grid, initial, execution,
                                        flags_.time_limit.value_or(plugin_time_limit));
  output.record.command += command_flags();
  if (series.precision) {
    double& precision = output.record.measurements["precision"];
    precision = std::max(precision, *series.precision);
  }
  return output;
}

std::string OutsideCode::command_flags() const {
  std::string text = flags_.ranks ? fmt::format(" --ranks {}", *flags_.ranks) : "";
  for (const std::string& plugin : flags_.plugins) text += " --plugin " + quote_shell(plugin);
  for (const std::string& program : flags_.programs) text += " --program " + quote_shell(program);
  return text;
}

}  // namespace mhdbench
