#pragma once

#include <cmath>
#include <functional>
#include <numbers>
#include <string>
#include <vector>

#include "solvers/engine/simulation.hpp"
#include "solvers/mesh/box.hpp"
#include "solvers/physics/equations.hpp"

/// Small problems for tests of the engine, with no case file.
namespace mhdbench::test {

inline constexpr double two_pi = 2 * std::numbers::pi;

using Flow = std::function<State(const Vector3&)>;

/// Point values. Free of discrete divergence if no field component varies along its own axis.
class SampledFlow : public InitialData {
 public:
  SampledFlow(const Problem& problem, Flow flow) : problem_(problem), flow_(std::move(flow)) {}

  [[nodiscard]] Vector3 centre(const Index3& index) const {
    const Grid& grid = problem_.grid;
    return {grid.centre(0, index[0]), grid.centre(1, index[1]), grid.centre(2, index[2])};
  }
  [[nodiscard]] Conserved<double> cell(const Index3& index) const override {
    return to_conserved(flow_(centre(index)), problem_.gas);
  }
  [[nodiscard]] double face_field(int axis, const Index3& index) const override {
    return facing(axis, flow_(centre(index))).bx;
  }

 private:
  Problem problem_;
  Flow flow_;
};

/// The unit box; axes with one cell are inactive.
inline Problem unit_box(const Index3& cells, Boundary boundary = Boundary::periodic,
                        const Gas& gas = {}) {
  Problem problem = {{.dimensions = 1 + (cells[1] > 1) + (cells[2] > 1), .cells = cells}, {}, gas};
  for (auto& sides : problem.boundaries.sides) sides = {boundary, boundary};
  return problem;
}

inline Simulation start(const Problem& problem, const std::string& scheme, const Flow& flow,
                        int threads = 1) {
  return {problem, parse_scheme(scheme, builtin_fluxes()), SampledFlow(problem, flow), {threads}};
}

inline std::vector<Conserved<double>> all_cells(const Simulation& run) {
  std::vector<Conserved<double>> cells;
  for_each_cell({{0, 0, 0}, run.problem().grid.cells},
                [&](const Index3& index) { cells.push_back(run.cell(index)); });
  return cells;
}

inline Conserved<double> mean_of(const Simulation& run) {
  const std::vector<Conserved<double>> cells = all_cells(run);
  Conserved<double> sum = {};
  for (const Conserved<double>& cell : cells) sum = sum + cell;
  return (1.0 / static_cast<double>(cells.size())) * sum;
}

/// NaN if any variable is.
inline double distance(const Conserved<double>& a, const Conserved<double>& b) {
  double sum = 0;
  for (const auto variable : conserved_members<double>) sum += std::abs(a.*variable - b.*variable);
  return sum;
}

inline State orszag_tang(const Vector3& at) {
  const double field = 1 / std::sqrt(2 * two_pi);
  return {.rho = 25 / (18 * two_pi),
          .vx = -std::sin(two_pi * at[1]),
          .vy = std::sin(two_pi * at[0]),
          .p = 5 / (6 * two_pi),
          .bx = -field * std::sin(two_pi * at[1]),
          .by = field * std::sin(2 * two_pi * at[0])};
}

/// Varies along every active axis, with no symmetry.
inline Flow tangle(int dimensions) {
  return [dimensions](const Vector3& at) {
    const auto wave = [&](int axis, double phase) {
      return axis < dimensions ? std::sin(two_pi * at[axis] + phase) : 0.3;
    };
    return State{1 + 0.3 * wave(0, 1) * wave(1, 2),
                 wave(1, 0) + 0.5 * wave(0, 3),
                 wave(2, 1) - wave(0, 0),
                 0.4 * wave(0, 2) * wave(2, 0),
                 1 + 0.2 * wave(2, 4),
                 0.5 + 0.4 * wave(1, 1) * wave(2, 2),
                 0.4 * wave(2, 3) + 0.3 * wave(0, 5),
                 0.6 * wave(0, 4) * wave(1, 5)};
  };
}

/// Gas that varies along the walls across `axis`, and a field with that normal component.
inline Flow along_walls(int axis, double normal_field) {
  return [=](const Vector3& at) {
    const double wave = std::sin(two_pi * (at[0] + at[1] + at[2] - at[axis]));
    return from_facing(axis, State{1, 0.3 * wave, 0.2, 0, 1 + 0.3 * wave, normal_field, 0.8, 0.3});
  };
}

inline State low_beta_blast(const Vector3& at) {
  return {.rho = 1, .p = std::hypot(at[0] - 0.5, at[1] - 0.5) < 0.1 ? 1000 : 0.1, .bx = 28.21};
}

}  // namespace mhdbench::test
