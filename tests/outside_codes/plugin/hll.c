/* The fluxes with one or two states inside the fan. */
#include "fluxes.h"

static double signal_speed(const Side* side) {
  return (planted(no_flow_in_signal_speed) ? 0 : fabs(side->w.vx)) + side->fast_speed;
}

/* Rusanov (1961). */
Conserved flux_rusanov(const Side* left, const Side* right) {
  const double fastest = fmax(signal_speed(left), signal_speed(right));
  const Conserved mean = combine(0.5, left->flux, 0.5, right->flux);
  Conserved flux = across_wave(mean, -fastest / 2, left->u, right->u);
  if (planted(undamped_bz)) flux.bz = mean.bz;
  return flux;
}

/* Harten, Lax and van Leer (1983). */
Conserved flux_hll(const Side* left, const Side* right) {
  if (left->bound >= 0) return left->flux;
  if (right->bound <= 0) return right->flux;
  const double width = right->bound - left->bound;
  const Conserved mean =
      planted(swapped_hll_weights)
          ? combine(right->bound / width, right->flux, -left->bound / width, left->flux)
          : combine(right->bound / width, left->flux, -left->bound / width, right->flux);
  return across_wave(mean, left->bound * right->bound / width, left->u, right->u);
}

/* The mean state between the outermost waves. */
static Conserved fan_mean(const Side* left, const Side* right) {
  const double width = right->bound - left->bound;
  return combine(1 / width, combine(right->bound, right->u, -1, right->flux), -1 / width,
                 combine(left->bound, left->u, -1, left->flux));
}

/* Li (2005), J. Comput. Phys. 203, 344: both star states take B and v.B from the mean state. */
Conserved flux_hllc(const Side* left, const Side* right) {
  if (left->bound >= 0) return left->flux;
  if (right->bound <= 0) return right->flux;
  const double contact = contact_speed(left, right);
  const Conserved mean = fan_mean(left, right);
  const Side* side = contact >= 0 ? left : right;
  const Primitive* w = &side->w;
  const double vz = planted(star_without_vz) ? 0 : w->vz;
  const Primitive star = {.rho = swept_mass(side) / (side->bound - contact),
                          .vx = contact,
                          .vy = w->vy - w->bx * (mean.by - w->by) / swept_mass(side),
                          .vz = vz - w->bx * (mean.bz - w->bz) / swept_mass(side),
                          .bx = w->bx,
                          .by = mean.by,
                          .bz = mean.bz};
  const double mean_v_dot_b = (mean.mx * w->bx + mean.my * mean.by + mean.mz * mean.bz) / mean.mass;
  const double energy = star_energy(side, contact, mean_v_dot_b);
  return across_wave(side->flux, side->bound, side->u, with_energy(&star, energy));
}
