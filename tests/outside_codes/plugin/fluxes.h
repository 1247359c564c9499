/* What the fluxes share. The gas is ideal, and both sides have the same bx. */
#ifndef OUTSIDE_CODES_FLUXES_H
#define OUTSIDE_CODES_FLUXES_H

#include <math.h>

#include "faults.h"
#include "mhdbench_plugin.h"

typedef struct MhdbenchState Primitive;
typedef struct MhdbenchFlux Conserved; /* Densities, or their fluxes. */

/* One side of the face. */
typedef struct {
  Primitive w;
  Conserved u, flux;
  double total_pressure, fast_speed;
  double bound; /* The speed of the outermost wave on this side. */
} Side;

Conserved flux_rusanov(const Side* left, const Side* right);
Conserved flux_hll(const Side* left, const Side* right);
Conserved flux_hllc(const Side* left, const Side* right);
Conserved flux_hlld(const Side* left, const Side* right);

/* a x + b y */
static inline Conserved combine(double a, Conserved x, double b, Conserved y) {
  return (Conserved){a * x.mass + b * y.mass, a * x.mx + b * y.mx,         a * x.my + b * y.my,
                     a * x.mz + b * y.mz,     a * x.energy + b * y.energy, a * x.bx + b * y.bx,
                     a * x.by + b * y.by,     a * x.bz + b * y.bz};
}

/* The flux behind a wave, from the flux ahead of it and the jump condition. */
static inline Conserved across_wave(Conserved flux, double speed, Conserved ahead,
                                    Conserved behind) {
  return combine(1, flux, speed, combine(1, behind, -1, ahead));
}

static inline double v_dot_b(const Primitive* w) {
  return w->vx * w->bx + w->vy * w->by + w->vz * w->bz;
}

static inline Conserved with_energy(const Primitive* w, double energy) {
  return (Conserved){w->rho, w->rho * w->vx, w->rho * w->vy, w->rho * w->vz,
                     energy, w->bx,          w->by,          w->bz};
}

/* The mass that the side's outermost wave sweeps up, with the sign of its direction. */
static inline double swept_mass(const Side* side) {
  return side->w.rho * (side->bound - side->w.vx);
}

/* Miyoshi and Kusano (2005), eq. 38. */
static inline double contact_speed(const Side* left, const Side* right) {
  const double push = planted(contact_without_magnetic_pressure)
                          ? right->w.p - left->w.p
                          : right->total_pressure - left->total_pressure;
  return (swept_mass(right) * right->w.vx - swept_mass(left) * left->w.vx - push) /
         (swept_mass(right) - swept_mass(left));
}

/* The energy behind the outermost wave, where v.B has the given value: their eqs. 41 and 48. */
static inline double star_energy(const Side* side, double contact, double star_v_dot_b) {
  const Primitive* w = &side->w;
  double pressure = side->total_pressure + swept_mass(side) * (contact - w->vx);
  if (planted(star_energy_with_side_pressure)) pressure = side->total_pressure;
  return ((side->bound - w->vx) * side->u.energy - side->total_pressure * w->vx +
          pressure * contact + w->bx * (v_dot_b(w) - star_v_dot_b)) /
         (side->bound - contact);
}

#endif
