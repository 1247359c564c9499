#include "solvers/divergence/powell.hpp"
#include "solvers/engine/split/strang.hpp"
#include "solvers/methods/muscl/hancock.hpp"
#include "solvers/methods/one_stage.hpp"
#include "solvers/reconstruct/limiters/limiter.hpp"

/// The scheme of Waagan, Federrath and Klingenberg (2011, arXiv:1101.3007): positive
/// MUSCL-Hancock sweeps with an upwind Powell term, Strang splitting and parabolic cleaning.
namespace mhdbench {
namespace split {
namespace {

constexpr int predictor_pass = 1;
constexpr int muscl_face_pass = 2;

/// The predictor's rows: two primitive states and the cell's velocity, all at the half step.
constexpr int lower_face_row = 0;
constexpr int upper_face_row = variable_count;
constexpr int half_step_velocity_row = 2 * variable_count;
constexpr int predictor_rows = half_step_velocity_row + 3;

/// The face pass's scratch rows.
constexpr int contact_row = face_rows;
constexpr int simpler_flux_row = contact_row + 3;

void predict_face_values(const Slice& slice, const LimiterInfo& limiter, const Gas gas,
                         bool positive) {
  const Rows below = slice.rows(primitive_pass, -1), cells = slice.rows(primitive_pass),
             above = slice.rows(primitive_pass, 1);
  const Rows face_values = slice.rows(predictor_pass);
  const Rows slopes = face_values.from_variable(lower_face_row);  // Until the values replace them.
  limiter.slopes({below, cells, above, slopes, slice.count});
  const double dt_over_dx = slice.dt_over_dx;
  for (Index i = 0, count = slice.count; i < count; i += batch_size) {
    const Primitive<Batch> w = load(cells.primitive(), i);
    HancockProfile<Batch> profile;
    profile.slope = load(slopes.primitive(), i);
    if (positive) profile.slope = clipped_slope(w, profile.slope, gas, dt_over_dx);
    profile.drift = half_step_drift(w, profile.slope, gas, dt_over_dx);
    if (positive && !gas.is_isothermal()) limit_energy(w, profile, gas);

    const Primitive<Batch> centre = w + profile.drift, rise = Batch(0.5) * profile.slope;
    store(face_values.from_variable(lower_face_row).primitive(), i, centre - rise);
    store(face_values.from_variable(upper_face_row).primitive(), i, centre + rise);
    store(face_values[half_step_velocity_row], i, centre.vx);
    store(face_values[half_step_velocity_row + 1], i, centre.vy);
    store(face_values[half_step_velocity_row + 2], i, centre.vz);
  }
}

/// Whether a flux tells the bx of its two sides apart, or sees only their mean.
bool tells_bx_apart(const RowFlux& flux, const Gas& gas) {
  const double p = gas.is_isothermal() ? square(gas.sound_speed) : 1;
  const auto side = [&](double bx) { return State{1, 0, sqrt(p), 0, p, bx * sqrt(p), sqrt(p), 0}; };
  const double apart = flux_at_face(flux, side(0), side(1)).by;
  const double together = flux_at_face(flux, side(0.5), side(0.5)).by;
  return abs(apart - together) > 1e-8 * p;
}

/// The flux at each face, and the Powell term between the centres of its two cells (eq. 2.13).
class MusclFaces {
 public:
  explicit MusclFaces(const MethodSetup& setup)
      : flux_(setup.scheme.flux.make(setup.gas, setup.scheme.options)),
        may_fall_back_(setup.scheme.flux.may_fall_back),
        own_bx_(tells_bx_apart(flux_, setup.gas)) {}

