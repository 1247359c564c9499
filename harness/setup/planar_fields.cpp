#include <unordered_map>

#include "harness/setup/case_fields.hpp"
#include "solvers/physics/equations.hpp"

namespace mhdbench {
namespace {

/// Tubes and waves, along an axis or oblique. Cells and faces get exact means, and the exact face
/// means of a field without divergence have no discrete divergence.
class PlanarFields final : public CaseFields {
 public:
  PlanarFields(PlanarProfile profile, const Gas& gas, const Grid& grid, Sampling sampling)
      : profile_(std::move(profile)), gas_(gas), grid_(grid), sampling_(sampling) {}

  [[nodiscard]] State at(const Vector3& position) const override {
    return profile_.frame.to_box(
        profile_.state(profile_.frame.distance(position) - profile_.origin));
  }

  [[nodiscard]] Conserved<double> cell(const Index3& index) const override {
    return remembered_mean(whole_cell, index);
  }

  [[nodiscard]] double face_field(int axis, const Index3& index) const override {
    return facing(axis, remembered_mean(axis, index)).bx;
  }

 private:
  /// A place is a cell's lower face along axis 0, 1 or 2, or else this.
  static constexpr int whole_cell = 3;

  /// Long doubles keep the distance from a jump exact to round-off of a cell, not of the domain.
  [[nodiscard]] double distance(int place, const Index3& index) const {
    long double sum = -profile_.origin;
    for (int axis = 0; axis < 3; ++axis) {
      const double cells_in = static_cast<double>(index[axis]) + (axis == place ? 0 : 0.5);
      const long double length = grid_.upper[axis] - grid_.lower[axis];
      long double position = grid_.lower[axis] + cells_in * length / grid_.cells[axis];
      if (grid_.stretch[axis] != 0) {
        position = grid_.position(axis, cells_in);
        if (axis != place && sampling_ == Sampling::average) {
          position = grid_.face(axis, index[axis]) + 0.5L * grid_.width(axis, index[axis]);
        }
      }
      sum += profile_.frame.axes[0][axis] * position;
    }
    return static_cast<double>(sum);
  }

  /// On a uniform grid in 2D or 3D, many cells lie at the same distance.
  [[nodiscard]] Conserved<double> remembered_mean(int place, const Index3& index) const {
    constexpr std::size_t most_remembered = 1 << 16;
    const double s = distance(place, index);
    if (grid_.dimensions == 1 || grid_.is_stretched()) return mean(place, index, s);
    auto& known = known_[place];
    if (const auto found = known.find(s); found != known.end()) return found->second;
    if (known.size() == most_remembered) known.clear();
    return known[s] = mean(place, index, s);
  }

  [[nodiscard]] Conserved<double> mean(int place, const Index3& index, double s) const {
    Vector3 spans = {0, 0, 0};
    for (int axis = 0; axis < grid_.dimensions; ++axis) {
      if (axis == place || (place == whole_cell && sampling_ == Sampling::centre)) continue;
      spans[axis] = std::abs(profile_.frame.axes[0][axis]) * grid_.width(axis, index[axis]);
    }
    // A jump that misses a face only by round-off of x0 must not leak into the next cell.
    constexpr double sliver = 1e-11;
    const double reach =
        (profile_.frame.aligned_axis() ? 0.5 - sliver : 0.5) * (spans[0] + spans[1] + spans[2]);
    std::vector<double> breaks;
    for (const double place_of_break : profile_.breaks) {
      if (std::abs(place_of_break - s) < reach) breaks.push_back(place_of_break - s);
    }

    // Summing departures from the centre leaves what is uniform exactly so.
    const Conserved<double> centre = to_conserved(profile_.state(s), gas_);
    Conserved<double> departure = {};
    for (const Node& node : planar_nodes(spans, breaks)) {
      const Conserved<double> value = to_conserved(profile_.state(s + node.offset), gas_);
      departure = departure + node.weight * (value - centre);
    }
    const auto [mass, mx, my, mz, energy, bx, by, bz] = centre + departure;
    const State turned = profile_.frame.to_box({mass, mx, my, mz, energy, bx, by, bz});
    return {mass, turned.vx, turned.vy, turned.vz, energy, turned.bx, turned.by, turned.bz};
  }

  PlanarProfile profile_;
  Gas gas_;
  Grid grid_;
  Sampling sampling_;
  mutable std::array<std::unordered_map<double, Conserved<double>>, whole_cell + 1> known_;
};

}  // namespace

std::unique_ptr<CaseFields> planar_fields(PlanarProfile profile, const Gas& gas, const Grid& grid,
                                          Sampling sampling) {
  return std::make_unique<PlanarFields>(std::move(profile), gas, grid, sampling);
}

}  // namespace mhdbench
