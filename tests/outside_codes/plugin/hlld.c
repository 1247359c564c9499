/* HLLD: Miyoshi and Kusano (2005), J. Comput. Phys. 208, 315, whose equations are cited. */
#include "fluxes.h"

/* Below this share of bx^2 the denominator is rounding: the fast and Alfven waves coincide. */
static const double degenerate = 1e-8;

/* Between a fast wave and its Alfven wave: eqs. 43 to 47. Its p is not set. */
static Primitive star_state(const Side* side, double contact) {
  const Primitive* w = &side->w;
  const double bx2 = w->bx * w->bx;
  const double denominator = swept_mass(side) * (side->bound - contact) - bx2;
  Primitive star = *w;
  star.rho = swept_mass(side) / (side->bound - contact);
  star.vx = contact;
  if (fabs(denominator) > degenerate * bx2) {
    const double shear = w->bx * (contact - w->vx) / denominator;
    const double tension = planted(star_field_without_bx_term) ? 0 : bx2;
    const double growth = (swept_mass(side) * (side->bound - w->vx) - tension) / denominator;
    star.vy -= shear * w->by;
    star.vz -= shear * w->bz;
    star.by *= growth;
    star.bz *= growth;
  }
  return star;
}

/* The velocity and field between the Alfven waves: eqs. 59 to 62. */
static Primitive inner_state(const Primitive* left, const Primitive* right, double sign) {
  const double a = sqrt(left->rho);
  const double b = sqrt(right->rho);
  Primitive inner = *left;
  inner.vy = (a * left->vy + b * right->vy + sign * (right->by - left->by)) / (a + b);
  inner.vz = (a * left->vz + b * right->vz + sign * (right->bz - left->bz)) / (a + b);
  inner.by = (a * right->by + b * left->by + sign * a * b * (right->vy - left->vy)) / (a + b);
  const double jump = planted(inner_bz_from_vy) ? right->vy - left->vy : right->vz - left->vz;
  inner.bz = (a * right->bz + b * left->bz + sign * a * b * jump) / (a + b);
  return inner;
}

Conserved flux_hlld(const Side* left, const Side* right) {
  if (left->bound >= 0) return left->flux;
  if (right->bound <= 0) return right->flux;
  const double contact = contact_speed(left, right);
  const Primitive star_left = star_state(left, contact);
  const Primitive star_right = star_state(right, contact);
  const Side* side = contact >= 0 ? left : right;
  const Primitive* star = contact >= 0 ? &star_left : &star_right;
  const double outward = contact >= 0 ? -1 : 1;

  const Conserved u_star = with_energy(star, star_energy(side, contact, v_dot_b(star)));
  const Conserved star_flux = across_wave(side->flux, side->bound, side->u, u_star);
  const double root_rho = sqrt(star->rho);
  const double inertia = planted(alfven_speed_without_root) ? star->rho : root_rho;
  const double alfven = contact + outward * fabs(star->bx) / inertia; /* 51 */
  if (outward * alfven <= 0) return star_flux;

  const double sign = planted(no_sign_of_bx) ? 1 : copysign(1, star->bx);
  Primitive inner = inner_state(&star_left, &star_right, sign);
  inner.rho = star->rho;
  const double work = sign * root_rho * (v_dot_b(star) - v_dot_b(&inner)); /* 63 */
  return across_wave(star_flux, alfven, u_star,
                     with_energy(&inner, u_star.energy + outward * work));
}
