// The discretisation in space: from the cells' states to their rates of change.
#pragma once

#include "reconstruction.hpp"
#include "riemann.hpp"
#include "transport.hpp"

namespace outside_code {

/// What is advanced in time, or its rate of change.
template <class Real>
struct Unknowns {
  std::vector<Conserved<Real>> cells;
  FaceFields<Real> faces;
};

/// The axes from `begin` up to but not including `end`: all, or one in a split step.
struct Sweep {
  int begin, end;
};

/// What one evaluation of the rates reads. The arrays have their ghosts filled.
template <class Real>
struct Stage {
  const std::vector<Primitive<Real>>& cells;
  const FaceFields<Real>& faces;
  const std::vector<char>& troubled;  ///< Cells whose faces take Rusanov's first-order flux.
  Reconstruction reconstruction;
  Sweep sweep;
  Real dt;
  Real cleaning_speed;
};

template <class Real>
class Rates {
 public:
  Rates(const Grid& grid, const Options& options, const Gas<Real>& gas)
      : grid_(grid),
        options_(options),
        gas_(gas),
        conserved_(grid.size()),
        cell_fluxes_(grid.size()),
        midway_powell_(grid.size()),
        speeds_(grid.size()),
        emf_(grid.size()) {
    for (int axis = 0; axis < grid.dimensions; ++axis) {
      edges_[axis].resize(grid.size());
      fluxes_[axis].resize(grid.size());
      normal_field_[axis].resize(grid.size());
    }
  }

  void find(const Stage<Real>& stage, Unknowns<Real>& rates) {
    const Sweep sweep = stage.sweep;
    if (options_.variables != Variables::primitive) {
      for (int cell = 0; cell < grid_.size(); ++cell)
        conserved_[cell] = gas_.conserved(stage.cells[cell]);
    }
    with_reconstruction(stage.reconstruction, [&]<Reconstruction kind>() {
      for (int axis = sweep.begin; axis < sweep.end; ++axis) {
        if (options_.variables == Variables::split_fluxes) {
          find_split_fluxes<kind>(stage, axis);
        } else {
          reconstruct<kind>(stage, axis);
        }
      }
    });
    if (options_.stepping == Stepping::hancock) predict(stage);
    for (int axis = sweep.begin; axis < sweep.end; ++axis) {
      find_riemann_fluxes(stage, axis);
      add_differences(stage, axis, rates.cells);
    }
    if (uses(Divergence::ct)) {
      find_corner_emf(grid_, options_.emf, stage.cells, fluxes_, emf_);
      find_face_rates(grid_, emf_, rates.faces);
    }
  }

 private:
  [[nodiscard]] bool uses(Divergence divergence) const { return options_.divergence == divergence; }

  [[nodiscard]] Real per_width(int axis) const {
    return Real(1 / grid_.axes[planted(Fault::dx_for_dy) ? 0 : axis].width);
  }

  /// The interior and one more layer along each axis of the sweep.
  [[nodiscard]] Block surroundings(Sweep sweep) const {
    Block block = grid_.interior();
    for (int axis = sweep.begin; axis < sweep.end; ++axis) block = block.widened(axis, 1, 1);
    return block;
  }

  /// The physical flux along an axis, with the terms of GLM (Dedner et al. 2002).
  [[nodiscard]] Conserved<Real> cell_flux(const Stage<Real>& stage, int axis,
                                          const Primitive<Real>& state) const {
    const auto w = along(axis, state);
    auto flux = physical_flux(w, gas_.conserved(w));
    flux.bx = w.psi;
    flux.psi = square(stage.cleaning_speed) * w.bx;
    return along(axis, flux);
  }

  template <Reconstruction kind>
  void reconstruct(const Stage<Real>& stage, int axis) {
    const int step = grid_.step(axis);
    grid_.for_each(surroundings(stage.sweep), [&](int cell) {
      auto& edges = edges_[axis][cell];
      if (options_.variables == Variables::primitive) {
        edges = edge_states<kind>(&stage.cells[cell], step);
      } else {
        const auto [lower, upper] = edge_states<kind>(&conserved_[cell], step);
        edges = {gas_.primitive(lower), gas_.primitive(upper)};
      }
    });
  }

  /// Hancock's predictor (van Leer 1984): each cell's own fluxes move its edges on by dt / 2.
  void predict(const Stage<Real>& stage) {
    const Sweep sweep = stage.sweep;
    grid_.for_each(surroundings(sweep), [&](int cell) {
      const auto& w = stage.cells[cell];
      auto u = gas_.conserved(w);
      for (int axis = sweep.begin; axis < sweep.end; ++axis) {
        const auto& [lower, upper] = edges_[axis][cell];
        auto outflow = cell_flux(stage, axis, upper) - cell_flux(stage, axis, lower);
        if (uses(Divergence::powell))
          outflow = outflow + along(axis, upper - lower).bx * powell_vector(w);
        u = u - (stage.dt * per_width(axis) / 2) * outflow;
      }
      auto change = gas_.primitive(u) - w;
      if (planted(Fault::predictor_skips_vz)) change.vz = 0;
      for (int axis = sweep.begin; axis < sweep.end; ++axis) {
        auto& [lower, upper] = edges_[axis][cell];
        if (planted(Fault::predictor_without_cross_terms)) {
          const auto outflow = cell_flux(stage, axis, upper) - cell_flux(stage, axis, lower);
          change =
              gas_.primitive(gas_.conserved(w) - (stage.dt * per_width(axis) / 2) * outflow) - w;
        }
        lower = lower + change;
        upper = upper + change;
      }
      if (uses(Divergence::powell)) midway_powell_[cell] = powell_vector(w + change);
    });
  }

