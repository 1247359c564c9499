// The advance in time: the length of a step, its stages, and the fallback to first order.
#pragma once

#include <fmt/core.h>

#include <limits>
#include <stdexcept>

#include "positivity.hpp"
#include "rates.hpp"
#include "tableau.hpp"

namespace outside_code {

template <class To, class From>
Primitive<To> rounded(const Primitive<From>& w) {
  return {To(w.rho), To(w.vx), To(w.vy), To(w.vz), To(w.p),
          To(w.bx),  To(w.by), To(w.bz), To(w.psi)};
}

template <class Real>
class Solver {
 public:
  Solver(const Run& run, const Options& options)
      : grid_(run.grid),
        options_(options),
        cfl_(run.cfl),
        gas_(planted(Fault::fixed_gamma) ? 5.0 / 3 : run.gamma),
        tableau_(tableau_of(options.stepping)),
        space_(grid_, options, gas_),
        ghosts_(ghost_cells(grid_)),
        cells_(grid_.size()),
        troubled_(grid_.size()) {
    now_.cells.resize(grid_.size());
    grid_.for_each(grid_.interior(), [&](int cell) {
      now_.cells[cell] = gas_.conserved(rounded<Real>(run.initial.cells[cell]));
    });
    for (int axis = 0; axis < staggered_axes(); ++axis) {
      now_.faces[axis].assign(run.initial.faces[axis].begin(), run.initial.faces[axis].end());
      ghost_faces_[axis] = ghost_faces(grid_, axis);
    }
    next_ = now_;
    rates_.assign(tableau_.size(), now_);
    complete(now_);
  }

  void advance_to(double end) {
    // A run whose step has shrunk by this factor has blown up, and would never end.
    constexpr double collapse = 1e-3;
    const double shortest = collapse * choose_step();
    for (double time = 0; time < end;) {
      double dt = choose_step();
      if (!(dt > shortest))
        throw std::runtime_error(fmt::format("the step collapsed at t = {}", time));
      const bool last = time + dt >= end;
      if (last && !planted(Fault::overshoots_end_time)) dt = end - time;
      const bool split = options_.split && grid_.dimensions == 2;
      if (split && planted(Fault::unsymmetric_splitting)) {
        advance({0, 1}, dt);
        advance({1, 2}, dt);
      } else if (split) {  // Strang (1968).
        advance({0, 1}, dt / 2);
        advance({1, 2}, dt);
        advance({0, 1}, dt / 2);
      } else {
        advance({0, grid_.dimensions}, dt);
      }
      if (options_.divergence == Divergence::glm) damp_psi(dt);
      time = last ? end : time + dt;
    }
  }

  [[nodiscard]] Fields fields() const {
    Fields result;
    for (const auto& w : cells_) result.cells.push_back(rounded<double>(w));
    for (int axis = 0; axis < staggered_axes(); ++axis) {
      result.faces[axis].assign(now_.faces[axis].begin(), now_.faces[axis].end());
    }
    return result;
  }

 private:
  [[nodiscard]] int staggered_axes() const { return options_.divergence == Divergence::ct ? 2 : 0; }

  /// The Courant number bounds the sum over the axes, or in a split step each axis. This also sets
  /// the cleaning speed, to the greatest that the step allows.
  double choose_step() {
    const auto combine = [&](double x, double y) {
      return options_.split ? std::max(x, y) : x + y;
    };
    const double per_dx = 1 / grid_.axes[0].width;
    const double per_dy = grid_.dimensions == 2 ? 1 / grid_.axes[1].width : 0;
    double rate = 0;
    grid_.for_each(grid_.interior(), [&](int cell) {
      const int y = planted(Fault::step_from_x_speeds) ? 0 : 1;
      const double along_y = per_dy > 0 ? gas_.signal_speed(along(y, cells_[cell])) : 0;
      rate = std::max(rate, combine(gas_.signal_speed(cells_[cell]) * per_dx, along_y * per_dy));
    });
    if (options_.divergence == Divergence::glm)
      cleaning_speed_ = Real(rate / combine(per_dx, per_dy));
    return cfl_ / rate;
  }

  /// Mignone and Tzeferacos (2010), eq. 27.
  void damp_psi(double dt) {
    constexpr double alpha = 0.4;
    const double width = std::min(grid_.axes[0].width, grid_.axes[1].width);
    const Real factor = Real(std::exp(-alpha * cleaning_speed_ * dt / width));
    for (auto& u : now_.cells) u.psi *= factor;
    for (auto& w : cells_) w.psi *= factor;
  }

