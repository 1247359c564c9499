#include "harness/io/snapshot.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "harness/io/snapshot_checksums.hpp"
#include "harness/io/viewers.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

constexpr std::string_view snapshot_format = "mhdbench snapshot";

hdf5::Shape slowest_first(const Index3& index) { return {index[2], index[1], index[0]}; }

std::string boundary_key(int axis, int side) {
  return fmt::format("boundary_{}_{}", axis_names[axis], side == 0 ? "lower" : "upper");
}

void write_header(hdf5::Group& root, const FieldHeader& header) {
  root.set_text("format", std::string(snapshot_format));
  root.set_integer("format_version", snapshot_format_version);
  root.set_text("version", MHDBENCH_VERSION);
  root.set_text("case", header.case_name);
  root.set_text("scheme", header.scheme);
  root.set_text("units", std::string(units_name(header.units)));
  root.set_text("sampling", std::string(sampling_word(header.sampling)));
  root.set_number("time", header.time);
  root.set_integer("steps", header.steps);
  root.set_number("gamma", header.gas.gamma);
  root.set_number("sound_speed", header.gas.sound_speed);
  const Grid& grid = header.grid;
  root.set_integer("dimensions", grid.dimensions);
  root.set_integers("cells", grid.cells);
  root.set_numbers("lower", grid.lower);
  root.set_numbers("upper", grid.upper);
  root.set_numbers("stretch", grid.stretch);
  root.set_numbers("boundary_shift", header.boundaries.shift);
  for (int axis = 0; axis < 3; ++axis) {
    for (int side = 0; side < 2; ++side) {
      const auto kind = static_cast<std::size_t>(header.boundaries.sides[axis][side]);
      root.set_text(boundary_key(axis, side), std::string(boundary_words[kind]));
    }
    std::vector<double> centres, faces;
    for (Index i = 0; i < grid.cells[axis]; ++i) centres.push_back(grid.centre(axis, i));
    for (Index i = 0; i <= grid.cells[axis]; ++i) faces.push_back(grid.face(axis, i));
    root.write(std::string(1, axis_names[axis]), {std::ssize(centres)}, centres);
    root.write(fmt::format("{}_faces", axis_names[axis]), {std::ssize(faces)}, faces);
  }
}

void write_variables(hdf5::Group& root, const FieldHeader& header, const SnapshotBlock& block) {
  const hdf5::Slab slab = {slowest_first(block.first), slowest_first(block.count)};
  std::vector<double> values(block.count[0] * block.count[1] * block.count[2]);
  SnapshotChecksums checksums(header, block);
  for (int variable = 0; variable < variable_count; ++variable) {
    auto value = values.begin();
    for (Index k = 0; k < block.count[2]; ++k) {
      for (Index j = 0; j < block.count[1]; ++j) {
        for (Index i = 0; i < block.count[0]; ++i) {
          const State cell =
              block.cell({block.first[0] + i, block.first[1] + j, block.first[2] + k});
          *value++ = in_units(cell, header.units).*primitive_members<double>[variable];
        }
      }
    }
    root.write(std::string(primitive_names[variable]), slowest_first(header.grid.cells), slab,
               values);
    checksums.add(variable, values);
  }
  checksums.write(root);
}

template <class Number>
std::array<Number, 3> triple(const std::vector<Number>& values, const std::string& place) {
  if (values.size() != 3) throw InputError(place + " does not have three values");
  return {values[0], values[1], values[2]};
}

