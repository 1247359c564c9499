#include "solvers/engine/split/slice.hpp"

#include "solvers/mesh/span.hpp"

namespace mhdbench::split {
namespace {

/// The entries of a slice that lie in a box.
Span entries_within(const Slice& slice, const Box& box) {
  if (!box.holds(1, slice.first[1]) || !box.holds(2, slice.first[2])) return {};
  return {std::max<Index>(box.begin[0] - slice.first[0], 0),
          std::min(box.end[0] - slice.first[0], slice.count)};
}

}  // namespace

void Slice::count_fallbacks(const double* events) {
  const auto [begin, end] = entries_within(*this, tile);
  for (Index i = begin; i < end; ++i) fallbacks += events[i] != 0 ? 1 : 0;
}

void Slice::show(const FaceRow& faces) const {
  if (probe == nullptr) return;
  Box own_faces = tile;
  if (tile.end[axis] == block.cells(axis)) ++own_faces.end[axis];
  const Span own = entries_within(*this, own_faces);
  if (own.end <= own.begin) return;
  const auto skip = [&](auto* row) { return row + own.begin; };
  probe_faces(*probe, block, axis, moved(first, 0, own.begin),
              {map_variables(skip, faces.left), map_variables(skip, faces.right),
               map_variables(skip, faces.flux), own.end - own.begin});
}

}  // namespace mhdbench::split
