#include <algorithm>
#include <numeric>

#include "harness/production/statistics/flow.hpp"
#include "harness/production/statistics/fourier.hpp"
#include "solvers/driving/cell_sums.hpp"
#include "solvers/driving/force_modes.hpp"
#include "solvers/engine/state_field.hpp"

namespace mhdbench {
namespace {

using Spectrum = std::vector<double>;

/// Sums the modes of fields over shells of wavenumber, one field at a time.
class ShellSums {
 public:
  explicit ShellSums(const Flow& flow)
      : flow_(flow),
        grid_(flow.simulation.block().grid()),
        fourier_(flow.world, flow.cut, grid_.dimensions),
        values_(flow.simulation.block().interior().count()) {
    double corner_squared = 0;
    for (int axis = 0; axis < 3; ++axis) {
      const Index cells = grid_.cells[axis];
      const double unit = longest_side(grid_) / (grid_.upper[axis] - grid_.lower[axis]);
      for (Index i = 0; i < cells; ++i) {
        wavenumbers_[axis].push_back(unit * static_cast<double>(2 * i > cells ? i - cells : i));
      }
      corner_squared += square(wavenumbers_[axis][cells / 2]);
    }
    shells_ = shell_of(corner_squared) + 1;
  }

  [[nodiscard]] Index shells() const { return shells_; }

  template <class Value>
  [[nodiscard]] Spectrum of_scalar(const Value& value) {
    const auto modes = transform(value);
    return sum([&](Index n, const Vector3&, double) { return std::norm(modes[n]); });
  }

  /// Adds the columns NAME, NAME_solenoidal and NAME_compressive. The mean counts as solenoidal.
  template <class Component>
  void add_vector(NumberTable& table, const std::string& name, const Component& component) {
    Spectrum total(shells_);
    std::vector<std::complex<double>> k_dot_f(fourier_.modes().count());
    for (int axis = 0; axis < 3; ++axis) {
      const auto modes =
          transform([&](const Conserved<Batch>& u) { return component(facing(axis, u)); });
      const Spectrum part = sum([&](Index n, const Vector3& k, double) {
        k_dot_f[n] += k[axis] * modes[n];
        return std::norm(modes[n]);
      });
      std::ranges::transform(total, part, total.begin(), std::plus());
    }
    const Spectrum compressive = sum([&](Index n, const Vector3&, double k_squared) {
      return k_squared == 0 ? 0 : std::norm(k_dot_f[n]) / k_squared;
    });
    Spectrum solenoidal(shells_);
    for (Index k = 0; k < shells_; ++k) solenoidal[k] = max(total[k] - compressive[k], 0.0);
    table.add(name, total);
    table.add(name + "_solenoidal", solenoidal);
    table.add(name + "_compressive", compressive);
  }

 private:
  [[nodiscard]] static Index shell_of(double k_squared) {
    return static_cast<Index>(std::nearbyint(sqrt(k_squared)));
  }

  template <class Value>
  [[nodiscard]] std::span<const std::complex<double>> transform(const Value& value) {
    const Simulation& simulation = flow_.simulation;
    const Block& block = simulation.block();
    const Index length = block.cells(0);
    for_each_block_row(block, 1, [&](Index j, Index k, const Rows& row, int) {
      const CellReader cells(simulation.method().state(), simulation.staggered_axes(), j, k);
      for (Index i = 0; i < length; i += batch_size) store(row[0], i, value(cells.at(i)));
      std::copy_n(row[0], length, &values_[(j + k * block.cells(1)) * length]);
    });
    return fourier_.transform(values_);
  }

  /// Sums `power(place, k, k squared)` over the modes of all ranks.
  template <class Power>
  [[nodiscard]] Spectrum sum(const Power& power) const {
    const Box modes = fourier_.modes();
    Spectrum sums(shells_), plane(shells_);
    Index place = 0;
    // Plane by plane, so that rounding grows with a side of the grid and not with its volume.
    for (Index z = modes.begin[2]; z < modes.end[2]; ++z) {
      for (Index y = modes.begin[1]; y < modes.end[1]; ++y) {
        for (Index x = 0; x < modes.end[0]; ++x) {
          const Vector3 k = {wavenumbers_[0][x], wavenumbers_[1][y], wavenumbers_[2][z]};
          const double k_squared = (square(k[0]) + square(k[1])) + square(k[2]);
          const bool has_mirror = x > 0 && 2 * x < grid_.cells[0];  // Which is not stored.
          plane[shell_of(k_squared)] += (has_mirror ? 2 : 1) * power(place++, k, k_squared);
        }
      }
      for (Index shell = 0; shell < shells_; ++shell) sums[shell] += std::exchange(plane[shell], 0);
    }
    flow_.world.sum(sums);
    for (double& value : sums) value /= square(static_cast<double>(grid_.cell_count()));
    return sums;
  }

  const Flow& flow_;
  Grid grid_;
  DistributedFourier fourier_;
  std::vector<double> values_;
  std::array<std::vector<double>, 3> wavenumbers_;  ///< In waves along the longest side.
  Index shells_;
};

}  // namespace

bool has_spectra(const Problem& problem) {
  const Grid& grid = problem.grid;
  for (int axis = 0; axis < grid.dimensions; ++axis) {
    if (problem.boundaries.sides[axis][0] != Boundary::periodic || grid.cells[axis] < 2) {
      return false;
    }
  }
  // In a sliver of a box the shells would outnumber the cells, and nearly all be empty.
  return grid.dimensions > 1 && !grid.is_stretched() &&
         nyquist_range(grid)[1] <= static_cast<double>(grid.cell_count());
}

std::array<double, 2> nyquist_range(const Grid& grid) {
  std::array<double, 2> range = {HUGE_VAL, 0};
  for (int axis = 0; axis < grid.dimensions; ++axis) {
    // With room for the rounding of a width.
    const double k = std::floor(0.5 * longest_side(grid) / grid.width(axis, 0) + 1e-6);
    range = {std::min(range[0], k), std::max(range[1], k)};
  }
  return range;
}

NumberTable power_spectra(const Flow& flow) {
  using Cell = Conserved<Batch>;
  ShellSums sums(flow);
  Spectrum wavenumbers(sums.shells());
  std::iota(wavenumbers.begin(), wavenumbers.end(), 0.0);
  NumberTable table;
  table.add("k", wavenumbers);
  sums.add_vector(table, "velocity", [](const Cell& u) { return u.mx / u.mass; });
  sums.add_vector(table, "magnetic", [&](const Cell& u) { return flow.field_unit * u.bx; });
  sums.add_vector(table, "weighted", [](const Cell& u) { return cbrt(u.mass) * u.mx / u.mass; });
  table.add("density", sums.of_scalar([](const Cell& u) { return u.mass; }));
  return table;
}

}  // namespace mhdbench
