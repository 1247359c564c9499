#pragma once

#include "solvers/physics/fused.hpp"
#include "solvers/reconstruct/row_loops.hpp"

/// Characteristic tracing: each wave is followed back from a face into the cell's parabola (Colella
/// and Woodward 1984, doi:10.1016/0021-9991(84)90143-8, section 3). A line is a parabola too.
namespace mhdbench {

/// A wave slower than this is at rest, whatever the sign of its round-off.
[[nodiscard]] MHDBENCH_INLINE Batch resting_speed(const Waves<Batch>& speeds) {
  constexpr double share_of_fast_speed = 1e-10;
  return share_of_fast_speed * (speeds.fast_right - speeds.entropy);
}

/// The eight-wave matrix A(w) along x (Ustyugov et al. 2009, eq. 17), times a step over the width.
class Advection {
 public:
  MHDBENCH_INLINE Advection(const Primitive<Batch>& w, const Batch& volume, double dt_per_width,
                            const Gas& gas)
      : by_(w.by),
        bz_(w.bz),
        step_(Batch(dt_per_width) * w),
        volume_(dt_per_width * volume),
        bending_(volume_ * w.bx),
        thermal_(gas.gamma * step_.p) {}

  /// Times a difference along x.
  [[nodiscard]] MHDBENCH_INLINE Primitive<Batch> of(const Primitive<Batch>& d) const {
    const Batch vx = step_.vx;
    const auto field = [&](const Batch& own, const Batch& b, const Batch& shear) {
      return minus_product(plus_product(vx * own, b, d.vx), step_.bx, shear);
    };
    return {plus_product(vx * d.rho, step_.rho, d.vx),
            plus_product(vx * d.vx, volume_, d.p + (by_ * d.by + bz_ * d.bz)),
            minus_product(vx * d.vy, bending_, d.by),
            minus_product(vx * d.vz, bending_, d.bz),
            plus_product(vx * d.p, thermal_, d.vx),
            vx * d.bx,
            field(d.by, step_.by, d.vy),
            field(d.bz, step_.bz, d.vz)};
  }

 private:
  Batch by_, bz_;
  Primitive<Batch> step_;
  Batch volume_, bending_, thermal_;
};

/// What reaches a face at the end of the step, or on average during it.
enum class Traced { point, mean };

/// The parabola's value `y` cell widths from the face `own`, or its mean up to there.
template <Traced traced>
[[nodiscard]] MHDBENCH_INLINE Batch on_parabola(const Batch& own, const Batch& other,
                                                const Batch& y) {
  Batch sum = own + other;
  if constexpr (traced == Traced::mean)
    return minus_product(own, y, minus_product(own + sum, sum, y));
  return minus_product(own, y + y, minus_product(own + sum, 1.5 * sum, y));
}

/// The traced rises of both faces along x. Waves that move away from a face count as the fastest
/// one that approaches it.
template <Traced traced>
[[nodiscard]] MHDBENCH_INLINE FaceValues<Primitive<Batch>> trace_approaching_waves(
    const Eigensystem<Batch>& system, const FaceValues<Primitive<Batch>>& rises,
    double dt_per_width) {
  Waves<Batch> paths =
      map_waves([&](const Batch& speed) { return dt_per_width * speed; }, system.speeds());
  Batch resting = resting_speed(paths);
  const auto both = [&](const Batch& below, const Batch& above, const Batch& down,
                        const Batch& up) {
    return FaceValues<Batch>{on_parabola<traced>(below, above, -down),
                             on_parabola<traced>(above, below, up)};
  };
  const auto wave = [&](const Batch& below, const Batch& above, const Batch& path) {
    return both(below, above, select(path <= resting, path, min(paths.fast_left, Batch(0))),
                select(path >= -resting, path, max(paths.fast_right, Batch(0))));
  };
  FaceValues<Primitive<Batch>> moved_rises = combine_face_values(
      system, map_waves(wave, system.project(rises.lower), system.project(rises.upper), paths));
  FaceValues<Batch> normal_field =
      both(rises.lower.bx, rises.upper.bx, paths.entropy, paths.entropy);
  moved_rises.lower.bx = normal_field.lower;
  moved_rises.upper.bx = normal_field.upper;
  return moved_rises;
}

/// The mean rises of both faces along x, with the parabola extended past a face for the waves that
/// move away from it. Every wave then takes one polynomial of its speed, so the state takes that
/// polynomial of the matrix, and no eigenvector is needed.
[[nodiscard]] MHDBENCH_INLINE FaceValues<Primitive<Batch>> trace_all_waves(
    const Primitive<Batch>& w, FaceValues<Primitive<Batch>> rises, double dt_per_width,
    const Gas& gas) {
  if (gas.is_isothermal()) {
    rises.lower.p = square(gas.sound_speed) * rises.lower.rho;
    rises.upper.p = square(gas.sound_speed) * rises.upper.rho;
  }
  const Advection advection(w, 1.0 / w.rho, dt_per_width, gas);
  Primitive<Batch> sum = rises.lower + rises.upper, bend = advection.of(sum);
  return {rises.lower + advection.of(bend + (rises.lower + sum)),
          rises.upper + advection.of(bend - (rises.upper + sum))};
}

[[nodiscard]] MHDBENCH_INLINE FaceValues<Primitive<Batch>> trace_mean(
    const Primitive<Batch>& w, const FaceValues<Primitive<Batch>>& rises, double dt_per_width,
    const Gas& gas, bool all_waves) {
  if (all_waves) return trace_all_waves(w, rises, dt_per_width, gas);
  return trace_approaching_waves<Traced::mean>(Eigensystem<Batch>(w, gas), rises, dt_per_width);
}

/// Gives the lanes of `state` that are unphysical the value `plain`, and counts the `owned` ones.
[[nodiscard]] MHDBENCH_INLINE Index keep_physical(Primitive<Batch>& state,
                                                  const Primitive<Batch>& plain, const Span& owned,
                                                  Index i) {
  const Mask<Batch> sound = is_physical(state);
  if (all(sound)) [[likely]]
    return 0;
  state = select(sound, state, plain);
  return owned.count_from(i, !sound);
}

}  // namespace mhdbench
