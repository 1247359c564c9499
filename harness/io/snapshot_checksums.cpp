#include "harness/io/snapshot_checksums.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "harness/io/checksum.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

constexpr const char* header_sum_name = "checksum";
constexpr const char* plane_sums_name = "plane_checksums";

/// Datasets are read as doubles, which hold this many bits exactly.
Index low_53_bits(Index sum) { return sum & ((Index{1} << 53) - 1); }

/// `coordinates` holds the centres and then the faces of each axis.
Index header_checksum(const FieldHeader& header, const std::vector<double>& coordinates) {
  Checksum sum;
  Index place = 0;
  const auto add = [&](const auto& values) {
    for (const auto value : values) sum.add(place++, static_cast<double>(value));
  };
  const auto add_text = [&](std::string_view text) {
    for (const unsigned char letter : text.substr(0, text.find('\0'))) sum.add(place++, letter);
    ++place;
  };
  const Grid& grid = header.grid;
  add_text(header.case_name);
  add_text(header.scheme);
  add_text(units_name(header.units));
  add_text(sampling_word(header.sampling));
  for (const auto& sides : header.boundaries.sides) {
    for (const Boundary side : sides) add_text(boundary_words[static_cast<std::size_t>(side)]);
  }
  add(std::array{header.time, header.gas.gamma, header.gas.sound_speed});
  add(std::array<Index, 2>{header.steps, grid.dimensions});
  add(grid.cells);
  for (const Vector3& vector : {grid.lower, grid.upper, grid.stretch}) add(vector);
  add(header.boundaries.shift);
  add(coordinates);
  return sum.value();
}

/// Adds the values of a box of cells to the sums of the grid's planes.
void add_to_planes(const Index3& cells, const Index3& first, const Index3& count,
                   std::span<const double> values, std::span<Index> planes) {
  auto value = values.begin();
  for (Index k = first[2]; k < first[2] + count[2]; ++k) {
    Checksum sum;
    for (Index j = first[1]; j < first[1] + count[1]; ++j) {
      const Index start = first[0] + cells[0] * (j + cells[1] * k);
      for (Index i = 0; i < count[0]; ++i) sum.add(start + i, *value++);
    }
    planes[k] = sum.value();
  }
}

[[noreturn]] void refuse_changed(const std::string& origin, const std::string& part) {
  throw InputError(
      fmt::format("{}: the checksum of {} is wrong, so the file is damaged. If you changed it on "
                  "purpose, delete its attribute '{}'",
                  origin, part, header_sum_name));
}

}  // namespace

SnapshotChecksums::SnapshotChecksums(const FieldHeader& header, const SnapshotBlock& block)
    : header_(header), block_(block), planes_(variable_count * header.grid.cells[2]) {}

void SnapshotChecksums::add(int variable, std::span<const double> values) {
  const Index3& cells = header_.grid.cells;
  add_to_planes(cells, block_.first, block_.count, values,
                std::span(planes_).subspan(variable * cells[2]));
}

void SnapshotChecksums::write(hdf5::Group& root) {
  const Grid& grid = header_.grid;
  if (block_.sum) block_.sum(planes_);
  std::ranges::transform(planes_, planes_.begin(), low_53_bits);
  root.write_integers(plane_sums_name, {variable_count, grid.cells[2]}, planes_);
  std::vector<double> coordinates;
  for (int axis = 0; axis < 3; ++axis) {
    for (Index i = 0; i < grid.cells[axis]; ++i) coordinates.push_back(grid.centre(axis, i));
    for (Index i = 0; i <= grid.cells[axis]; ++i) coordinates.push_back(grid.face(axis, i));
  }
  root.set_integer(header_sum_name, header_checksum(header_, coordinates));
}

void check_snapshot(const hdf5::Group& root, const FieldHeader& header, Index first, Index end,
                    const std::string& origin) {
  if (!root.has_attribute(header_sum_name)) return;
  std::vector<double> coordinates;
  for (int axis = 0; axis < 3; ++axis) {
    for (const char* suffix : {"", "_faces"}) {
      const std::vector<double> values = root.read(fmt::format("{}{}", axis_names[axis], suffix));
      coordinates.insert(coordinates.end(), values.begin(), values.end());
    }
  }
  if (header_checksum(header, coordinates) != root.integer(header_sum_name)) {
    refuse_changed(origin, "the header and the coordinates");
  }
  const Index3& cells = header.grid.cells;
  constexpr Index cells_at_a_time = 1 << 20;
  const Index stride = std::max<Index>(cells_at_a_time / (cells[0] * cells[1]), 1);
  std::vector<Index> planes(cells[2]);
  for (int variable = 0; variable < variable_count; ++variable) {
    const std::string name(primitive_names[variable]);
    for (Index k = first; k < end; k += stride) {
      const Index count = std::min(stride, end - k);
      add_to_planes(cells, {0, 0, k}, {cells[0], cells[1], count},
                    root.read(name, {{k, 0, 0}, {count, cells[1], cells[0]}}), planes);
    }
    const std::vector<double> stored = root.read(plane_sums_name, {{variable, 0}, {1, cells[2]}});
    for (Index k = first; k < end; ++k) {
      if (static_cast<double>(low_53_bits(planes[k])) == stored[k]) continue;
      refuse_changed(origin, cells[2] == 1 ? name : fmt::format("{} in plane {}", name, k));
    }
  }
}

}  // namespace mhdbench
