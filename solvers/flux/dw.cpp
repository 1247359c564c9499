#include "solvers/flux/dw_newton.hpp"
#include "solvers/flux/hll.hpp"

// The Godunov flux of Dai and Woodward's solution (1994, J. Comput. Phys. 115, 485). The paper uses
// the solver in the mass coordinate only; here its waves are followed to a fixed face.

namespace mhdbench {
namespace {

using dw::Contact;
using dw::Planar;
using dw::SideWaves;

/// Gas between two waves, in the variables of eq. 4.
template <class Real>
struct Parcel {
  Real volume, energy;
  Planar<Real> frozen_field;  ///< volume times b.
  Real vx, stress_x;
  Planar<Real> v, stress;

  [[nodiscard]] Real power() const { return stress_x * vx + dot(stress, v); }

  /// Eq. 6.1-6.7: takes on the motion and stress behind a wave of speed W, if it has passed the
  /// face. `outward` is the sign of W, and `reached` says that the waves outside it have passed.
  void cross(Mask<Real>& reached, const Real& outward, const Real& speed, const Real& bx,
             const Traction<Real>& normal, const Planar<Real>& new_v,
             const Planar<Real>& new_stress) {
    reached = reached && speed > Real(0) && outward * vx + speed * volume > Real(0);
    const Real per_speed = select(reached, outward, Real(0)) / select(reached, speed, Real(1));
    const Parcel ahead = *this;
    vx = select(reached, normal.velocity, vx);
    stress_x = select(reached, normal.stress, stress_x);
    v = select(reached, new_v, v);
    stress = select(reached, new_stress, stress);
    volume -= per_speed * (vx - ahead.vx);
    energy += per_speed * (power() - ahead.power());
    frozen_field = frozen_field - (per_speed * bx) * (v - ahead.v);
  }
};

/// The flux of the state on the face, reached from the side that is upwind of the contact.
template <class Real>
Conserved<Real> flux_through_waves(const Primitive<Real>& w, const Real& outward,
                                   const SideWaves<Real>& waves, const Contact<Real>& contact,
                                   const Gas& gas) {
  const Real volume = 1.0 / w.rho;
  const Planar<Real> b = {w.by, w.bz};
  Parcel<Real> parcel = {volume,   volume * to_conserved(w, gas).energy,   volume * b,
                         w.vx,     w.p + 0.5 * (dot(b, b) - square(w.bx)), {w.vy, w.vz},
                         -w.bx * b};
  const Traction<Real> shocked = {
      contact.vx - waves.slow_jump_x,
      contact.stress_x - outward * waves.slow_speed * waves.slow_jump_x};
  Mask<Real> reached = waves.fast_speed > Real(0);
  const auto cross_outer = [&](const Real& speed, const Planar<Real>& jump) {
    parcel.cross(reached, outward, speed, w.bx, shocked, parcel.v + jump,
                 parcel.stress + (outward * speed) * jump);
  };
  cross_outer(waves.fast_speed, waves.fast_jump);
  cross_outer(waves.alfven_speed, waves.alfven_jump);
  parcel.cross(reached, outward, waves.slow_speed, w.bx, {contact.vx, contact.stress_x}, contact.v,
               -abs(w.bx) * contact.b);

  const Real mass = parcel.vx / parcel.volume;
  const Planar<Real> momentum = mass * parcel.v + parcel.stress;
  const Planar<Real> field = mass * parcel.frozen_field - w.bx * parcel.v;
  return {mass,
          mass * parcel.vx + parcel.stress_x,
          momentum.y,
          momentum.z,
          mass * parcel.energy + parcel.power(),
          Real(0),
          field.y,
          field.z};
}

/// In a strong compression the linear solver's waves overtake the contact, and no flux follows.
template <class Real>
Mask<Real> leaves_room(const dw::Side<Real>& side, const SideWaves<Real>& waves,
                       const Contact<Real>& contact, double outward) {
  const Real fast_jump = contact.vx - waves.slow_jump_x - side.vx;
  const Real room = square(side.root_volume) * waves.fast_speed - outward * fast_jump;
  return room > Real(0) &&
         room * waves.slow_speed >= outward * waves.slow_jump_x * waves.fast_speed;
}

template <class Real>
struct DaiWoodward : dw::Passes<Real> {
  using dw::Passes<Real>::gas;

  void write(const FaceRow& row, Index i, const Primitive<Real>& left, const Primitive<Real>& right,
             const dw::Problem<Real>& problem, const dw::Unknowns<Real>& /*guess*/,
             const dw::Unknowns<Real>& unknowns) const {
    Contact<Real> contact = problem.linear;
    SideWaves<Real> a = linear_waves(problem.left, contact, problem.bx);
    SideWaves<Real> b = linear_waves(problem.right, contact, problem.bx);
    Real fell_back(0);
    if (this->iterates(problem)) {
      const dw::Solution<Real> found(problem, unknowns, gas.gamma);
      contact = select(found.usable, found.contact(problem, unknowns), contact);
      a = select(found.usable, found.waves_of(problem.left, found.left, problem.bx, -1), a);
      b = select(found.usable, found.waves_of(problem.right, found.right, problem.bx, 1), b);
      fell_back = select(problem.nonlinear && !found.usable, Real(1), fell_back);
    }

    const Mask<Real> from_left = contact.vx >= Real(0);
    FaceSolution<Real> solution = {
        flux_through_waves(select(from_left, left, right), select(from_left, Real(-1), Real(1)),
                           select(from_left, a, b), contact, gas),
        max(a.fast_speed * square(problem.left.root_volume) - left.vx,
            b.fast_speed * square(problem.right.root_volume) + right.vx),
        contact.vx, contact.v.y, contact.v.z};

    const Mask<Real> ordered =
        leaves_room(problem.left, a, contact, -1) && leaves_room(problem.right, b, contact, 1);
    if (!all(ordered)) {
      const Real fast = max(fast_speed(left, gas), fast_speed(right, gas));
      const FaceSolution<Real> smeared =
          hll(left, right, {min(left.vx, right.vx) - fast, max(left.vx, right.vx) + fast}, gas);
      solution.flux = select(ordered, solution.flux, smeared.flux);
      solution.signal_speed = select(ordered, solution.signal_speed, smeared.signal_speed);
      fell_back = select(ordered, fell_back, Real(1));
    }
    store(row.flux, i, solution.flux);
    if (row.signal_speed != nullptr) store_waves(row, i, solution);
    if (row.fell_back != nullptr) store(row.fell_back, i, fell_back);
  }
};

}  // namespace

FluxInfo dw_flux() {
  return with_kernel(
      {.name = "dw",
       .description = "Seven discontinuities by Newton's method (Dai and Woodward 1994)",
       .options = {{.name = "iterations",
                    .default_value = "20",
                    .help = "The most Newton iterations; 0 is the linear solver alone",
                    .most = 100,
                    .whole = true}},
       .iterative = true,
       .may_fall_back = true,
       // Where Newton's method barely fails, the round-off of a rotation can make it succeed.
       .promises = {"consistency", "finite", "mirror_symmetry", "field_reversal",
                    "scale_invariance", "contact", "tangential"},
       .cost = 12.5,
       .wave_by_wave = true,
       .lagrangian = true},
      []<class Real>(Real, const Gas& gas, const Options& options) {
        return row_flux(DaiWoodward<Real>{{gas, static_cast<int>(options.number("iterations"))}});
      });
}

}  // namespace mhdbench
