#pragma once

#include <limits>

#include "solvers/flux/acoustic.hpp"
#include "solvers/flux/dw_shocks.hpp"

/// Step 5 of Dai and Woodward's section 3.1: Newton's method on the conditions at the contact.
/// The paper's fourth unknown, the angle of the field there, follows in closed form.
namespace mhdbench::dw {

/// Waves of less than this Mach number leave the linear solver an error below `converged`.
inline constexpr double weak_wave = 3e-7;
/// A mismatch at the contact, over the fast speed, at which the iteration stops.
inline constexpr double converged = 1e-13;
/// The iteration has failed if its mismatch is still this fraction of the waves' own size.
inline constexpr double failed_mismatch = 0.25;
/// Below this fraction of the fast speed, the Alfvén speed is taken for zero: no slow waves.
inline constexpr double perpendicular_field = 1e-12;
/// A field above this fraction of the root of the stiffness shows in the flux.
inline constexpr double grown_seed = 1e-15;
/// Step n is shortened by the fraction 10^-n, which the paper does not say but its Table VIIb
/// shows. Here that ends once the mismatch is below this fraction of the fast speed.
inline constexpr double full_steps = 1e-2;

template <class Real>
struct Unknowns {
  Strengths<Real> left, right;

  template <class Op>
  friend Unknowns combine(Op op, const Unknowns& a, const Unknowns& b) {
    return {{op(a.left.fast, b.left.fast), op(a.left.slow, b.left.slow)},
            {op(a.right.fast, b.right.fast), op(a.right.slow, b.right.slow)}};
  }
  friend Unknowns select(const Mask<Real>& mask, const Unknowns& yes, const Unknowns& no) {
    return combine([&](const Real& a, const Real& b) { return select(mask, a, b); }, yes, no);
  }
};

/// What should vanish at the contact.
template <class Real>
struct Mismatch {
  Real vx, stress_x, swing, field;
  Planar<Real> direction;  ///< Of the contact's field: that which leaves the least mismatch.
};

/// A face, its linear solution, and the scales by which a mismatch is judged.
template <class Real>
struct Problem {
  Side<Real> left, right;
  Real bx;
  Contact<Real> linear;
  Real rho, stiffness, per_stiffness;
  Real size;  ///< Of the linear solution's waves, in the units of `measure`.
  Mask<Real> nonlinear, perpendicular;
  Mask<Real> axial;  ///< Nothing in the data marks a transverse direction.

  Problem() = default;

  Problem(const Primitive<Real>& left_state, const Primitive<Real>& right_state, const Gas& gas,
          double weak = weak_wave) {
    set_sides(left_state, right_state, gas);
    solve_linear(ImpedanceMatrix<Real>::of(left, bx), ImpedanceMatrix<Real>::of(right, bx));
    judge_waves(weak);
  }

  /// The three steps of that constructor, for a kernel that takes them as passes.
  void set_sides(const Primitive<Real>& left_state, const Primitive<Real>& right_state,
                 const Gas& gas) {
    bx = abs(left_state.bx);
    const Real left_root = sqrt(left_state.rho), right_root = sqrt(right_state.rho);
    // Where Alfvén waves alone would turn the field.
    const Planar<Real> shear = {right_state.vy - left_state.vy, right_state.vz - left_state.vz};
    rho = left_root * right_root;
    const Planar<Real> hint =
        (right_root * transverse_field(left_state) + left_root * transverse_field(right_state)) +
        rho * shear;
    left.set(left_state, gas, left_root, hint);
    right.set(right_state, gas, right_root, hint);
    axial = dot(hint, hint) == Real(0);
  }

  void solve_linear(const ImpedanceMatrix<Real>& of_left, const ImpedanceMatrix<Real>& of_right) {
    linear = linear_contact(left, right, of_left, of_right, bx);
    stiffness =
        square(bx) + 0.5 * (left.fast_gap + right.fast_gap) + rho * square(left.vx - right.vx);
    per_stiffness = 1.0 / stiffness;
  }

