#include "solvers/engine/unsplit/method_of_lines.hpp"
#include "solvers/methods/limiter_option.hpp"

/// The unsplit finite-volume methods with upwind constrained transport.
namespace mhdbench {
namespace {

/// No stage couples the corners, so the Courant numbers of all axes together must stay below 1.
double unsplit_cfl(int dimensions) { return std::array{0.8, 0.4, 0.3}[dimensions - 1]; }

OptionSpec faces_option() {
  return {"faces",
          "auto",
          "face values for extrema=keep; auto is centred in 1D, else upwind",
          {"auto", "upwind", "centred"}};
}

/// Centred values ring less behind shocks, but are stable only without constrained transport.
Faces chosen_faces(const Options& options, int dimensions) {
  const std::string& choice = options.word("faces");
  const bool upwind = choice == "auto" ? dimensions > 1 : choice == "upwind";
  return upwind ? Faces::upwind : Faces::centred;
}

OptionSpec flattening_option() {
  return {"flattening",
          "off",
          "flatten cells in a strong shock, against noise behind it",
          {"on", "off"}};
}

bool flattens(const Options& options) {
  return options.values.contains("flattening") && options.on("flattening");
}

Reconstruction with_chosen_flattening(const Options& options, const Reconstruction& plain) {
  return flattens(options) ? flattened(plain) : plain;
}

auto traits_of(int order, int reach, int grids) {
  return [=](const Options& options, int dimensions) {
    return MethodTraits{.order = order,
                        .linear_order = order,
                        .cfl = unsplit_cfl(dimensions),
                        .ghosts = (flattens(options) ? flattening_reach : reach) + 2,
                        .stored_rows = grids * variable_count};
  };
}

template <class Plan>
auto maker_of(Plan plan) {
  return [plan](const MethodSetup& setup) -> std::unique_ptr<Method> {
    return std::make_unique<MethodOfLines>(setup, discretise(setup), [&](const Vector3&) {
      return plan(setup.scheme.options, setup.gas, setup.block.dimensions());
    });
  };
}

OptionSpec variables_option() {
  return {"variables", "primitive", "what is reconstructed", {"primitive", "characteristic"}};
}

Variables chosen_variables(const Options& options) {
  return options.word("variables") == "primitive" ? Variables::primitive
                                                  : Variables::characteristic;
}

}  // namespace

MethodInfo godunov_method() {
  return {
      .name = "godunov",
      .description = "First order: piecewise constant cells and one Euler step (Godunov 1959)",
      .traits = traits_of(1, 0, 2),
      .make = maker_of([](const Options&, const Gas&, int) { return std::vector<StagePlan>(1); })};
}

MethodInfo plm_method() {
  // A first-order half step, then the whole step with limited slopes of its result.
  const auto plan = [](const Options& options, const Gas& gas, int) {
    return std::vector<StagePlan>{
        {.share = 0.5},
        {with_chosen_flattening(options, linear_reconstruction(chosen_limiter(options),
                                                               chosen_variables(options), gas))}};
  };
  return {.name = "plm",
          .description = "Piecewise linear, van Leer predictor-corrector (Stone and Gardiner 2009)",
          .options = {limiter_option(), variables_option(), flattening_option()},
          .traits = traits_of(2, 1, 3),
          .make = maker_of(plan)};
}

MethodInfo ppm_method() {
  const auto plan = [](const Options& options, const Gas& gas, int dimensions) {
    const Extrema extrema = options.word("extrema") == "keep" ? Extrema::keep : Extrema::clip;
    const Faces faces = chosen_faces(options, dimensions);
    return runge_kutta_3(with_chosen_flattening(
        options, parabolic_reconstruction(extrema, faces, chosen_variables(options), gas)));
  };
  return {.name = "ppm",
          .description = "Piecewise parabolic, keeping extrema (Colella and Sekora 2008), with RK3",
          .options = {{"extrema", "keep", "clip is the classic limiter of 1984", {"keep", "clip"}},
                      faces_option(),
                      variables_option(),
                      flattening_option()},
          .traits = traits_of(2, 2, 3),
          .make = maker_of(plan)};
}

}  // namespace mhdbench
