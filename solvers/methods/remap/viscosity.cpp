#include "solvers/methods/remap/viscosity.hpp"

#include "solvers/physics/equations.hpp"

namespace mhdbench::split {

void add_viscosity(const Slice& slice, const Gas& gas, double strength, const Rows& fluxes) {
  // A shock is judged by the cells beyond both its ends. A viscosity that varied within it would
  // flicker as the shock crossed each cell, and make more noise than it removed.
  const Primitive<double*> below = slice.rows(primitive_pass, -3).primitive();
  const Primitive<double*> above = slice.rows(primitive_pass, 2).primitive();
  constexpr double strong_jump = 0.33;     // Colella and Woodward 1984, eq. A.1.
  constexpr double strong_closing = 0.25;  // Over the fast speed: that of about such a jump.

  const Conserved<const double*> cells_below = slice.cells(-1), cells_above = slice.cells();
  for (Index i = 0, count = slice.count; i < count; i += batch_size) {
    const Primitive<Batch> left = load(below, i), right = load(above, i);
    const Batch left_pressure = total_pressure(left);
    const Batch right_pressure = total_pressure(right);
    const Batch least_jump = strong_jump * min(left_pressure, right_pressure);
    const Batch excess = abs(right_pressure - left_pressure) - least_jump;
    const Batch closing = left.vx - right.vx;
    const Mask<Batch> shock = closing > Batch(0) && excess > Batch(0);
    if (!any(shock)) continue;

    // It sets in gradually with both signs of a shock, so that rounding cannot switch it.
    const Batch noise_speed = max(fast_speed(left, gas), fast_speed(right, gas));
    const Batch speed = strength * min(excess / least_jump, Batch(1)) *
                        min(noise_speed, (1 / strong_closing) * closing);
    const Conserved<Batch> flux = load(fluxes.conserved(), i);
    const Conserved<Batch> exchange = speed * (load(cells_below, i) - load(cells_above, i));
    store(fluxes.conserved(), i, select(shock, flux + exchange, flux));
  }
}

}  // namespace mhdbench::split
