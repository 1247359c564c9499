#include "solvers/methods/unsplit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "solvers/divergence/treatment.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

bool is_staggered(const Options& options) {
  return entry_named("divb", options.word("divb"), divergence_treatments()).staggered;
}

/// Upwind face values of order 2k - 1 or 2k - 2 damp a wave as the 2k-th power of its wavenumber.
/// Forward Euler amplifies it as the second power, any integrator of second order as the fourth.
int least_integrator_order(const ReconstructionInfo& reconstruction) {
  return std::min(reconstruction.order / 2 + 1, 3);
}

std::optional<std::string> objection_to_parts(const Preset& preset, const Options& options) {
  const ReconstructionInfo& reconstruction = preset.reconstruction;
  const IntegratorInfo& integrator = chosen_integrator(options);
  if (!is_staggered(options) && options.word("emf") != preset.emf) {
    return "only constrained transport has an EMF; leave out emf, or choose divb=ct";
  }
  const int least = least_integrator_order(reconstruction);
  if (integrator.order >= least) return std::nullopt;
  return fmt::format(
      "{} amplifies long waves faster than face values of order {} damp them; choose an "
      "integrator of order {} or more",
      integrator.name, reconstruction.order, least);
}

MethodTraits traits_of_parts(const ReconstructionInfo& reconstruction, const Options& options,
                             int dimensions) {
  const IntegratorInfo& integrator = chosen_integrator(options);
  const bool staggered = is_staggered(options);
  const int order = std::min(reconstruction.limited_order, integrator.order);
  // No stage couples the corners, so the Courant numbers of all axes together must stay below 1.
  const double cfl = std::min(reconstruction.courant, std::array{0.8, 0.4, 0.3}[dimensions - 1]);
  // The flux of reconstructed states is of second order on nonlinear flow, and the EMFs on any.
  return {.sampling = reconstruction.sampling,
          .order = std::min(order, 2),
          .linear_order = staggered && dimensions > 1 ? std::min(order, 2) : order,
          .cfl = std::round(100 * cfl * integrator.courant) / 100,
          .staggered = staggered,
          .ghosts = reconstruction.make({options, Gas{}, dimensions}).radius + 2,
          .stored_rows = (1 + register_count(integrator)) * variable_count,
          .stages = static_cast<int>(integrator.stages.size()),
          .carries_scalars = true};
}

/// Without constrained transport, the normal field is reconstructed like the other variables.
Reconstruction with_normal_field(Reconstruction plain) {
  plain.normal_field = NormalField::mean;
  if (!plain.face_values) return plain;
  plain.face_values = [rest = plain.face_values, one = plain.of_variable](const CellRow& row) {
    rest(row);
    one(row, field_slot + row.axis);
  };
  return plain;
}

std::unique_ptr<Method> make_from_parts(const ReconstructionInfo& info, const MethodSetup& setup) {
  const Options& options = setup.scheme.options;
  const int dimensions = setup.block.dimensions();
  Reconstruction reconstruction = info.make({options, setup.gas, dimensions});
  if (dimensions > 1 && !setup.traits.staggered &&
      reconstruction.normal_field == NormalField::stored) {
    reconstruction = with_normal_field(reconstruction);
  }
  return std::make_unique<MethodOfLines>(setup, discretise(setup, chosen_emf(options)),
                                         chosen_integrator(options),
                                         [&](const Vector3&) { return reconstruction; });
}

}  // namespace

MethodInfo unsplit_method(const Preset& preset) {
  const ReconstructionInfo& reconstruction = preset.reconstruction;
  MethodInfo method = {
      .name = preset.name,
      .description = preset.description,
      .options = reconstruction.options,
      .traits = std::bind_front(traits_of_parts, reconstruction),
      .make = std::bind_front(make_from_parts, reconstruction),
      .objection = [preset](const Options& options,
                            const FluxInfo&) { return objection_to_parts(preset, options); },
      .reconstruction = reconstruction.name};
  if (reconstruction.lacks.contains(Invariant::scale_invariance)) {
    method.lacks.insert(Invariant::scale_invariance);
  }
  method.options.insert(
      method.options.end(),
      {option_of_table("integrator", preset.integrator, "the time integrator", integrators()),
       option_of_table("divb", "ct", "the treatment of div B", divergence_treatments()),
       option_of_table("emf", preset.emf, "the EMF of constrained transport", emfs())});
  return method;
}

MethodInfo unsplit_method(const ReconstructionInfo& reconstruction) {
  constexpr std::array by_order = {"euler", "rk2", "rk3"};
  return unsplit_method({reconstruction.name, reconstruction.description, reconstruction,
                         by_order.at(std::min(reconstruction.order, 3) - 1)});
}

const ReconstructionInfo& reconstruction_named(const std::string& name) {
  return entry_named("reconstruction", name, reconstructions());
}

const IntegratorInfo& chosen_integrator(const Options& options) {
  return entry_named("integrator", options.word("integrator"), integrators());
}

const EmfInfo& chosen_emf(const Options& options) {
  return entry_named("emf", options.word("emf"), emfs());
}

}  // namespace mhdbench
