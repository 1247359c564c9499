#include "solvers/engine/split/strang.hpp"
#include "solvers/flux/dai_woodward.hpp"
#include "solvers/methods/remap/parabola.hpp"
#include "solvers/methods/remap/row_passes.hpp"
#include "solvers/methods/remap/viscosity.hpp"
#include "solvers/physics/flow_sample.hpp"
#include "solvers/physics/passes.hpp"

/// The scheme of Dai and Woodward (1994, doi:10.1006/jcph.1994.1212): in each sweep a Lagrangian
/// PPM step, a remap to the fixed grid, and artificial viscosity at strong shocks. All three are
/// sums of exchanges between neighbours, so they are gathered into one flux per fixed face.
namespace mhdbench {
namespace split {
namespace {

/// The fluxes of eq. 3b and 4, per volume instead of per mass.
void solve_moving_faces(Slice& slice, const RemapSettings settings) {
  const Primitive<const double*> left =
      ConstRows(slice.rows(effective_pass, -1)).from_variable(variable_count).primitive();
  const Primitive<const double*> right = ConstRows(slice.rows(effective_pass)).primitive();
  const Rows faces = slice.rows(riemann_pass), stars = faces.from_variable(star_row);
  const StarState<double*> star = {stars[0], stars[1], stars[2], stars[3], stars[4], stars[5]};
  solve_star_row({left, right, star, slice.count, faces[linear_answer_row], slice.ahead},
                 settings.gas, settings.iterations, settings.linear_below);
  slice.count_fallbacks(faces[linear_answer_row]);

  const double shock_speed_per_jump = 0.5 * (settings.gas.gamma + 1);  // Of a strong shock.
  for (Index i = 0, count = slice.count; i < count; i += batch_size) {
    const Batch vx = load(star.vx, i), vy = load(star.vy, i), vz = load(star.vz, i);
    const Batch stress_x = load(star.stress_x, i), stress_y = load(star.stress_y, i),
                stress_z = load(star.stress_z, i);
    const Batch bx = settings.powell ? 0 : 0.5 * (load(left.bx, i) + load(right.bx, i));
    const Batch power = stress_x * vx + (stress_y * vy + stress_z * vz);
    store(faces.conserved(), i,
          Conserved<Batch>{0.0, stress_x, stress_y, stress_z, power, -bx * vx, -bx * vy, -bx * vz});
    const Batch jump = max(load(left.vx, i) - vx, vx - load(right.vx, i));
    store(faces[wave_speed_row], i, max(abs(vx), shock_speed_per_jump * jump));
  }
  slice.show({left, right, faces.conserved(), slice.count});
}

/// The Lagrangian step, eq. 5.
void move_cells(Slice& slice, const RemapSettings settings) {
  const Gas& gas = settings.gas;
  const Conserved<const double*> cells = slice.cells();
  const Rows lower = slice.rows(riemann_pass), upper = slice.rows(riemann_pass, 1);
  const Rows moved_cells = slice.rows(moved_pass);
  const Batch dt_over_dx = slice.dt_over_dx;
  for (Index i = 0, count = slice.count; i < count; i += batch_size) {
    Batch width = 1.0 + dt_over_dx * (load(upper[star_row], i) - load(lower[star_row], i));
    width = select(width > Batch(0), width, Batch(not_computable));
    Conserved<Batch> content =
        load(cells, i) - dt_over_dx * (load(upper.conserved(), i) - load(lower.conserved(), i));
    if (settings.powell) {
      const auto bent = [&, bx = content.bx](int component) {
        const int velocity = star_row + component;
        return dt_over_dx * bx * (load(upper[velocity], i) - load(lower[velocity], i));
      };
      content.bx += bent(0);
      content.by += bent(1);
      content.bz += bent(2);
    }
    store(moved_cells.primitive(), i, to_primitive((1.0 / width) * content, gas));
    store(moved_cells[moved_width_row], i, width);
  }
}

/// The remap: what lies between a moved face and its fixed place has crossed the fixed face.
[[gnu::flatten]] void remap_cells(const Slice& slice, const Gas gas) {
  std::array<const double*, 6> line;
  for (int n = 0; n < 6; ++n) line[n] = slice.rows(moved_pass, n - 3).first;
  const Rows moving = slice.rows(riemann_pass), faces = slice.rows(remap_pass);
  const double dt_over_dx = slice.dt_over_dx;
  struct Crossing {
    Mask<Batch> rightward;
    CubicFaceValues<Batch> cubic;
    Batch share;
    std::array<Batch, variable_count> swept;
  };
  // Five cells around the one that has crossed the face, in the order of the flow.
  const auto along_flow = [&](const Crossing& crossing, int row, Index i) {
    const auto cell = [&, at = row * strip_pitch + i](int n) {
      return select(crossing.rightward, load(line[n], at), load(line[5 - n], at));
    };
    return std::array{cell(0), cell(1), cell(2), cell(3), cell(4)};
  };
  const auto find_weights = [&](Index i, Crossing& crossing) {
    const Batch vx = load(moving[star_row], i);
    crossing.rightward = vx > Batch(0);
    const std::array<Batch, 5> width = along_flow(crossing, moved_width_row, i);
    crossing.cubic = CubicFaceValues<Batch>(width);
    crossing.share = abs(vx) * dt_over_dx / width[2];
  };
  const auto find_swept_means = [&](Index i, Crossing& crossing) {
    const auto swept_mean = [&](int row) {
      const auto [far_behind, behind, mean, ahead, far_ahead] = along_flow(crossing, row, i);
      const Stencil<Batch> q = {far_behind - mean, behind - mean, ahead - mean, far_ahead - mean};
      const auto [lower, upper] = monotone_face_values(q, crossing.cubic(q));
      return mean + (upper + mean_beside_face(upper, lower, crossing.share));
    };
    // Two at a time, since one alone waits on its own chain of operations.
#pragma GCC unroll 1
    for (int row = 0; row < variable_count; row += 2) {
      Batch first = swept_mean(row), second = swept_mean(row + 1);
      crossing.swept[row] = first;
      crossing.swept[row + 1] = second;
    }
  };
  const auto add_swept = [&](Index i, const Crossing& crossing) {
    const Primitive<Batch> swept = map_variables([&](int row) { return crossing.swept[row]; },
                                                 Primitive<int>{0, 1, 2, 3, 4, 5, 6, 7});
    store(faces.conserved(), i,
          load(moving.conserved(), i) + load(moving[star_row], i) * to_conserved(swept, gas));
    store(faces[signal_speed_row], i, load(moving[wave_speed_row], i));
  };
  in_passes<Crossing, remap_stretch>(0, slice.count, slice.ahead, find_weights, find_swept_means,
                                     add_swept);
}

/// The flux -bx v of the field, with the bx of the cell on each side.
void add_powell_fluxes(const Slice& slice, const Rows& faces) {
  const double* const bx_below = slice.rows(primitive_pass, -1)[field_slot];
  const double* const bx_above = slice.rows(primitive_pass)[field_slot];
  for (int component = 0; component < 3; ++component) {
    const double* const velocity = slice.rows(riemann_pass)[star_row + component];
    double* const below = faces[field_slot + component];
    double* const above = faces[field_flux_above_row + component];
    for (Index i = 0, count = slice.count; i < count; i += batch_size) {
      store(above, i, load(below, i) - load(bx_above, i) * load(velocity, i));
      store(below, i, load(below, i) - load(bx_below, i) * load(velocity, i));
    }
  }
}

void find_fixed_faces(const Slice& slice, const RemapSettings& settings) {
  remap_cells(slice, settings.gas);
  const Rows faces = slice.rows(remap_pass);
  if (settings.viscosity > 0) add_viscosity(slice, settings.gas, settings.viscosity, faces);
  if (settings.powell) return add_powell_fluxes(slice, faces);
  // A sweep leaves bx alone.
  std::fill_n(faces[field_slot], slice.count, 0.0);
  for (int component = 0; component < 3; ++component) {
    std::copy_n(faces[field_slot + component], slice.count,
                faces[field_flux_above_row + component]);
  }
}

std::unique_ptr<Method> make_remap(const MethodSetup& setup) {
  const Options& options = setup.scheme.options;
  const RemapSettings settings = {.gas = setup.gas,
                                  .iterations = static_cast<int>(options.number("iterations")),
                                  .linear_below = options.number("linear-below"),
                                  .viscosity = options.number("viscosity"),
                                  .bx_terms = options.on("bx-terms"),
                                  .powell = options.on("powell"),
                                  .fallback = setup.fallback};
  const auto with_settings = [&](auto* row_pass) {
    return [row_pass, settings](Slice& slice) { row_pass(slice, settings); };
  };
  const auto effective =
      with_settings(options.word("variables") == "characteristic" ? find_effective_states<true>
                                                                  : find_effective_states<false>);
  return make_method(
      setup, /*kept_primitives=*/9,
      {{.rows = flattened_row + 1, .below = 4, .above = 4, .kept = 2, .run = effective},
       {.rows = wave_speed_row + 1,
        .below = 3,
        .above = 4,
        .kept = 4,
        .run = with_settings(solve_moving_faces)},
       {.rows = moved_width_row + 1,
        .below = 3,
        .above = 3,
        .kept = 6,
        .run = with_settings(move_cells)},
       {.rows = face_rows,
        .below = 0,
        .above = 1,
        .kept = 2,
        .run = with_settings(find_fixed_faces)}});
}

std::vector<std::string> remap_cautions(const Options& options, const FlowSample& flow) {
  if (options.on("powell") || !is_magnetised_stream(flow)) return {};
  return {
      "remap leaves errors in div B on the grid, and they grow in a supersonic stream like this "
      "one; powell=on cures that"};
}

}  // namespace
}  // namespace split

MethodInfo remap_method() {
  std::vector<std::string> lagrangian;
  for (const FluxInfo& flux : builtin_fluxes()) {
    if (flux.lagrangian) lagrangian.push_back(flux.name);
  }
  return {
      .name = "remap",
      .description = "Split Lagrangian PPM step and remap (Dai and Woodward 1994)",
      .options =
          {{"variables",
            "characteristic",
            "interpolate the Riemann invariants, or the primitive variables",
            {"characteristic", "primitive"}},
           {"linear-below",
            "0.01",
            "Mach number of a face's waves below which the linear solver answers",
            {},
            0,
            1},
           {"viscosity", "0.2", "artificial viscosity at strong shocks; 0 for none", {}, 0, 0.5},
           {"bx-terms",
            "on",
            "predict the effect of dbx/dx, for second order in 2D and 3D",
            {"on", "off"}},
           {"powell", "off", "carry errors in div B along with the gas", {"on", "off"}},
           split::cleaning_option(false)},
      .only_fluxes = lagrangian,
      .traits =
          [](const Options& options, int dimensions) {
            return split::method_traits(options, dimensions, /*ghosts=*/6, /*cfl=*/0.8);
          },
      .make = split::make_remap,
      .lacks = {Invariant::stream_stability},
      .cautions = split::remap_cautions};
}

}  // namespace mhdbench
