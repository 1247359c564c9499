#include "harness/outside/plugins.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <bit>

#include "harness/lists.hpp"
#include "harness/outside/mhdbench_plugin.h"
#include "harness/outside/plugin_library.hpp"
#include "solvers/flux/fallback_fluxes.hpp"
#include "solvers/flux/outside_flux.hpp"
#include "solvers/methods/unsplit.hpp"
#include "solvers/reconstruct/cell_function.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

constexpr double unset = std::numeric_limits<double>::quiet_NaN();

template <class Set>
auto as_numbers(const Set& set) {
  return std::bit_cast<std::array<double, sizeof(Set) / sizeof(double)>>(set);
}

/// 0 x is 0 for a finite x and NaN for any other, and the sum needs no branches.
bool all_finite(std::span<const double> values) {
  double sum = 0;
  for (const double value : values) sum += 0 * value;
  return sum == 0;
}

MhdbenchState state_in_row(const Primitive<const double*>& row, Index i) {
  return {row.rho[i], row.vx[i], row.vy[i], row.vz[i], row.p[i], row.bx[i], row.by[i], row.bz[i]};
}

/// A plug-in built without AVX runs several times slower while wide registers hold our data.
void clear_wide_registers() {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx")) __asm__ volatile("vzeroupper");
#endif
}

/// Calls a plug-in for a row of physical faces.
struct PluginRow {
  std::string name;
  PluginLibrary library;
  MhdbenchGas gas;
  NonFinite non_finite;

  void operator()(const FaceRow& row) const {
    clear_wide_registers();
    library.flux_row != nullptr ? ask_row(row) : ask_faces(row);
    if (row.signal_speed == nullptr || library.waves == nullptr) return;
    clear_wide_registers();
    for (Index i = 0; i < row.count; ++i) ask_waves(row, i);
  }

  void ask_row(const FaceRow& row) const {
    const auto left = std::bit_cast<MhdbenchStateRow>(row.left);
    const auto right = std::bit_cast<MhdbenchStateRow>(row.right);
    const auto fluxes = std::bit_cast<MhdbenchFluxRow>(row.flux);
    library.flux_row(&gas, &left, &right, &fluxes, static_cast<int>(row.count));
  }

  /// The calls have a loop of their own, so that none waits for the copies around it.
  void ask_faces(const FaceRow& row) const {
    constexpr Index block = 64;  // Its three arrays stay in the first cache beside the rows.
    alignas(64) std::array<State, block> left, right;
    alignas(64) std::array<Conserved<double>, block> fluxes;
    const auto flux = library.flux;
    for (Index first = 0; first < row.count; first += block) {
      const std::size_t count = std::min(block, row.count - first);
      gather_faces(row.left, first, {left.data(), count});
      gather_faces(row.right, first, {right.data(), count});
      clear_wide_registers();
      for (std::size_t i = 0; i < count; ++i) {
        fluxes[i] = {unset, unset, unset, unset, unset, 0, unset, unset};
        flux(&gas, reinterpret_cast<const MhdbenchState*>(&left[i]),
             reinterpret_cast<const MhdbenchState*>(&right[i]),
             reinterpret_cast<MhdbenchFlux*>(&fluxes[i]));
      }
      scatter_faces({fluxes.data(), count}, row.flux, first);
    }
  }

  void ask_waves(const FaceRow& row, Index i) const {
    const MhdbenchState left = state_in_row(row.left, i), right = state_in_row(row.right, i);
    MhdbenchWaves waves = {unset, unset, unset, unset};
    library.waves(&gas, &left, &right, &waves);
    if (!all_finite(as_numbers(waves))) refuse("the wave speeds", as_numbers(waves), row, i);
    row.signal_speed[i] = waves.signal_speed;
    row.contact_vx[i] = waves.contact_vx;
    row.contact_vy[i] = waves.contact_vy;
    row.contact_vz[i] = waves.contact_vz;
  }

  void refuse_flux(const FaceRow& row, Index i) const {
    const auto flux = map_variables([i](const double* values) { return values[i]; }, row.flux);
    refuse("the flux", as_numbers(flux), row, i);
  }

  void refuse(std::string_view what, std::span<const double> values, const FaceRow& row,
              Index i) const {
    if (non_finite == NonFinite::passes) return;
    const auto left = as_numbers(state_in_row(row.left, i));
    const auto right = as_numbers(state_in_row(row.right, i));
    throw PluginFailure(
        fmt::format("the plug-in {} returned NaN or infinity: {} ({:.6g}) for ({}) = ({}) | ({})",
                    name, what, fmt::join(values, ", "), fmt::join(primitive_names, ", "),
                    fmt::join(left, ", "), fmt::join(right, ", ")));
  }
};

/// Calls a plug-in for one variable of one cell.
struct PluginCell {
  PluginFile file;
  NonFinite non_finite;
  /// Found at the first call, since the parent of a child process also makes this, for its radius.
  std::shared_ptr<std::atomic<decltype(&mhdbench_reconstruct)>> function;

  FaceValues<double> operator()(const double* first) const {
    const std::span cells(first, 2 * file.offer.radius + 1);
    FaceValues<double> faces = {unset, unset};
    if (!all_finite(cells)) return faces;
    if (*function == nullptr) *function = open_library(file.path).reconstruct;
    clear_wide_registers();
    function->load()(first, &faces.lower, &faces.upper);
    if (non_finite == NonFinite::passes || all_finite(as_numbers(faces))) return faces;
    throw PluginFailure(
        fmt::format("the plug-in {} returned NaN or infinity, or left a value unset: the faces "
                    "({:.6g}, {:.6g}) for the cells ({})",
                    file.name, faces.lower, faces.upper, fmt::join(cells, ", ")));
  }
};