  /// Repeats the step until no further cell turns unphysical, each time with first order around
  /// those that did. Cells that even this leaves cold borrow heat, and stay troubled for a step.
  void advance(Sweep sweep, double dt) {
    while (!try_step(sweep, dt)) complete(now_);
    std::swap(now_, next_);
    std::ranges::fill(troubled_, 0);
    mark_troubled();
    for (int round = 0; !unphysical_.empty(); ++round) {
      constexpr int most_rounds = 20;  // Two or three suffice unless the run has blown up.
      if (round == most_rounds) throw std::runtime_error("a pressure stays negative");
      borrow_heat(grid_, gas_, unphysical_, now_.cells);
      complete(now_);
    }
  }

  bool try_step(Sweep sweep, double dt) {
    for (std::size_t stage = 0; stage < tableau_.size(); ++stage) {
      const bool flat = options_.stepping == Stepping::van_leer && stage == 0;
      space_.find({.cells = cells_,
                   .faces = (stage == 0 || planted(Fault::stale_face_field) ? now_ : next_).faces,
                   .troubled = troubled_,
                   .reconstruction = flat ? Reconstruction::constant : options_.reconstruction,
                   .sweep = sweep,
                   .dt = Real(dt),
                   .cleaning_speed = cleaning_speed_},
                  rates_[stage]);
      add_rates(tableau_[stage], dt);
      complete(next_);
      if (mark_troubled()) return false;
    }
    return true;
  }

  void add_rates(const std::vector<double>& weights, double dt) {
    // The increments are summed first, so that the state is rounded only once.
    const auto add = [&](const Block& block, auto values_of) {
      const auto& start = values_of(now_);
      auto& result = values_of(next_);
      grid_.for_each(block, [&](int index) {
        auto change = Real(dt * weights[0]) * values_of(rates_[0])[index];
        for (std::size_t k = 1; k < weights.size(); ++k) {
          if (weights[k] != 0)
            change = change + Real(dt * weights[k]) * values_of(rates_[k])[index];
        }
        result[index] = start[index] + change;
      });
    };
    add(grid_.interior(), [](auto& unknowns) -> auto& { return unknowns.cells; });
    for (int axis = 0; axis < staggered_axes(); ++axis) {
      add(grid_.faces(axis), [axis](auto& unknowns) -> auto& { return unknowns.faces[axis]; });
    }
  }

  /// Derives what a stage reads: the centred field, the primitive states and the ghosts.
  void complete(Unknowns<Real>& state) {
    const bool staggered = staggered_axes() > 0;
    unphysical_.clear();
    grid_.for_each(grid_.interior(), [&](int cell) {
      auto& u = state.cells[cell];
      if (staggered) {
        u.bx = (state.faces[0][cell] + state.faces[0][cell + 1]) / 2;
        u.by = (state.faces[1][cell] + state.faces[1][cell + grid_.step(1)]) / 2;
      }
      if (planted(Fault::density_floor)) u.mass = std::max(u.mass, Real(0.15));
      auto& w = cells_[cell] = gas_.primitive(u);
      if (planted(Fault::pressure_floor) && w.p < Real(0.1)) {
        w.p = Real(0.1);
        u = gas_.conserved(w);
      }
      if (planted(Fault::speed_cap)) {
        for (Real* v : {&w.vx, &w.vy, &w.vz}) *v = std::clamp(*v, Real(-5), Real(5));
      }
      if (is_physical(w)) return;
      unphysical_.push_back(cell);
      // Within a step, the fluxes see a pressure at the level of rounding. The energy stays.
      w.p = 16 * std::numeric_limits<Real>::epsilon() * std::abs(u.energy);
    });
    for (const Ghost& ghost : ghosts_) cells_[ghost.target] = mirrored(cells_[ghost.source], ghost);
    for (int axis = 0; axis < staggered_axes(); ++axis) {
      auto& faces = state.faces[axis];
      for (const Ghost& ghost : ghost_faces_[axis]) faces[ghost.target] = faces[ghost.source];
    }
  }

  /// Whether an unphysical cell was not yet marked.
  bool mark_troubled() {
    bool added = false;
    for (const int cell : unphysical_) added |= std::exchange(troubled_[cell], 1) == 0;
    if (added) {
      for (const Ghost& ghost : ghosts_) troubled_[ghost.target] = troubled_[ghost.source];
      return true;
    }
    for (const int cell : unphysical_) {
      if (!is_physical(cells_[cell]))
        throw std::runtime_error("a density is not positive, or a state is NaN");
    }
    return false;
  }

  Grid grid_;
  Options options_;
  double cfl_;
  Gas<Real> gas_;
  Tableau tableau_;
  Rates<Real> space_;
  std::vector<Ghost> ghosts_;
  std::array<std::vector<Ghost>, 2> ghost_faces_;
  Unknowns<Real> now_, next_;
  std::vector<Unknowns<Real>> rates_;
  std::vector<Primitive<Real>> cells_;
  std::vector<int> unphysical_;
  std::vector<char> troubled_;
  Real cleaning_speed_ = 0;
};

}  // namespace outside_code
