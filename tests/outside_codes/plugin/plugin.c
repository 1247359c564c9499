/* The entry points. -DFLUX=name picks the function flux_name. */
#include "fluxes.h"

#ifndef FLUX
#define FLUX hlld
#endif
#define PREFIXED(name) flux_##name
#define FLUX_FUNCTION(name) PREFIXED(name)

static double fast_speed(const Primitive* w, double gamma) {
  const double sound = gamma * w->p;
  const double across = w->by * w->by + (planted(fast_speed_without_bz) ? 0 : w->bz * w->bz);
  const double field = w->bx * w->bx + across;
  const double root = sqrt((sound - field) * (sound - field) + 4 * sound * across);
  return sqrt((sound + field + root) / (2 * w->rho));
}

static Side describe(const Primitive* w, double gamma) {
  const double magnetic = (w->bx * w->bx + w->by * w->by + w->bz * w->bz) / 2;
  const double kinetic = w->rho * (w->vx * w->vx + w->vy * w->vy + w->vz * w->vz) / 2;
  const double gas_energy = w->p / (gamma - 1) + kinetic;
  double poynting = 2 * magnetic * w->vx - w->bx * v_dot_b(w);
  if (planted(weak_poynting_flux)) poynting *= 0.95;
  const Conserved u = with_energy(w, gas_energy + magnetic);
  const double stretching = (planted(strong_z_stretching) ? 1.015 : 1) * w->vz * w->bx;
  const Conserved flux = {.mass = u.mx,
                          .mx = u.mx * w->vx + w->p + magnetic - w->bx * w->bx,
                          .my = u.my * w->vx - w->bx * w->by,
                          .mz = u.mz * w->vx - w->bx * w->bz,
                          .energy = (gas_energy + w->p) * w->vx + poynting,
                          .by = w->vx * w->by - w->vy * w->bx,
                          .bz = w->vx * w->bz - stretching};
  return (Side){.w = *w,
                .u = u,
                .flux = flux,
                .total_pressure = w->p + magnetic,
                .fast_speed = fast_speed(w, gamma)};
}

int mhdbench_plugin_version(void) { return MHDBENCH_PLUGIN_VERSION; }

void mhdbench_flux(const struct MhdbenchGas* gas, const struct MhdbenchState* left,
                   const struct MhdbenchState* right, struct MhdbenchFlux* flux) {
  Primitive states[] = {*left, *right};
  if (planted(small_bx_dropped) && left->bx * left->bx < 1e-3) states[0].bx = states[1].bx = 0;
  Side lower = describe(&states[0], gas->gamma);
  Side upper = describe(&states[1], gas->gamma);
  /* Miyoshi and Kusano (2005), eq. 67. */
  const double fast = fmax(lower.fast_speed, upper.fast_speed);
  lower.bound = fmin(left->vx, right->vx) - fast;
  upper.bound = fmax(left->vx, right->vx) + fast;
  if (planted(bounds_from_own_side)) {
    lower.bound = left->vx - lower.fast_speed;
    upper.bound = right->vx + upper.fast_speed;
  }
  *flux = FLUX_FUNCTION(FLUX)(&lower, &upper);
}