FluxInfo flux_of_plugin(const PluginFile& file, NonFinite non_finite) {
  const auto make = [=](const Gas& gas, const Options& /*options*/) -> RowFlux {
    const PluginRow call = {
        file.name, open_library(file.path), {gas.gamma, gas.sound_speed}, non_finite};
    const RowFlux flux = guarded_flux({.own_bx = (file.offer.features & MHDBENCH_OWN_BX) != 0,
                                       .solve = call,
                                       .refuse = std::bind_front(&PluginRow::refuse_flux, call)},
                                      gas);
    return [flux, default_waves = llf_flux().make(gas, {})](const FaceRow& row) {
      if (row.signal_speed != nullptr) default_waves(row);
      flux(row);
    };
  };
  return {.name = file.name,
          .description = "Plug-in " + file.path.filename().string(),
          .isothermal = (file.offer.features & MHDBENCH_ISOTHERMAL) != 0,
          .promises = basic_promises_and({"continuity:ordinary", "galilean:ordinary"}),
          .make = make};
}

ReconstructionInfo reconstruction_of_plugin(const PluginFile& file, NonFinite non_finite) {
  const PluginCell call = {file, non_finite,
                           std::make_shared<decltype(PluginCell::function)::element_type>()};
  ReconstructionInfo row =
      reconstruction_by_cell(file.name, file.offer.radius, file.offer.order, call);
  row.description = "Plug-in " + file.path.filename().string();
  row.lacks = {Invariant::monotonicity};  // The interface has no way to promise it.
  return row;
}

/// Our rows and then the user's. One of theirs takes the place of ours with its name.
template <class Row>
std::vector<Row> with_users_rows(std::vector<Row> ours, const std::vector<Row>& theirs) {
  std::erase_if(
      ours, [&](const Row& row) { return std::ranges::count(theirs, row.name, &Row::name) > 0; });
  ours.insert(ours.end(), theirs.begin(), theirs.end());
  return ours;
}

}  // namespace

bool is_reserved_name(const std::string& part) {
  static const std::set<std::string> of_first_release = {
      "godunov", "plm",  "ppm", "ppml",  "muscl", "remap", "weno3", "weno5", "llf",
      "hlle",    "hlld", "roe", "hll3r", "hll5r", "ecusp", "dw",    "exact"};
  return of_first_release.contains(part);
}

std::vector<FluxInfo> Plugins::known_fluxes() const {
  return with_users_rows(all_fluxes(), fluxes);
}

std::vector<MethodInfo> Plugins::known_methods() const {
  return with_users_rows(methods(), mapped(reconstructions, [](const ReconstructionInfo& row) {
                           return unsplit_method(row);
                         }));
}

std::vector<Solver> Plugins::solvers() const {
  std::vector<Solver> all = all_solvers(known_fluxes(), known_methods());
  for (Solver& solver : all) {
    const std::string &method = solver.scheme()->method.name, &flux = solver.scheme()->flux.name;
    std::set<std::string> owners;
    if (std::ranges::count(reconstructions, method, &ReconstructionInfo::name) > 0)
      owners.insert(method);
    if (std::ranges::count(fluxes, flux, &FluxInfo::name) > 0) owners.insert(flux);
    solver.owner = fmt::format("{}", fmt::join(owners, " or "));
  }
  return all;
}

std::vector<std::string> Plugins::patterns(const std::string& flux) const {
  auto all = mapped(fluxes, [](const FluxInfo& row) { return "*-" + row.name; });
  for (const ReconstructionInfo& row : reconstructions) all.push_back(row.name + "-" + flux);
  return all;
}

std::vector<std::string> Plugins::joined_schemes() const {
  auto firsts = mapped(reconstructions, &ReconstructionInfo::name),
       seconds = mapped(fluxes, &FluxInfo::name);
  if (firsts.empty()) firsts = {"plm"};
  if (seconds.empty()) seconds = {usual_flux};
  std::vector<std::string> names;
  for (const std::string& method : firsts) {
    for (const std::string& flux : seconds) names.push_back(method + "-" + flux);
  }
  return names;
}

Plugins load_plugins(const std::vector<std::string>& arguments, NonFinite non_finite,
                     std::optional<double> time_limit) {
  Plugins plugins;
  for (const std::string& argument : arguments) {
    const PluginFile file = inspect_plugin(argument, time_limit);
    const auto require_free_name = [&](const char* kind, const auto& known, const auto& loaded) {
      if (is_free_name(file.name, known, loaded)) return;
      throw InputError(fmt::format(
          "--plugin {}: there is a {} named '{}' already; name this one with --plugin NAME=FILE",
          argument, kind, file.name));
    };
    if (file.offer.has_flux) {
      require_free_name("flux", plugins.known_fluxes(), plugins.fluxes);
      plugins.fluxes.push_back(flux_of_plugin(file, non_finite));
    }
    if (file.offer.radius > 0) {
      require_free_name("method", plugins.known_methods(), plugins.reconstructions);
      plugins.reconstructions.push_back(reconstruction_of_plugin(file, non_finite));
    }
  }
  return plugins;
}

}  // namespace mhdbench