  /// Finite differences with local Lax-Friedrichs splitting, field by field (Shu and Osher 1989).
  template <Reconstruction kind>
  void find_split_fluxes(const Stage<Real>& stage, int axis) {
    // Without it, the fastest wave's upstream part is so flat at extrema that WENO loses order.
    constexpr Real margin = Real(1.2);
    constexpr int reach = Grid::ghost_layers;
    const int step = grid_.step(axis);
    grid_.for_each(grid_.interior().widened(axis, reach, reach), [&](int cell) {
      cell_fluxes_[cell] = cell_flux(stage, axis, stage.cells[cell]);
      speeds_[cell] = gas_.signal_speed(along(axis, stage.cells[cell]));
    });
    grid_.for_each(grid_.faces(axis), [&](int face) {
      Real fastest = stage.cleaning_speed;
      for (int k = -reach; k < reach; ++k) fastest = std::max(fastest, speeds_[face + k * step]);
      fastest *= margin;
      std::array<Conserved<Real>, 2 * reach> rightward, leftward;
      for (int k = 0; k < 2 * reach; ++k) {
        const int cell = face + (k - reach) * step;
        rightward[k] = cell_fluxes_[cell] + fastest * conserved_[cell];
        leftward[k] = cell_fluxes_[cell] - fastest * conserved_[cell];
      }
      fluxes_[axis][face] = Real(0.5) * (edge_state<kind>(&rightward[reach - 1], 1) +
                                         edge_state<kind>(&leftward[reach], -1));
    });
  }

  /// With split fluxes, it only replaces those beside troubled cells.
  void find_riemann_fluxes(const Stage<Real>& stage, int axis) {
    const int step = grid_.step(axis);
    const int beside = uses(Divergence::ct) ? 1 : 0;
    const Real cleaning = stage.cleaning_speed;
    grid_.for_each(grid_.faces(axis).widened(1 - axis, beside, beside), [&](int face) {
      const bool troubled = stage.troubled[face - step] || stage.troubled[face];
      if (options_.variables == Variables::split_fluxes && !troubled) return;
      const auto& from_below = edges_[axis][face - step].upper;
      const auto& from_above = edges_[axis][face].lower;
      const bool flat = troubled || !is_physical(from_below) || !is_physical(from_above);
      auto left = along(axis, flat ? stage.cells[face - step] : from_below);
      auto right = along(axis, flat ? stage.cells[face] : from_above);

      Real bx = uses(Divergence::ct) ? stage.faces[axis][face] : (left.bx + right.bx) / 2;
      Real psi = 0;
      if (uses(Divergence::glm)) {  // Dedner et al. (2002), eq. 42.
        bx -= (right.psi - left.psi) / (2 * cleaning);
        psi = (left.psi + right.psi - cleaning * (right.bx - left.bx)) / 2;
      }
      normal_field_[axis][face] = left.bx = right.bx = bx;
      auto flux = riemann_flux(troubled ? Flux::rusanov : options_.flux, left, right, gas_);
      flux.bx = psi;
      flux.psi = square(cleaning) * bx;
      if (planted(Fault::strong_bz_flux_along_y) && axis == 1) flux.bz *= Real(1.02);
      fluxes_[axis][face] = along(axis, flux);
    });
  }

  void add_differences(const Stage<Real>& stage, int axis, std::vector<Conserved<Real>>& rates) {
    const int step = grid_.step(axis);
    const Real scale = per_width(axis);
    const auto& w = stage.cells;
    grid_.for_each(grid_.interior(), [&](int cell) {
      auto inflow = fluxes_[axis][cell] - fluxes_[axis][cell + step];
      if (uses(Divergence::powell)) {
        Real divergence = normal_field_[axis][cell + step] - normal_field_[axis][cell];
        if (planted(Fault::powell_sign)) divergence = -divergence;
        const bool predicted = options_.stepping == Stepping::hancock && !stage.troubled[cell];
        inflow = inflow - divergence * (predicted ? midway_powell_[cell] : powell_vector(w[cell]));
      }
      if (planted(Fault::nonconservative_momentum)) {
        const Real smoothed = (w[cell - step].rho + 2 * w[cell].rho + w[cell + step].rho) / 4;
        (axis == 0 ? inflow.mx : inflow.my) *= w[cell].rho / smoothed;
      }
      rates[cell] = axis == stage.sweep.begin ? scale * inflow : rates[cell] + scale * inflow;
    });
  }

  Grid grid_;
  Options options_;
  Gas<Real> gas_;
  std::vector<Conserved<Real>> conserved_, cell_fluxes_, midway_powell_;
  std::vector<Real> speeds_, emf_;
  std::array<std::vector<Edges<Primitive<Real>>>, 2> edges_;
  std::array<std::vector<Conserved<Real>>, 2> fluxes_;
  FaceFields<Real> normal_field_;
};

}  // namespace outside_code
