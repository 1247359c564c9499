#include "solvers/methods/remap/effective_states.hpp"

#include "solvers/methods/remap/row_passes.hpp"
#include "solvers/physics/passes.hpp"
#include "solvers/reconstruct/row_loops.hpp"

namespace mhdbench::split {
namespace {

/// A batch of cells on its way to their effective states.
struct Profile {
  Eigensystem<Batch> waves;
  Waves<FaceValues<Batch>> invariants;
  FaceValues<Primitive<Batch>> face_values;
};

}  // namespace

template <bool invariants>
[[gnu::flatten]] void find_effective_states(Slice& slice, const RemapSettings settings) {
  std::array<const double*, 5> line;
  for (int n = 0; n < 5; ++n) line[n] = slice.rows(primitive_pass, n - 2).first;
  const auto cell = [&](int offset, Index i) {
    return load(ConstRows{line[2 + offset], strip_pitch}.primitive(), i);
  };
  const auto stencil = [&](int variable, Index i) {
    const Index at = variable * strip_pitch + i;
    return Stencil<Batch>::of([&](int by) { return load(line[2 + by], at) - load(line[2], at); });
  };
  const Rows states = {slice.rows(effective_pass).first, strip_pitch};
  const double dt_over_dx = slice.dt_over_dx;
  const double bx_weight = settings.bx_terms ? 0.5 * dt_over_dx : 0;
  const Gas& gas = settings.gas;
  bool flattened_any = false;

  const auto find_waves = [&](Index i, Profile& profile) { profile.waves = {cell(0, i), gas}; };
  const auto interpolate_invariants = [&](Index i, Profile& profile) {
    if constexpr (!invariants) return;
    const auto amplitudes = [&](int by) { return profile.waves.project(cell(by, i) - cell(0, i)); };
    profile.invariants =
        map_waves([](const auto&... q) { return cubic_face_values(Stencil<Batch>{q...}); },
                  amplitudes(-2), amplitudes(-1), amplitudes(1), amplitudes(2));
  };
  const auto combine_invariants = [&](Index /*i*/, Profile& profile) {
    if constexpr (invariants) {
      profile.face_values = combine_face_values(profile.waves, profile.invariants);
    }
  };
  const auto limit = [&](Index i, Profile& profile) {
#pragma GCC unroll 8
    for (int variable = 0; variable < variable_count; ++variable) {
      Batch& lower = profile.face_values.lower.*primitive_members<Batch>[variable];
      Batch& upper = profile.face_values.upper.*primitive_members<Batch>[variable];
      // Beside the Riemann invariants, rho and bx are interpolated as they are.
      const bool by_itself = !invariants || variable == density_slot || variable == field_slot;
      const Stencil<Batch> q = stencil(variable, i);
      FaceValues<Batch> limited = monotone_face_values(
          q, by_itself ? cubic_face_values(q) : FaceValues<Batch>{lower, upper});
      lower = limited.lower;
      upper = limited.upper;
    }
  };
  const auto trace = [&](Index i, Profile& profile) {
    FaceValues<Primitive<Batch>> effective = traced(profile.face_values, profile.waves, dt_over_dx);
    store(states.primitive(), i, effective.lower);
    store(states.from_variable(variable_count).primitive(), i, effective.upper);
  };
  const auto add_centre = [&](Index i, const Profile& profile) {
    const Primitive<double*> lowers = states.primitive();
    const Primitive<double*> uppers = states.from_variable(variable_count).primitive();
    const Primitive<Batch> w = cell(0, i);
    const Batch bx_change = profile.face_values.upper.bx - profile.face_values.lower.bx;
    const Primitive<Batch> centre =
        w + (bx_weight * bx_change) * change_by_bx_slope(w, gas, settings.powell);
    Primitive<Batch> lower = centre + load(lowers, i), upper = centre + load(uppers, i);
    if (gas.is_isothermal()) {
      lower.p = square(gas.sound_speed) * lower.rho;
      upper.p = square(gas.sound_speed) * upper.rho;
    }
    store(lowers, i, lower);
    store(uppers, i, upper);
    const Mask<Batch> sound = is_physical(lower) && is_physical(upper);
    store(states[flattened_row], i, select(sound, Batch(0), Batch(1)));
    if (all(sound)) [[likely]]
      return;
    const Primitive<Batch> flat = Batch(settings.fallback ? 1 : not_computable) * cell(0, i);
    for (const auto& rows : {lowers, uppers}) store(rows, i, select(sound, load(rows, i), flat));
    flattened_any = true;
  };
  in_passes<Profile, remap_stretch>(0, slice.count, slice.ahead, find_waves, interpolate_invariants,
                                    combine_invariants, limit, trace, add_centre);
  if (flattened_any) slice.count_fallbacks(states[flattened_row]);
}

template void find_effective_states<true>(Slice&, RemapSettings);
template void find_effective_states<false>(Slice&, RemapSettings);

}  // namespace mhdbench::split
