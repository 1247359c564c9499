#include <fmt/core.h>

#include "solvers/engine/unsplit/method_of_lines.hpp"

/// The WENO methods of Shen, Zha and Huerta (2012, J. Comput. Phys. 231, 6233): point values of the
/// conserved variables are reconstructed along each axis, and each face has one flux. The design
/// order therefore holds only where the flux is nearly linear, and constrained transport is of
/// second order.
namespace mhdbench {
namespace {

bool splits_fluxes(const Options& options) { return options.word("splitting") != "none"; }

void add_split_fluxes(const FaceRow& row) {
  for (int v = 0; v < variable_count; ++v) {
    const double* const rising = row.left.*primitive_members<const double*>[v];
    const double* const falling = row.right.*primitive_members<const double*>[v];
    double* const flux = row.flux.*conserved_members<double*>[v];
    for (Index i = 0; i < row.count; ++i) flux[i] = rising[i] + falling[i];
  }
}

std::unique_ptr<Method> make_weno(int order, const MethodSetup& setup) {
  const Options& options = setup.scheme.options;
  Discretisation method = discretise(setup);
  method.edge_rule = EdgeRule::mean;
  method.corrects_energy = options.on("energy-correction") && !setup.gas.is_isothermal();
  if (splits_fluxes(options)) method.flux = add_split_fluxes;
  return std::make_unique<MethodOfLines>(setup, method, [&](const Vector3& speed) {
    const double epsilon = options.number("epsilon");
    if (splits_fluxes(options)) {
      return runge_kutta_3(split_flux_reconstruction(order, epsilon, setup.gas, speed));
    }
    Reconstruction states = weno_reconstruction(order, epsilon, setup.gas);
    if (setup.scheme.flux.needs_powell_term) states.normal_field = NormalField::mean;
    return runge_kutta_3(states);
  });
}

MethodTraits weno_traits(int order, const Options& options, int dimensions) {
  const bool transported = options.on("ct") && dimensions > 1;
  return {.sampling = Sampling::centre,
          .order = 2,
          // Runge-Kutta's error is of third order at a fixed Courant number.
          .linear_order = transported ? 2 : 3,
          .cfl = dimensions == 3 ? 0.3 : 0.4,
          .staggered = options.on("ct"),
          .conserves_energy = !(transported && options.on("energy-correction")),
          .stretched_grids = true,
          .ghosts = order / 2 + 2};
}

std::optional<std::string> weno_objection(const Options& options, const FluxInfo& flux) {
  if (!splits_fluxes(options) || flux.name == "llf") return std::nullopt;
  return "flux splitting takes the place of the Riemann solver, and is named with llf only";
}

MethodInfo weno_method(int order) {
  return {
      .name = fmt::format("weno{}", order),
      .description = fmt::format(
          "Finite-difference WENO of order {}, RK3, flux-CT (Shen, Zha and Huerta 2012)", order),
      .options =
          {{"ct", "on", "constrained transport", {"on", "off"}},
           {"energy-correction", "on", "keep p, not the energy, when CT sets B", {"on", "off"}},
           {"epsilon", "0.01", "roughness that counts as smooth; absolute", {}, 1e-40, 1e6},
           {"splitting", "none", "split the flux, with llf only", {"none", "lax-friedrichs"}}},
      .traits = [order](const Options& options,
                        int dimensions) { return weno_traits(order, options, dimensions); },
      .make = [order](const MethodSetup& setup) { return make_weno(order, setup); },
      .objection = weno_objection};
}

}  // namespace

MethodInfo weno3_method() { return weno_method(3); }
MethodInfo weno5_method() { return weno_method(5); }

}  // namespace mhdbench
