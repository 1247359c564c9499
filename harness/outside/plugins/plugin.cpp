#include "harness/outside/plugins/plugin.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <filesystem>
#include <limits>
#include <span>

#include "harness/io/child_process.hpp"
#include "harness/io/words.hpp"
#include "harness/outside/mhdbench_plugin.h"
#include "harness/verify/flux_table.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

constexpr double unset = std::numeric_limits<double>::quiet_NaN();
constexpr std::string_view flux_name_letters = "abcdefghijklmnopqrstuvwxyz0123456789_";

struct PluginLibrary {
  decltype(&mhdbench_flux) flux = nullptr;
  decltype(&mhdbench_waves) waves = nullptr;
  int features = 0;
};

/// The library stays loaded for good: unloading gains nothing, and runs more of its code.
PluginLibrary open_library(const std::filesystem::path& file) {
  void* const handle = dlopen(file.c_str(), RTLD_NOW | RTLD_LOCAL);
  if (handle == nullptr) throw InputError(fmt::format("cannot load the plug-in {}", dlerror()));
  const auto required = [&](const char* name) {
    if (void* const symbol = dlsym(handle, name)) return symbol;
    throw InputError(fmt::format(
        "{}: the plug-in lacks the function {}; in C++ include mhdbench_plugin.h, in Fortran use "
        "bind(c)",
        file.string(), name));
  };
  const int version = reinterpret_cast<int (*)()>(required("mhdbench_plugin_version"))();
  if (version != MHDBENCH_PLUGIN_VERSION) {
    throw InputError(fmt::format("{}: the plug-in is for interface version {}, but this is {}",
                                 file.string(), version, MHDBENCH_PLUGIN_VERSION));
  }
  auto* const features = reinterpret_cast<int (*)()>(dlsym(handle, "mhdbench_features"));
  return {reinterpret_cast<decltype(&mhdbench_flux)>(required("mhdbench_flux")),
          reinterpret_cast<decltype(&mhdbench_waves)>(dlsym(handle, "mhdbench_waves")),
          features == nullptr ? 0 : features()};
}

template <class Set>
auto as_numbers(const Set& set) {
  return std::bit_cast<std::array<double, sizeof(Set) / sizeof(double)>>(set);
}

/// 0 x is 0 for a finite x and NaN for any other, and the sum needs no branches.
template <class Set>
bool all_finite(const Set& set) {
  double sum = 0;
  for (const double value : as_numbers(set)) sum += 0 * value;
  return sum == 0;
}

bool may_be_passed(const MhdbenchState& state) {
  return state.rho > 0 && state.p > 0 && all_finite(state);
}

MhdbenchState state_in_row(const Primitive<const double*>& row, Index i) {
  return {row.rho[i], row.vx[i], row.vy[i], row.vz[i], row.p[i], row.bx[i], row.by[i], row.bz[i]};
}

/// A plug-in built without AVX runs several times slower while wide registers hold our data.
void clear_wide_registers() {
#ifdef __AVX__
  __builtin_ia32_vzeroupper();
#endif
}

/// Calls a plug-in for each face of a row.
struct PluginRow {
  std::string name;
  PluginLibrary library;
  MhdbenchGas gas;
  NonFiniteFlux non_finite;
  RowFlux default_waves;

  void operator()(const FaceRow& row) const {
    if (row.signal_speed != nullptr) default_waves(row);
    for (Index i = 0; i < row.count; ++i) {
      MhdbenchState left = state_in_row(row.left, i);
      MhdbenchState right = state_in_row(row.right, i);
      if ((library.features & MHDBENCH_OWN_BX) == 0)
        left.bx = right.bx = 0.5 * (left.bx + right.bx);
      // What the plug-in forgets to set shows as NaN, and so does an unphysical face to the method.
      MhdbenchFlux flux = {unset, unset, unset, unset, gas.sound_speed > 0 ? 0 : unset,
                           0,     unset, unset};
      if (may_be_passed(left) && may_be_passed(right)) {
        clear_wide_registers();
        library.flux(&gas, &left, &right, &flux);
        if (gas.sound_speed > 0) flux.energy = 0;
        if (!all_finite(flux)) refuse("the flux", as_numbers(flux), left, right);
        if (row.signal_speed != nullptr && library.waves != nullptr) ask_waves(row, i, left, right);
      }
      const auto values = as_numbers(flux);
      for (int v = 0; v < variable_count; ++v) {
        (row.flux.*conserved_members<double*>[v])[i] = values[v];
      }
    }
  }