  void judge_waves(double weak) {
    size = size_of_waves(left) + size_of_waves(right);
    nonlinear = size > square(weak) * min(left.thermal, right.thermal);
    perpendicular = square(bx) <= square(perpendicular_field) * stiffness;
    axial = axial && square(left.field) < square(grown_seed) * stiffness;
  }

  /// A switch-on shock grown from a seed of arbitrary direction would break the data's symmetry.
  [[nodiscard]] Mask<Real> invents_field(const Unknowns<Real>& x) const {
    const Real largest =
        max(max(abs(x.left.fast), abs(x.left.slow)), max(abs(x.right.fast), abs(x.right.slow)));
    return axial && square(largest) > square(grown_seed) * stiffness;
  }

  /// An energy density. Transverse jumps count only as far as bx lets them act on the flux.
  [[nodiscard]] Real measure(const Real& vx, const Real& stress_x, const Real& v_squared,
                             const Real& b_squared) const {
    return rho * square(vx) +
           per_stiffness * (square(stress_x) + square(bx) * (rho * v_squared + b_squared));
  }
  [[nodiscard]] Real measure(const Mismatch<Real>& m) const {
    return measure(m.vx, m.stress_x, select(perpendicular, Real(0), square(m.swing)),
                   select(perpendicular, Real(0), square(m.field)));
  }
  [[nodiscard]] Real size_of_waves(const Side<Real>& side) const {
    const Planar<Real> v = linear.v - side.v, b = linear.b - side.b;
    return measure(linear.vx - side.vx, linear.stress_x - side.stress_x, dot(v, v), dot(b, b));
  }

  [[nodiscard]] Unknowns<Real> restricted(const Unknowns<Real>& x) const {
    return {{x.left.fast, select(perpendicular, Real(0), x.left.slow)},
            {x.right.fast, select(perpendicular, Real(0), x.right.slow)}};
  }

  [[nodiscard]] Unknowns<Real> guess(double gamma) const {
    const Real field = sqrt(dot(linear.b, linear.b));
    return restricted({first_guess(left, field, linear.stress_x, bx, gamma),
                       first_guess(right, field, linear.stress_x, bx, gamma)});
  }

  template <class Waves>
  [[nodiscard]] Mismatch<Real> mismatch(const Unknowns<Real>& x, const Waves& a,
                                        const Waves& b) const {
    const Planar<Real> pull = (right.v - left.v) + (value_of(a.outer_swing()) * left.direction +
                                                    value_of(b.outer_swing()) * right.direction);
    const Real length = sqrt(dot(pull, pull));
    return {
        (value_of(a.vx()) + value_of(b.vx())) + (right.vx - left.vx),
        (value_of(b.stress_x()) - value_of(a.stress_x())) + (right.stress_x - left.stress_x),
        (value_of(a.inner_swing()) + value_of(b.inner_swing())) - length,
        ((x.right.fast - x.left.fast) + (right.field - left.field)) + (x.right.slow - x.left.slow),
        (1.0 / select(length > Real(0), length, Real(1))) * pull};
  }
};

/// Newton's method. A step that leaves the wave curves or adds to the mismatch is halved, which
/// takes an iteration. Lanes that are done stand still, so no face depends on its neighbours.
template <class Real>
class Newton {
 public:
  Newton(const Problem<Real>& face, const Unknowns<Real>& start, double ratio)
      : problem(face), gamma(ratio), trial(start), active(face.nonlinear) {}

  [[nodiscard]] const Unknowns<Real>& unknowns() const { return trial; }
  [[nodiscard]] bool done() const { return !any(active); }

