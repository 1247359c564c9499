#include <algorithm>

#include "harness/production/folder/run_folder.hpp"
#include "harness/production/statistics/flow.hpp"
#include "solvers/driving/cell_sums.hpp"
#include "solvers/engine/state_field.hpp"
#include "solvers/physics/equations.hpp"

namespace mhdbench {
namespace {

constexpr int pdf_count = pdf_names.size();
constexpr Index bin_count = 128;

/// The quantities of `pdf_names` along a row. Derivatives are central differences.
void fill_pdf_values(const Simulation& simulation, double mean_rho, Index j, Index k,
                     const Rows& values) {
  const Field& state = simulation.method().state();
  const Grid& grid = simulation.block().grid();
  const CellReader cells(state, simulation.staggered_axes(), j, k);
  const ConstRows rows = state.rows(j, k);
  for (Index i = 0; i < simulation.block().cells(0); i += batch_size) {
    std::array<std::array<Batch, 3>, 3> gradient;  // [along][component]
    for (int along = 0; along < 3; ++along) {
      const Index reach = along < grid.dimensions ? state.stride(along) : 0;
      const double factor = 0.5 / grid.width(along, 0);
      const Batch ahead = factor / load(rows[density_slot], i + reach);
      const Batch behind = factor / load(rows[density_slot], i - reach);
      for (int axis = 0; axis < 3; ++axis) {
        const double* const momentum = rows[momentum_slot + axis];
        gradient[along][axis] =
            ahead * load(momentum, i + reach) - behind * load(momentum, i - reach);
      }
    }
    const auto curl = [&](int a, int b) { return gradient[a][b] - gradient[b][a]; };
    const Conserved<Batch> u = cells.at(i);
    store(values[0], i, log(u.mass / mean_rho));
    store(values[1], i, sqrt(norm_squared(curl(1, 2), curl(2, 0), curl(0, 1))));
    store(values[2], i, gradient[0][0] + gradient[1][1] + gradient[2][2]);
    store(values[3], i, log10(0.5 * norm_squared(u.bx, u.by, u.bz)));
  }
}

/// Equal bins, a power of two wide and aligned at zero, so that samples can be averaged exactly.
struct Bins {
  double width = 1;
  double first = 0;  ///< The lower edge of the first, in widths.

  Bins() = default;
  Bins(double least, double greatest) {
    if (!(least <= greatest)) return;
    constexpr double finest = 0x1p-30;  // Relative to the values: a uniform field has no range.
    const double needed =
        max((greatest - least) / (bin_count - 1), finest * max(abs(least), abs(greatest)));
    width = needed > 0 ? std::ldexp(1.0, std::ilogb(needed) + 1) : finest;
    first = std::floor(least / width);
  }
};

/// Calls `visit(quantity, value, thread)` for the finite values: zero has no logarithm.
template <class Visit>
void for_each_pdf_value(const Simulation& simulation, double mean_rho, const Visit& visit) {
  const Block& block = simulation.block();
  for_each_block_row(block, pdf_count, [&](Index j, Index k, const Rows& values, int thread) {
    fill_pdf_values(simulation, mean_rho, j, k, values);
    for (Index i = 0; i < block.cells(0); ++i) {
      for (int quantity = 0; quantity < pdf_count; ++quantity) {
        if (std::isfinite(values[quantity][i])) visit(quantity, values[quantity][i], thread);
      }
    }
  });
}

std::array<Bins, pdf_count> choose_bins(const Flow& flow, double mean_rho) {
  struct alignas(64) Ranges {
    std::array<double, 2 * pdf_count> ends;  ///< Minus the least, and the greatest, of each.
  };
  Ranges all;
  all.ends.fill(-std::numeric_limits<double>::infinity());
  std::vector<Ranges> by_thread(flow.simulation.block().threads(), all);
  for_each_pdf_value(flow.simulation, mean_rho, [&](int quantity, double value, int thread) {
    double* const ends = &by_thread[thread].ends[2 * quantity];
    ends[0] = max(ends[0], -value);
    ends[1] = max(ends[1], value);
  });
  for (const Ranges& part : by_thread) {
    for (int n = 0; n < 2 * pdf_count; ++n) all.ends[n] = max(all.ends[n], part.ends[n]);
  }
  flow.world.maximum(all.ends);
  std::array<Bins, pdf_count> bins;
  for (int n = 0; n < pdf_count; ++n) bins[n] = Bins(-all.ends[2 * n], all.ends[2 * n + 1]);
  return bins;
}

}  // namespace

NumberTable probability_densities(const Flow& flow) {
  const Block& block = flow.simulation.block();
  const Field& state = flow.simulation.method().state();
  const double mean_rho = cell_means(block, 1, [&](Index j, Index k, const Rows& terms) {
    std::copy_n(state.rows(j, k)[density_slot], block.cells(0), terms[0]);
  })[0];
  const std::array<Bins, pdf_count> bins = choose_bins(flow, mean_rho);

  constexpr Index per_thread = pdf_count * bin_count;
  std::vector<Index> counts(block.threads() * per_thread);
  for_each_pdf_value(flow.simulation, mean_rho, [&](int quantity, double value, int thread) {
    const double bin = std::floor(value / bins[quantity].width) - bins[quantity].first;
    ++counts[thread * per_thread + quantity * bin_count + static_cast<Index>(bin)];
  });
  for (Index n = per_thread; n < std::ssize(counts); ++n) counts[n % per_thread] += counts[n];
  flow.world.sum(std::span(counts).first(per_thread));

  NumberTable table;
  for (int quantity = 0; quantity < pdf_count; ++quantity) {
    const double width = bins[quantity].width;
    std::vector<double> centres, densities;
    for (Index bin = 0; bin < bin_count; ++bin) {
      centres.push_back((bins[quantity].first + bin + 0.5) * width);
      densities.push_back(counts[quantity * bin_count + bin] / (width * block.grid().cell_count()));
    }
    const std::string name(pdf_names[quantity]);
    table.add(name, centres);
    table.add(name + "_pdf", densities);
  }
  return table;
}

}  // namespace mhdbench
