#include <algorithm>

#include "solvers/engine/state_field.hpp"
#include "solvers/engine/unsplit/method_of_lines.hpp"
#include "solvers/methods/one_stage.hpp"
#include "solvers/methods/ppml/constraints.hpp"
#include "solvers/methods/ppml/emf.hpp"
#include "solvers/methods/ppml/next_rows.hpp"
#include "solvers/methods/ppml/tracing.hpp"

namespace mhdbench {
namespace {

/// An HLL-type flux also feels the waves that leave a face, and is of first order without them.
bool traces_all_waves(const Scheme& scheme) {
  const std::string& choice = scheme.options.word("tracing");
  return choice == "auto" ? !scheme.flux.linearised : choice == "all";
}

Rider chosen_rider(const Options& options) {
  if (options.word("rider") == "joint") return Rider::jointly;
  return options.on("rider") ? Rider::by_wave : Rider::off;
}

/// The piecewise parabolic method on a local stencil (Ustyugov, Popov, Kritsuk and Norman 2009,
/// doi:10.1016/j.jcp.2009.07.007). A cell's face values are not interpolated: they are state,
/// evolved along the characteristics. One stage with the traced states advances the means.
class Ppml : public Method {
 public:
  explicit Ppml(const MethodSetup& setup)
      : face_values_(setup.block, threaded_walls(setup)),
        context_{setup.block,    setup.gas,    setup.layout().staggered_axes,
                 setup.fallback, face_values_, threaded_walls(setup)},
        constraints_{chosen_rider(setup.scheme.options), setup.scheme.options.on("barth"),
                     setup.scheme.options.on("clip")},
        means_(setup, discretise(setup, ppml_emf()), {.stages = {{{1}, 1}}},
               [&](const Vector3&) { return traced_states(traces_all_waves(setup.scheme)); }),
        initial_fallbacks_(constrain_face_values(context_, constraints_, means_.state(),
                                                 FaceStateSource::interpolated)) {}

  [[nodiscard]] Field& state() override { return means_.state(); }

  [[nodiscard]] std::vector<StoredField> stored() override {
    std::vector<StoredField> fields = means_.stored();
    for (int axis = 0; axis < context_.block.dimensions(); ++axis) {
      fields.push_back({std::string("edges_") + axis_names[axis], &face_values_.field(axis)});
    }
    return fields;
  }

  void refresh() override {
    means_.refresh();
    face_values_.fill_ghosts();
  }

  [[nodiscard]] double time_step(const Clock& clock) const override {
    return means_.time_step(clock);
  }

  Index advance(double dt, const Clock& clock) override {
    dt_ = dt;
    const Index of_means = means_.advance(dt, clock);
    Index of_face_values = clock.steps == 0 ? initial_fallbacks_ : 0;
    of_face_values += evolve_face_values(context_, means_.previous_state(), state(), dt);
    of_face_values +=
        constrain_face_values(context_, constraints_, state(), FaceStateSource::evolved);
    face_values_.finish_ghosts();
    return of_means + context_.block.sum(of_face_values);
  }

 private:
  [[nodiscard]] Reconstruction traced_states(bool all_waves) const {
    const auto face_values = [this, all_waves](const CellRow& row) {
      trace_means(context_, dt_, all_waves, row);
    };
    const auto expects = [this](ReadAhead& ahead, const Index3& first) {
      expect_face_values(context_, first, ahead);
    };
    return {.face_values = face_values,
            .may_overshoot = true,
            .normal_field = NormalField::mean,
            .expects = expects};
  }

  StoredFaceStates face_values_;
  PpmlContext context_;
  Constraints constraints_;
  MethodOfLines means_;
  Index initial_fallbacks_;
  double dt_ = 0;
};

MethodTraits ppml_traits(const Options& options, int dimensions) {
  // With no stage that couples the corners it is stable up to 1, 0.46 and 0.32.
  return {.order = 2,
          .linear_order = dimensions == 1 && !options.on("clip") ? 3 : 2,
          .cfl = std::array{0.8, 0.4, 0.25}[dimensions - 1],
          .ghosts = 3,
          .stored_rows = 2 * variable_count * (1 + dimensions)};
}

}  // namespace

MethodInfo ppml_method() {
  const std::vector<std::string> on_off = {"on", "off"};
  return {.name = "ppml",
          .description = "PPM on a local stencil, with evolved face states (Ustyugov et al. 2009)",
          .options = {{"rider",
                       "on",
                       "limit the waves, keeping smooth extrema; joint tests all of them at once",
                       {"on", "off", "joint"}},
                      {"barth", "off", "keep face values within the means around, in 2D and 3D",
                       on_off},
                      {"clip", "off", "allow no extremum inside a cell, as PPM does", on_off},
                      {"tracing",
                       "auto",
                       "waves traced for the flux; auto is all, but not for roe",
                       {"auto", "all", "approaching"}}},
          .traits = ppml_traits,
          .make = [](const MethodSetup& setup) { return std::make_unique<Ppml>(setup); },
          .objection = unstable_in_one_stage,
          .stable_cfl = [](const FluxInfo& flux) { return flux.wave_by_wave ? 1 : flux.ppml_cfl; },
          .lacks = {Invariant::plane_reduction}};
}

}  // namespace mhdbench