  void iterate() {
    const Waves a = waves(problem.left, trial.left), b = waves(problem.right, trial.right);
    const Mismatch<Real> mismatch = problem.mismatch(trial, a, b);
    const Real error = problem.measure(mismatch);
    const Mask<Real> better = a.real() && b.real() && error < best_error;
    active = active && !(better && error <= square(converged) * problem.stiffness);
    best_error = select(better, error, best_error);
    best = select(better, trial, best);

    shortening *= 0.1;
    const Real share =
        select(error > square(full_steps) * problem.stiffness, Real(1 - shortening), Real(1));
    const Unknowns<Real> next = combine(
        [&](const Real& x, const Real& dx) { return x + share * dx; }, trial, step(a, b, mismatch));
    const Unknowns<Real> halfway =
        combine([](const Real& x, const Real& y) { return 0.5 * (x + y); }, best, trial);
    trial = select(active, select(better, problem.restricted(next), halfway), trial);
  }

 private:
  /// Derivatives are along the field behind the fast shock, then along that at the contact.
  using Waves = Branch<Real, Dual<Real, 1>, Dual<Real, 2>>;

  /// A column of the Jacobian: the change in three of the mismatches.
  struct Column {
    Real vx, stress_x, swing;

    friend Column cross(const Column& a, const Column& b) {
      return {a.stress_x * b.swing - a.swing * b.stress_x, a.swing * b.vx - a.vx * b.swing,
              a.vx * b.stress_x - a.stress_x * b.vx};
    }
    friend Real dot(const Column& a, const Column& b) {
      return a.vx * b.vx + a.stress_x * b.stress_x + a.swing * b.swing;
    }
  };

  [[nodiscard]] Waves waves(const Side<Real>& side, const Strengths<Real>& x) const {
    return {side, {x.fast, {Real(1)}}, {x.slow, {Real(-1), Real(1)}}, problem.bx, gamma};
  }

  /// The two fields at the contact first meet halfway; Cramer's rule then gives the rest.
  [[nodiscard]] Unknowns<Real> step(const Waves& a, const Waves& b, const Mismatch<Real>& m) const {
    const auto fast_column = [&](const Waves& w, const Side<Real>& side, double sign) {
      return Column{
          w.vx().slope[0], sign * w.stress_x().slope[0],
          w.inner_swing().slope[0] - w.outer_swing().slope[0] * dot(side.direction, m.direction)};
    };
    const auto contact_column = [](const Waves& w, double sign) {
      return Column{w.slow.vx.slope[1], sign * w.slow.stress_x.slope[1], w.slow.drag.slope[1]};
    };
    const Column left = fast_column(a, problem.left, -1), right = fast_column(b, problem.right, 1);
    const Column c = contact_column(a, -1), d = contact_column(b, 1);
    const Column contact = {c.vx + d.vx, c.stress_x + d.stress_x, c.swing + d.swing};
    const Real gap = 0.5 * m.field;
    const Column target = {gap * (d.vx - c.vx) - m.vx, gap * (d.stress_x - c.stress_x) - m.stress_x,
                           gap * (d.swing - c.swing) - m.swing};

    const Column normal = cross(left, right), other = cross(contact, target);
    const Real per_determinant = 1.0 / dot(normal, contact);
    const Real left_fast = per_determinant * dot(right, other);
    const Real right_fast = -per_determinant * dot(left, other);
    const Real common = per_determinant * dot(normal, target);
    return {{left_fast, (common + gap) - left_fast}, {right_fast, (common - gap) - right_fast}};
  }

  const Problem<Real>& problem;
  double gamma;
  Unknowns<Real> trial;
  Unknowns<Real> best = {{Real(0), Real(0)}, {Real(0), Real(0)}};
  Real best_error = Real(std::numeric_limits<double>::infinity());
  Mask<Real> active;
  double shortening = 1;
};

/// The waves for given unknowns, and one state for the contact.
template <class Real>
struct Solution {
  Branch<Real> left, right;
  Mismatch<Real> mismatch;
  Mask<Real> usable;

  Solution(const Problem<Real>& problem, const Unknowns<Real>& x, double gamma)
      : left(problem.left, x.left.fast, x.left.slow, problem.bx, gamma),
        right(problem.right, x.right.fast, x.right.slow, problem.bx, gamma),
        mismatch(problem.mismatch(x, left, right)),
        usable(problem.nonlinear && left.real() && right.real() && !problem.invents_field(x) &&
               problem.measure(mismatch) < square(failed_mismatch) * problem.size) {}

