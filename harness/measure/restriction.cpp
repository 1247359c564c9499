#include "harness/measure/restriction.hpp"

#include <algorithm>

#include "harness/io/cells.hpp"
#include "solvers/physics/equations.hpp"

namespace mhdbench {
namespace {

/// The weight of each of some points or cells along an axis.
using Weights = std::map<Index, double>;

/// Lagrange's weights at x, on as many of the sorted `nodes` around it as `points` says.
Weights interpolation_at(double x, const std::vector<double>& nodes, Index points) {
  points = std::min<Index>(points, std::ssize(nodes));
  const Index next = std::ranges::lower_bound(nodes, x) - nodes.begin();
  const Index first = std::clamp<Index>(next - points / 2, 0, std::ssize(nodes) - points);
  Weights stencil;
  for (Index i = first; i < first + points; ++i) {
    double weight = 1;
    for (Index j = first; j < first + points; ++j) {
      if (j != i) weight *= (x - nodes[j]) / (nodes[i] - nodes[j]);
    }
    if (weight != 0) stencil[i] = weight;
  }
  return stencil;
}

/// The mean from `lower` to `upper`, by interpolating the running integral between the faces.
Weights mean_between(double lower, double upper, const std::vector<double>& faces, Index points) {
  Weights at_faces = interpolation_at(upper, faces, points);
  for (const auto& [face, weight] : interpolation_at(lower, faces, points)) {
    at_faces[face] -= weight;
  }
  Weights cells;
  double weight_above = 0;
  for (Index face = at_faces.rbegin()->first; face > at_faces.begin()->first; --face) {
    if (at_faces.contains(face)) weight_above += at_faces.at(face);
    cells[face - 1] = weight_above * (faces[face] - faces[face - 1]) / (upper - lower);
  }
  return cells;
}

std::vector<Weights> axis_stencils(const FieldHeader& fine, const Grid& coarse, int axis,
                                   Index points) {
  const bool averages = fine.sampling == Sampling::average;
  std::vector<double> nodes;
  nodes.reserve(fine.grid.cells[axis] + 1);
  for (Index i = 0; i < fine.grid.cells[axis] + (averages ? 1 : 0); ++i) {
    nodes.push_back(averages ? fine.grid.face(axis, i) : fine.grid.centre(axis, i));
  }
  std::vector<Weights> stencils;
  stencils.reserve(coarse.cells[axis]);
  for (Index i = 0; i < coarse.cells[axis]; ++i) {
    stencils.push_back(
        averages ? mean_between(coarse.face(axis, i), coarse.face(axis, i + 1), nodes, points)
                 : interpolation_at(coarse.centre(axis, i), nodes, points));
  }
  return stencils;
}

}  // namespace

FieldData restricted(const FieldData& fine, const Grid& coarse, bool smooth) {
  std::array<std::vector<Weights>, 3> stencils;
  for (int axis = 0; axis < 3; ++axis) {
    stencils[axis] = axis < coarse.dimensions
                         ? axis_stencils(fine.header, coarse, axis, smooth ? 6 : 2)
                         : std::vector<Weights>{{{0, 1.0}}};
  }
  FieldData data = {fine.header};
  data.header.grid = coarse;
  data.cells.reserve(coarse.cell_count());
  for_each_index(coarse.cells, [&](const Index3& index) {
    Conserved<double> sum = {};
    for (const auto& [k, z_weight] : stencils[2][index[2]]) {
      for (const auto& [j, y_weight] : stencils[1][index[1]]) {
        for (const auto& [i, x_weight] : stencils[0][index[0]]) {
          const State& state = fine.cells[flat_index(fine.header.grid.cells, {i, j, k})];
          sum = sum + (x_weight * y_weight * z_weight) * to_conserved(state, fine.header.gas);
        }
      }
    }
    data.cells.push_back(to_primitive(sum, fine.header.gas));
  });
  return data;
}

FieldData block_means(FieldData fine, const Grid& coarse) {
  fine.header.sampling = Sampling::average;
  return restricted(fine, coarse, false);
}

}  // namespace mhdbench
