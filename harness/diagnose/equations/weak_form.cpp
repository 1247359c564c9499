#include "harness/diagnose/equations/weak_form.hpp"

#include <algorithm>
#include <numbers>
#include <numeric>

#include "harness/diagnose/lab/mismatch.hpp"

namespace mhdbench::diagnosis {
namespace {

/// The bumps lie within the box by this much.
constexpr double edge_margin = 1.0 / 16;

struct BumpLayout {
  int count;
  double half_width;
};

/// By the number of axes. The grids of two axes are coarser, and need broader bumps.
constexpr std::array<BumpLayout, 2> layouts = {{{11, 1.0 / 8}, {4, 1.0 / 4}}};

}  // namespace

WeakForm::WeakForm(const std::vector<Run>& runs, const std::vector<int>& axes) : axes_(axes) {
  const auto [count, half_width] = layouts.at(axes.size() - 1);
  for (const Run& run : runs) {
    const Index3& cells = run.grid().cells;
    const Index length = cells[axes.front()];
    const auto section_of = [&](const std::vector<State>& all) {
      return rearranged(all, cells, {length, axes.size() > 1 ? length : 1, 1}, [&](Index3 place) {
        Index3 index = {cells[0] / 2, cells[1] / 2, cells[2] / 2};
        for (std::size_t n = 0; n < axes.size(); ++n) index[axes[n]] = place[n];
        return index;
      });
    };
    Section& section = sections_.emplace_back(
        Section{section_of(run.start), section_of(run.end()), run.trial.time});
    // cos^4, whose integral is 3/4 of the half width.
    const double weight = 4 / (3 * half_width * static_cast<double>(length));
    const double wavenumber = std::numbers::pi / (2 * half_width);
    for (int n = 0; n < count; ++n) {
      const double centre =
          std::lerp(edge_margin + half_width, 1 - edge_margin - half_width, n / (count - 1.0));
      Bump& bump = section.bumps.emplace_back();
      for (Index i = 0; i < length; ++i) {
        const double offset = run.grid().centre(axes.front(), i) - centre;
        const double cosine = std::abs(offset) < half_width ? std::cos(wavenumber * offset) : 0;
        const double cube = weight * cosine * cosine * cosine;
        bump.values.push_back(cube * cosine);
        bump.slopes.push_back(-4 * wavenumber * cube * std::sin(wavenumber * offset));
      }
    }
  }
}

Column WeakForm::rate(const Density& density) const {
  return integrals(-1, [&](const Section& section, std::size_t cell) {
    return (density(section.end[cell]) - density(section.start[cell])) / section.time;
  });
}

const Column& WeakForm::flux(int axis, const Monomial& monomial) const {
  Column& column = fluxes_[{axis, monomial.powers}];
  if (!column.empty()) return column;
  const int sloped = std::ranges::find(axes_, axis) - axes_.begin();
  return column = integrals(sloped, [&](const Section& section, std::size_t cell) {
           return (monomial(section.end[cell]) + monomial(section.start[cell])) / 2;
         });
}

double WeakForm::rounding_of_rate(double precision) const {
  const Section& finest = sections_.at(grid_levels - 1);
  const std::vector<double>& weights = finest.bumps.front().values;
  const double squares = std::inner_product(weights.begin(), weights.end(), weights.begin(), 0.0);
  return precision / finest.time * std::pow(squares, 0.5 * static_cast<double>(axes_.size()));
}

Column WeakForm::integrals(
    int sloped, const std::function<double(const Section&, std::size_t)>& integrand) const {
  std::array<std::vector<double>, grid_levels> by_level;
  for (std::size_t n = 0; n < sections_.size(); ++n) {
    const Section& section = sections_[n];
    std::vector<double> values(section.start.size());
    for (std::size_t cell = 0; cell < values.size(); ++cell)
      values[cell] = integrand(section, cell);
    // Each pass sums along the fastest axis, and makes the bump's number the slowest.
    for (int pass = 0; pass < std::ssize(axes_); ++pass) {
      std::vector<double> sums;
      for (const Bump& bump : section.bumps) {
        const std::vector<double>& weights = pass == sloped ? bump.slopes : bump.values;
        for (auto line = values.begin(); line != values.end(); line += std::ssize(weights)) {
          sums.push_back(std::inner_product(weights.begin(), weights.end(), line, 0.0));
        }
      }
      values = std::move(sums);
    }
    std::ranges::copy(values, std::back_inserter(by_level[n % grid_levels]));
  }
  Column column(by_level[0].size());
  for (std::size_t row = 0; row < column.size(); ++row) {
    for (int level = 0; level < grid_levels; ++level) column[row][level] = by_level[level][row];
  }
  return column;
}

}  // namespace mhdbench::diagnosis