  /// The gas next to the contact on one side; `sign` is -1 on the left.
  [[nodiscard]] Contact<Real> inner(const Side<Real>& side, const Branch<Real>& waves,
                                    const Strengths<Real>& x, double sign) const {
    const Planar<Real> swing =
        waves.outer_swing() * side.direction - waves.inner_swing() * mismatch.direction;
    return {side.vx + sign * waves.vx(), side.stress_x + waves.stress_x(),
            side.v + Real(sign) * swing, (waves.field + x.slow) * mismatch.direction};
  }

  /// Sound and Alfvén waves close whatever mismatch is left.
  [[nodiscard]] Contact<Real> contact(const Problem<Real>& problem, const Unknowns<Real>& x) const {
    const Contact<Real> a = inner(problem.left, left, x.left, -1);
    const Contact<Real> b = inner(problem.right, right, x.right, 1);
    const Real root_a = problem.left.root_rho, root_b = problem.right.root_rho;
    const Real fast_a = root_a * left.fast.speed, fast_b = root_b * right.fast.speed;
    const Real per_sums = 1.0 / ((root_a + root_b) * (fast_a + fast_b));
    const AcousticPair<Real> sound(fast_a, fast_b, per_sums * (root_a + root_b));
    const AcousticPair<Real> shear(root_a, root_b, per_sums * (fast_a + fast_b));
    const Traction<Real> normal = sound.between({a.vx, a.stress_x}, {b.vx, b.stress_x});
    const Traction<Real> y = shear.between({a.v.y, -a.b.y}, {b.v.y, -b.b.y});
    const Traction<Real> z = shear.between({a.v.z, -a.b.z}, {b.v.z, -b.b.z});
    return {normal.velocity, normal.stress, {y.velocity, z.velocity}, {-y.stress, -z.stress}};
  }

  [[nodiscard]] SideWaves<Real> waves_of(const Side<Real>& side, const Branch<Real>& waves,
                                         const Real& bx, double sign) const {
    const Real root_rho = 1.0 / waves.root_volume;
    return {side.root_rho * waves.fast.speed,
            root_rho * bx,
            root_rho * waves.slow.speed,
            (-sign * waves.fast.drag) * side.direction,
            (sign * waves.field * waves.root_volume) * (side.direction - mismatch.direction),
            sign * waves.slow.vx};
  }
};

/// The passes that the flux and the Lagrangian solver share.
template <class Real>
struct Passes {
  static constexpr bool has_large_results = true;
  Gas gas;
  int iterations;
  double weak = weak_wave;

  Problem<Real> first_pass(const Primitive<Real>& left, const Primitive<Real>& right) const {
    return {left, right, gas, weak};
  }

  Unknowns<Real> second_pass(const Primitive<Real>& /*left*/, const Primitive<Real>& /*right*/,
                             const Problem<Real>& problem) const {
    return iterates(problem) ? problem.guess(gas.gamma) : Unknowns<Real>{};
  }

  Unknowns<Real> third_pass(const Primitive<Real>& /*left*/, const Primitive<Real>& /*right*/,
                            const Problem<Real>& problem, const Unknowns<Real>& guess) const {
    return iterates(problem) ? iterated(problem, guess) : guess;
  }

  [[nodiscard]] Unknowns<Real> iterated(const Problem<Real>& problem,
                                        const Unknowns<Real>& guess) const {
    Newton<Real> newton(problem, guess, gas.gamma);
    for (int n = 0; n < iterations && !newton.done(); ++n) newton.iterate();
    return newton.unknowns();
  }

  [[nodiscard]] bool iterates(const Problem<Real>& problem) const {
    return iterations > 0 && any(problem.nonlinear);
  }
};

}  // namespace mhdbench::dw
