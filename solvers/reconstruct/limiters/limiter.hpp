#pragma once

#include "solvers/reconstruct/minmod.hpp"
#include "solvers/reconstruct/row_loops.hpp"

/// Slope limiters, TVD unless their row says otherwise (van Leer 1977,
/// doi:10.1016/0021-9991(77)90095-X).
///
/// A limiter is a formula `rise(behind, ahead)`. Facing one of a cell's faces, `behind` is the cell
/// less its neighbour at the back, and `ahead` is the neighbour across the face less the cell. The
/// result is the face value less the cell's: phi(r) behind / 2 with r = ahead / behind, in the
/// notation of Sweby (1984, doi:10.1137/0721062).
namespace mhdbench {

/// Three rows of cells in line, and where the slopes of the middle one's variables go.
struct SlopeRow {
  ConstRows below, middle, above;
  Rows slopes;
  Index count = 0;
};

/// A row of the table of limiters.
struct LimiterInfo {
  std::string name;
  std::string description;  ///< One line, with the source.
  Invariants lacks = {};
  std::function<Reconstruction(Variables, const Gas&)> lines = {};
  /// The change across each cell. Only a symmetric limiter has one slope for both faces.
  std::function<void(const SlopeRow&)> slopes = {};
};

[[nodiscard]] const std::vector<LimiterInfo>& limiters();

[[nodiscard]] OptionSpec limiter_option();
[[nodiscard]] const LimiterInfo& chosen_limiter(const Options& options);

/// Completes a row with any formula.
template <class Rise>
[[nodiscard]] LimiterInfo with_limiter(LimiterInfo info, Rise rise) {
  info.lines = [rise](Variables variables, const Gas& gas) {
    return from_formula<1>(variables, gas, [rise](const Stencil<Batch, 1>& q) {
      return FaceValues<Batch>{rise(-q[1], q[-1]), rise(-q[-1], q[1])};
    });
  };
  return info;
}

/// Completes a row with a formula whose two arguments can be swapped, which is half the work.
template <class Rise>
[[nodiscard]] LimiterInfo with_symmetric_limiter(LimiterInfo info, Rise rise) {
  info.lines = [rise](Variables variables, const Gas& gas) {
    return from_formula<1>(variables, gas, [rise](const Stencil<Batch, 1>& q) {
      const Batch upper = rise(-q[-1], q[1]);
      return FaceValues<Batch>{-upper, upper};
    });
  };
  info.slopes = [rise](const SlopeRow& rows) __attribute__((flatten)) {
    const auto [below, middle, above, slopes, count] = rows;
    for (Index i = 0; i < count; i += batch_size) {
#pragma GCC unroll 8
      for (int v = 0; v < variable_count; ++v) {
        const Batch centre = load(middle[v], i);
        store(slopes[v], i, 2.0 * rise(centre - load(below[v], i), load(above[v], i) - centre));
      }
    }
  };
  return info;
}

}  // namespace mhdbench
