#include "solvers/divergence/emf.hpp"
#include "solvers/physics/passes.hpp"
#include "solvers/physics/wave_fan.hpp"

// The weights of upwind constrained transport. They come from the two states of a face, and so go
// with any flux. Equation numbers are of Mignone and Del Zanna (2021).
namespace mhdbench {
namespace {

using Sides = Primitive<Batch>;

/// The speeds at which the fan spreads to the left and to the right of the face, or zero.
struct Spread {
  Batch leftward, rightward, per_sum;

  explicit Spread(const OuterSpeeds<Batch>& speeds)
      : leftward(max(-speeds.left, Batch(0))),
        rightward(max(speeds.right, Batch(0))),
        per_sum(1.0 / (leftward + rightward)) {}

  /// Eq. 29.
  [[nodiscard]] Batch upwind(const Batch& left, const Batch& right) const {
    return (rightward * left + leftward * right) * per_sum;
  }
};

/// What the passes keep of a batch of faces.
struct Fan {
  OuterSpeeds<Batch> speeds;
  Batch contact;
  OuterSpeeds<Batch> inner;  ///< Of the Alfvén waves.
};

void put_weights(const UpwindFaceRow& row, Index i, const UpwindWeights<Batch>& weights) {
  store(row.weights.bias, i, weights.bias);
  store(row.weights.left_damping, i, weights.left_damping);
  store(row.weights.right_damping, i, weights.right_damping);
}

/// Takes a row through the passes that both EMFs have, and then through `more`.
template <class... Pass>
void weigh_faces(const UpwindFaceRow& row, const Gas gas, const Pass&... more) {
  const auto find_speeds = [&](Index i, Fan& fan) {
    fan.speeds = davis_speeds(load(row.left, i), load(row.right, i), gas);
  };
  const auto carry_velocity = [&](Index i, const Fan& fan) {
    const Spread spread(fan.speeds);
    store(row.vy, i, spread.upwind(load(row.left.vy, i), load(row.right.vy, i)));
    store(row.vz, i, spread.upwind(load(row.left.vz, i), load(row.right.vz, i)));
  };
  in_passes<Fan, 17>(0, row.count, nullptr, find_speeds, carry_velocity, more...);
}

/// Eq. 32: the field is damped as by the HLL flux.
[[gnu::flatten]] void weigh_as_hll(const UpwindFaceRow& row, const Gas& gas) {
  weigh_faces(row, gas, [&](Index i, const Fan& fan) {
    const Spread spread(fan.speeds);
    const Batch damping = spread.leftward * spread.rightward * spread.per_sum;
    put_weights(row, i, {(spread.rightward - spread.leftward) * spread.per_sum, damping, damping});
  });
}

/// Eq. 44 to 46.
UpwindWeights<Batch> hlld_weights(const Batch& left_vx, const Batch& right_vx, const Fan& fan) {
  // Waves slower than this share of the fan's width are at rest, and favour neither side.
  constexpr double at_rest = 1e-6;
  const OuterSpeeds<Batch>&speeds = fan.speeds, &inner = fan.inner;
  const Batch least = at_rest * (speeds.right - speeds.left);
  const Batch sum = inner.left + inner.right, sizes = abs(inner.left) + abs(inner.right);
  const Batch bias = sum / max(sizes, least);
  // |S*| - nu S* is the same on both sides. Taken once, it also is so for waves at rest.
  const Batch of_alfven_waves = 0.5 * minus_product(sizes, bias, sum);
  const auto damping = [&](const Batch& vx, const Batch& outer, const Batch& alfven) {
    // (nu_s - nu) chi, with one division that need not wait for the bias.
    const Batch size = max(abs(outer) + abs(alfven), least), lead = outer - fan.contact;
    const Batch chi = (vx - fan.contact) * lead / (size * ((alfven - fan.contact) + lead));
    return 0.5 * plus_product(of_alfven_waves, minus_product(outer + alfven, bias, size), chi);
  };
  return {bias, damping(left_vx, speeds.left, inner.left),
          damping(right_vx, speeds.right, inner.right)};
}

/// The field is damped at the Alfvén speeds, as by the HLLD flux.
[[gnu::flatten]] void weigh_as_hlld(const UpwindFaceRow& row, const Gas& gas) {
  const auto find_contact = [&](Index i, Fan& fan) {
    fan.contact = fan_motion(load(row.left, i), load(row.right, i), fan.speeds).vx;
  };
  const auto find_alfven_waves = [&](Index i, Fan& fan) {
    const Batch bx = abs(0.5 * (load(row.left.bx, i) + load(row.right.bx, i)));
    const auto speed = [&](const Sides& side, const Batch& outer) {
      return bx * sqrt((outer - fan.contact) / (side.rho * (outer - side.vx)));
    };
    fan.inner = {fan.contact - speed(load(row.left, i), fan.speeds.left),
                 fan.contact + speed(load(row.right, i), fan.speeds.right)};
  };
  weigh_faces(row, gas, find_contact, find_alfven_waves, [&](Index i, const Fan& fan) {
    put_weights(row, i, hlld_weights(load(row.left.vx, i), load(row.right.vx, i), fan));
  });
}

}  // namespace

EmfInfo uct_hll_emf() {
  return {.name = "uct-hll",
          .description = "Upwind by the fast waves, of any order (Del Zanna et al. 2007)",
          .lacks = {Invariant::plane_reduction},
          .weigh = weigh_as_hll};
}

EmfInfo uct_hlld_emf() {
  return {.name = "uct-hlld",
          .description = "Upwind by the Alfvén waves, of any order (Mignone and Del Zanna 2021)",
          .lacks = {Invariant::plane_reduction},
          .weigh = weigh_as_hlld};
}

}  // namespace mhdbench
