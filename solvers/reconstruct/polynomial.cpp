#include "solvers/reconstruct/ppm.hpp"
#include "solvers/reconstruct/row_loops.hpp"

namespace mhdbench {
namespace {

template <Limiter limiter>
Reconstruction limited_lines(Variables variables, const Gas& gas) {
  const auto line = [](const Stencil<Batch>& q) {
    const Batch rise = half_slope<limiter>(-q.below, q.above);
    return FaceValues<Batch>{-rise, rise};
  };
  return {.reach = 1,
          .face_values = in_variables<1>(variables, gas, line),
          .may_overshoot = variables == Variables::characteristic};
}

}  // namespace

Reconstruction linear_reconstruction(Limiter limiter, Variables variables, const Gas& gas) {
  if (limiter == Limiter::mc) return limited_lines<Limiter::mc>(variables, gas);
  if (limiter == Limiter::van_leer) return limited_lines<Limiter::van_leer>(variables, gas);
  return limited_lines<Limiter::minmod>(variables, gas);
}

Reconstruction parabolic_reconstruction(Extrema extrema, Faces faces, Variables variables,
                                        const Gas& gas) {
  const auto clipped = [](const Stencil<Batch>& q) { return clipped_ppm_face_values(q); };
  const auto upwind = [](const Stencil<Batch>& q) {
    return ppm_face_values<Batch, Faces::upwind>(q);
  };
  const auto centred = [](const Stencil<Batch>& q) {
    return ppm_face_values<Batch, Faces::centred>(q);
  };
  return {.reach = 2,
          .face_values = extrema == Extrema::clip ? in_variables<2>(variables, gas, clipped)
                         : faces == Faces::upwind ? in_variables<2>(variables, gas, upwind)
                                                  : in_variables<2>(variables, gas, centred),
          .may_overshoot = true};
}

}  // namespace mhdbench