Grid read_snapshot_grid(const hdf5::Group& root, const std::string& origin) {
  const Index dimensions = root.integer("dimensions");
  if (dimensions < 1 || dimensions > 3) throw InputError(origin + ": dimensions is not 1, 2 or 3");
  const Grid grid = {static_cast<int>(dimensions),
                     triple(root.integers("cells"), origin + ": cells"),
                     triple(root.numbers("lower"), origin + ": lower"),
                     triple(root.numbers("upper"), origin + ": upper"),
                     triple(root.numbers("stretch"), origin + ": stretch")};
  if (std::ranges::min(grid.cells) < 1) throw InputError(origin + ": an axis has no cells");
  for (const std::string_view name : primitive_names) {
    if (root.shape(std::string(name)) != slowest_first(grid.cells)) {
      throw InputError(fmt::format("{}: {} does not have the shape of the grid", origin, name));
    }
  }
  return grid;
}

/// The place among `words` of an attribute's text.
std::size_t read_choice(const hdf5::Group& root, const std::string& name,
                        std::span<const std::string_view> words, const std::string& origin) {
  const std::string word = root.text(name);
  const auto place = std::ranges::find(words, word);
  if (place != words.end()) return place - words.begin();
  throw InputError(origin + ": " + unknown_name(name, word, {words.begin(), words.end()}));
}

}  // namespace

void write_snapshot(const std::filesystem::path& file, const FieldHeader& header,
                    const SnapshotBlock& block, const hdf5::Access& access) {
  hdf5::Group root = hdf5::Group::create(file, access);
  write_header(root, header);
  write_variables(root, header, block);
  // That format has equal cells only; yt should refuse the file rather than misplace them.
  if (!header.grid.is_stretched()) write_grid_data_format(root, header);
  root.close();
}

bool is_snapshot(const hdf5::Group& root) {
  return root.has_attribute("format") && root.text("format") == snapshot_format;
}

FieldHeader read_snapshot_header(const hdf5::Group& root, const std::string& origin,
                                 Checked checked) {
  if (!is_snapshot(root)) throw InputError(origin + ": not a snapshot of mhdbench");
  if (const Index version = root.integer("format_version"); version > snapshot_format_version) {
    throw InputError(fmt::format("{}: snapshot format {} is newer than this release reads ({})",
                                 origin, version, snapshot_format_version));
  }
  FieldHeader header;
  header.grid = read_snapshot_grid(root, origin);
  header.boundaries.shift = triple(root.numbers("boundary_shift"), origin + ": boundary_shift");
  for (int axis = 0; axis < 3; ++axis) {
    for (int side = 0; side < 2; ++side) {
      header.boundaries.sides[axis][side] = static_cast<Boundary>(
          read_choice(root, boundary_key(axis, side), boundary_words, origin));
    }
  }
  header.gas = {root.number("gamma"), root.number("sound_speed")};
  header.time = root.number("time");
  header.steps = root.integer("steps");
  header.units = static_cast<Units>(read_choice(root, "units", units_words, origin));
  header.sampling = static_cast<Sampling>(read_choice(root, "sampling", sampling_words, origin));
  header.case_name = root.text("case");
  header.scheme = root.text("scheme");
  // Above this, reading every plane would take far longer than showing one.
  constexpr Index most_cells_checked_unasked = Index{128} * 128 * 128;
  const Index planes = header.grid.cells[2];
  if (checked == Checked::middle_plane && header.grid.cell_count() > most_cells_checked_unasked) {
    check_snapshot(root, header, planes / 2, planes / 2 + 1, origin);
  } else {
    check_snapshot(root, header, 0, planes, origin);
  }
  return header;
}

FieldData read_snapshot(const std::filesystem::path& file) {
  const hdf5::Group root = hdf5::Group::open(file);
  FieldData data = {read_snapshot_header(root, file), {}};
  data.cells.resize(data.header.grid.cell_count());
  for (int variable = 0; variable < variable_count; ++variable) {
    const std::vector<double> values = root.read(std::string(primitive_names[variable]));
    for (std::size_t i = 0; i < values.size(); ++i) {
      data.cells[i].*primitive_members<double>[variable] = values[i];
    }
  }
  for (State& cell : data.cells) cell = from_units(cell, data.header.units);
  return data;
}

}  // namespace mhdbench