  void operator()(Slice& slice) const {
    const Rows faces = slice.rows(muscl_face_pass);
    const FaceRow row = {
        ConstRows(slice.rows(predictor_pass, -1)).from_variable(upper_face_row).primitive(),
        ConstRows(slice.rows(predictor_pass)).from_variable(lower_face_row).primitive(),
        faces.conserved(),
        slice.count,
        faces[signal_speed_row],
        faces[contact_row],
        faces[contact_row + 1],
        faces[contact_row + 2],
        may_fall_back_ ? faces[simpler_flux_row] : nullptr,
        nullptr,
        nullptr,
        slice.ahead};
    flux_(row);
    if (may_fall_back_) slice.count_fallbacks(row.fell_back);
    slice.show(row);
    add_powell_term(slice);
  }

 private:
  void add_powell_term(const Slice& slice) const {
    const Rows faces = slice.rows(muscl_face_pass);
    const Rows below = slice.rows(predictor_pass, -1), above = slice.rows(predictor_pass);
    const double* const cell_bx_below = slice.rows(primitive_pass, -1)[field_slot];
    const double* const cell_bx_above = slice.rows(primitive_pass)[field_slot];
    const bool own_bx = own_bx_;
    for (Index i = 0, count = slice.count; i < count; i += batch_size) {
      const Batch left_bx = load(below[upper_face_row + field_slot], i);
      const Batch right_bx = load(above[lower_face_row + field_slot], i);
      const Batch jump = right_bx - left_bx;
      const PowellPair<Batch> within = {left_bx - load(cell_bx_below, i),
                                        right_bx - load(cell_bx_above, i)};
      const PowellPair<Batch> upwind = upwind_shares(jump, load(faces[contact_row], i));
      // A flux that sees the mean bx has passed half of the jump to each side's -bx vy and -bx vz.
      const PowellPair<Batch> halves = {0.5 * jump, -0.5 * jump};
      for (int component = 0; component < 3; ++component) {
        const PowellPair<Batch> share = component == 0 || own_bx ? upwind : halves;
        const Batch contact = load(faces[contact_row + component], i);
        const Batch flux = load(faces[field_slot + component], i);
        const int velocity = half_step_velocity_row + component;
        store(faces[field_slot + component], i,
              (flux + share.below * contact) + within.below * load(below[velocity], i));
        store(faces[field_flux_above_row + component], i,
              (flux + share.above * contact) + within.above * load(above[velocity], i));
      }
    }
  }

  RowFlux flux_;
  bool may_fall_back_;
  bool own_bx_;
};

std::unique_ptr<Method> make_muscl(const MethodSetup& setup) {
  const Options& options = setup.scheme.options;
  const auto face_values = [&limiter = chosen_limiter(options), gas = setup.gas,
                            positive = options.on("positive")](Slice& slice) {
    predict_face_values(slice, limiter, gas, positive);
  };
  return make_method(
      setup, /*kept_primitives=*/3,
      {{.rows = predictor_rows, .below = 1, .above = 1, .kept = 2, .run = face_values},
       {.rows = simpler_flux_row + 1,
        .below = 0,
        .above = 1,
        .kept = 2,
        .run = MusclFaces(setup)}});
}

std::optional<std::string> muscl_objection(const Options& options, const FluxInfo& flux) {
  if (flux.reads_compression) return "a sweep cannot show this flux the flow across it";
  if (chosen_limiter(options).slopes) return unstable_in_one_stage(options, flux);
  return "its predictor needs one slope for both faces of a cell, and so a symmetric limiter";
}

}  // namespace
}  // namespace split

MethodInfo muscl_method() {
  return {.name = "muscl",
          .description = "Split positive MUSCL-Hancock (Waagan, Federrath and Klingenberg 2011)",
          .options = {limiter_option(),
                      {"positive",
                       "on",
                       "limit slopes further, to keep rho and p positive",
                       {"on", "off"}},
                      split::cleaning_option(true)},
          .traits =
              [](const Options& options, int dimensions) {
                return split::method_traits(options, dimensions, /*ghosts=*/2, /*cfl=*/0.8);
              },
          .make = split::make_muscl,
          .objection = split::muscl_objection};
}

}  // namespace mhdbench
