#include "solvers/engine/driver.hpp"

#include "solvers/driving/cell_sums.hpp"
#include "solvers/driving/force_field.hpp"
#include "solvers/engine/method.hpp"
#include "solvers/engine/state_field.hpp"
#include "solvers/physics/equations.hpp"
#include "solvers/state/run_failure.hpp"

namespace mhdbench {
namespace {

// The feedback acts on the shortfall 1 - (v / target)². With decay as v² / length, these gains
// settle in about one turnover time without overshoot.
constexpr double proportional_gain = 3;
constexpr double integral_gain = 3;  // Per turnover time.
/// A larger shortfall is the start from rest, which must not wind the integral up.
constexpr double most_integrated_shortfall = 0.2;

double mean_sound_speed(const Field& state, int staggered_axes, const Block& block,
                        const Gas& gas) {
  if (gas.is_isothermal()) return gas.sound_speed;
  const std::vector<double> means = cell_means(block, 2, [&](Index j, Index k, const Rows& terms) {
    const CellReader cells(state, staggered_axes, j, k);
    for (Index i = 0; i < block.cells(0); ++i) {
      const State w = to_primitive(cells.at<double>(i), gas);
      terms[0][i] = w.p;
      terms[1][i] = w.rho;
    }
  });
  return sqrt(gas.gamma * means[0] / means[1]);
}

double mean_square(std::span<const ForceMode> modes) {
  double sum = 0;
  for (const ForceMode& mode : modes) {
    for (const std::complex<double>& component : mode.amplitude) sum += 0.5 * std::norm(component);
  }
  return sum;
}

/// Visits each variable's part of each row of the method's stored fields, ghosts included.
template <class Visit>
void for_each_stored_row(Method& method, const Block& block, const Visit& visit) {
  const Box box = block.with_ghosts();
  for (const StoredField& stored : method.stored()) {
    const Box rows = {{0, box.begin[1], box.begin[2]},
                      {stored.field->variables(), box.end[1], box.end[2]}};
    for_each_cell(rows, [&](const Index3& row) {
      double* const values = stored.field->rows(row[1], row[2])[static_cast<int>(row[0])];
      visit(std::span(values + box.begin[0], box.size(0)));
    });
  }
}

}  // namespace

void add_velocity(const Rows& state, const ConstRows& change, Index cells) {
  const Conserved<double*> u = state.conserved();
  const double *x = change[0], *y = change[1], *z = change[2];
#pragma omp simd
  for (Index i = 0; i < cells; ++i) {
    const double mx = u.mx[i] + u.mass[i] * x[i];
    const double my = u.my[i] + u.mass[i] * y[i];
    const double mz = u.mz[i] + u.mass[i] * z[i];
    u.energy[i] += 0.5 * ((u.mx[i] + mx) * x[i] + (u.my[i] + my) * y[i] + (u.mz[i] + mz) * z[i]);
    u.mx[i] = mx;
    u.my[i] = my;
    u.mz[i] = mz;
  }
}

Driver::Driver(const Forcing& forcing, const Block& block, const Gas& gas, Method& method,
               int staggered_axes)
    : forcing_(forcing),
      block_(block),
      method_(method),
      gas_(gas),
      modes_(forcing, block.grid()),
      target_speed_(forcing.mach * mean_sound_speed(method.state(), staggered_axes, block, gas)),
      turnover_time_(longest_side(block.grid()) /
                     (0.5 * (forcing.k_min + forcing.k_max) * target_speed_)),
      state_{.noise = modes_.draw(0)} {
  if (!forcing.initial_velocity) return;
  const std::vector<ForceMode> modes = modes_.force(state_.noise);
  const ForceField force(modes, block);
  kick(force, measure(force).net_force, target_speed_ / sqrt(mean_square(modes)));
}

bool Driver::is_due(double time) const {
  return !(time - state_.last_kick < forcing_.interval * turnover_time_);
}

/// A kick keeps the density and, but for rounding, the pressure. So isothermal gas can only
/// overflow, and at any sane speed is spared the memory of a copy.
bool Driver::kick_may_fail() const {
  constexpr double sane_mach_number = 1e6;
  const double speed = forcing_.acceleration
                           ? *forcing_.acceleration * turnover_time_
                           : (state_.gain + proportional_gain + integral_gain) * target_speed_;
  return !gas_.is_isothermal() || !(speed < sane_mach_number * gas_.sound_speed);
}

void Driver::prepare(double time) {
  backup_.clear();
  if (!is_due(time) || !kick_may_fail()) return;
  std::size_t count = 0;
  for_each_stored_row(method_, block_, [&](std::span<double> row) { count += row.size(); });
  backup_.reserve(count);
  for_each_stored_row(method_, block_, [&](std::span<double> row) {
    backup_.insert(backup_.end(), row.begin(), row.end());
  });
}

void Driver::follow(double time) {
  if (!is_due(time)) return;
  DriverState before = state_;
  try {
    kick_at(time);
  } catch (const RunFailure&) {
    if (backup_.empty()) throw;
    state_ = std::move(before);
    const double* saved = backup_.data();
    for_each_stored_row(method_, block_, [&](std::span<double> row) {
      std::copy_n(saved, row.size(), row.begin());
      saved += row.size();
    });
    method_.refresh();
    throw;
  }
}

void Driver::kick_at(double time) {
  const double elapsed = time - state_.last_kick;
  state_.last_kick = time;
  ++state_.kicks;
  const bool steady = forcing_.kind == Forcing::Kind::steady;
  if (!steady) {
    modes_.evolve(state_.noise, elapsed / (forcing_.correlation * turnover_time_), state_.kicks);
  }
  const std::vector<ForceMode> modes = modes_.force(state_.noise);
  const ForceField force(modes, block_);
  const Flow flow = measure(force);
  const double strength =
      forcing_.acceleration ? *forcing_.acceleration : steer(flow.speed_squared, elapsed);
  // A random force has that strength on average; a steady one has no average to take.
  const double rms = sqrt(mean_square(modes));
  const double factor = steady ? strength / rms : strength;
  state_.acceleration = factor * rms;
  kick(force, flow.net_force, factor * elapsed);
}

Driver::Flow Driver::measure(const ForceField& force) const {
  const Index cells = block_.cells(0);
  const Field& state = method_.state();
  const std::vector<double> means = cell_means(block_, 5, [&](Index j, Index k, const Rows& terms) {
    force.evaluate(j, k, terms);
    const Conserved<const double*> u = state.rows(j, k).conserved();
    for (Index i = 0; i < cells; i += batch_size) {
      const Batch rho = load(u.mass, i);
      for (int axis = 0; axis < 3; ++axis) store(terms[axis], i, rho * load(terms[axis], i));
      store(terms[3], i, rho);
      store(terms[4], i, norm_squared(load(u.mx, i), load(u.my, i), load(u.mz, i)) / square(rho));
    }
  });
  return {{means[0] / means[3], means[1] / means[3], means[2] / means[3]}, means[4]};
}

double Driver::steer(double speed_squared, double elapsed) {
  const double shortfall = 1 - speed_squared / square(target_speed_);
  const double integrated =
      std::clamp(shortfall, -most_integrated_shortfall, most_integrated_shortfall);
  state_.gain = max(state_.gain + integral_gain * integrated * elapsed / turnover_time_, 0.0);
  return max(state_.gain + proportional_gain * shortfall, 0.0) * target_speed_ / turnover_time_;
}

void Driver::kick(const ForceField& force, const Vector3& net_force, double speed) {
  const Index cells = block_.cells(0);
  Field& state = method_.state();
  for_each_block_row(block_, 3, [&](Index j, Index k, const Rows& change, int) {
    force.evaluate(j, k, change);
    for (int axis = 0; axis < 3; ++axis) {
      for (Index i = 0; i < cells; i += batch_size) {
        store(change[axis], i, speed * (load(change[axis], i) - net_force[axis]));
      }
    }
    add_velocity(state.rows(j, k), change, cells);
  });
  method_.refresh();
}

}  // namespace mhdbench