  void ask_waves(const FaceRow& row, Index i, const MhdbenchState& left,
                 const MhdbenchState& right) const {
    MhdbenchWaves waves = {unset, unset, unset, unset};
    clear_wide_registers();
    library.waves(&gas, &left, &right, &waves);
    if (!all_finite(waves)) refuse("the wave speeds", as_numbers(waves), left, right);
    row.signal_speed[i] = waves.signal_speed;
    row.contact_vx[i] = waves.contact_vx;
    row.contact_vy[i] = waves.contact_vy;
    row.contact_vz[i] = waves.contact_vz;
  }

  void refuse(std::string_view what, std::span<const double> values, const MhdbenchState& left,
              const MhdbenchState& right) const {
    if (non_finite == NonFiniteFlux::passes) return;
    throw PluginFailure(
        fmt::format("the plug-in {} returned NaN or infinity: {} ({:.6g}) for ({}) = ({}) | ({})",
                    name, what, fmt::join(values, ", "), fmt::join(primitive_names, ", "),
                    fmt::join(as_numbers(left), ", "), fmt::join(as_numbers(right), ", ")));
  }
};

std::string name_from_file(const std::filesystem::path& file) {
  std::string name = lower_case(file.filename().string());
  name = name.substr(0, name.find('.'));
  if (name.starts_with("lib") && name != "lib") name.erase(0, 3);
  std::ranges::replace_if(
      name, [](char c) { return flux_name_letters.find(c) == std::string_view::npos; }, '_');
  return name.empty() ? "plugin" : name;
}

int checked_features(const std::filesystem::path& file, std::optional<double> time_limit) {
  // A limit that suits short runs must not refuse a sound library on a busy machine.
  constexpr double least_seconds = 2, most_seconds = 60;
  const ChildOutcome outcome =
      run_in_child([&] { return std::to_string(open_library(file).features); },
                   std::clamp(time_limit.value_or(most_seconds), least_seconds, most_seconds));
  if (!outcome.answer) {
    throw InputError(
        fmt::format("{}: while it was loaded, the plug-in {}", file.string(), outcome.fault));
  }
  return std::stoi(*outcome.answer);
}

FluxInfo plugin_flux(const std::string& argument, NonFiniteFlux non_finite,
                     std::optional<double> time_limit) {
  const std::size_t name_end = argument.find_first_not_of(flux_name_letters);
  const bool named = name_end > 0 && name_end != std::string::npos && argument[name_end] == '=';
  // With a bare name dlopen would search the system's folders instead of this one.
  const std::filesystem::path file =
      std::filesystem::absolute(named ? argument.substr(name_end + 1) : argument);
  const std::string name = named ? argument.substr(0, name_end) : name_from_file(file);
  const auto make = [=](const Gas& gas, const Options& /*options*/) -> RowFlux {
    return PluginRow{name,
                     open_library(file),
                     {gas.gamma, gas.sound_speed},
                     non_finite,
                     find_flux("llf").make(gas, {})};
  };
  return {.name = name,
          .description = "Plug-in " + file.filename().string(),
          .isothermal = (checked_features(file, time_limit) & MHDBENCH_ISOTHERMAL) != 0,
          .promises = basic_promises_and({"continuity:ordinary", "galilean:ordinary"}),
          .make = make};
}

}  // namespace

std::vector<FluxInfo> with_plugins(std::vector<FluxInfo> fluxes,
                                   const std::vector<std::string>& plugins,
                                   NonFiniteFlux non_finite, std::optional<double> time_limit) {
  for (const std::string& argument : plugins) {
    if (argument.ends_with('=')) throw InputError("--plugin " + argument + ": the file is missing");
    FluxInfo flux = plugin_flux(argument, non_finite, time_limit);
    if (std::ranges::find(fluxes, flux.name, &FluxInfo::name) != fluxes.end()) {
      throw InputError(fmt::format(
          "--plugin {}: there is a flux named '{}' already; name this one with --plugin NAME=FILE",
          argument, flux.name));
    }
    fluxes.push_back(std::move(flux));
  }
  return fluxes;
}

}  // namespace mhdbench
