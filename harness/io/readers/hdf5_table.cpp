#include <fmt/format.h>

#include <algorithm>

#include "harness/io/readers/readers.hpp"
#include "harness/io/snapshot.hpp"
#include "harness/io/words.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

FieldTable snapshot_table(const hdf5::Group& root, const std::string& origin) {
  const FieldHeader header = read_snapshot_header(root, origin);
  FieldTable table = {origin};
  table.facts = {.time = header.time,
                 .steps = header.steps,
                 .units = header.units,
                 .sampling = header.sampling,
                 .code = "mhdbench",
                 .scheme = header.scheme};
  if (header.gas.is_isothermal()) {
    table.facts.sound_speed = header.gas.sound_speed;
  } else {
    table.facts.gamma = header.gas.gamma;
  }
  std::array<std::vector<double>, 3> centres;
  for (int axis = 0; axis < 3; ++axis) {
    for (Index i = 0; i < header.grid.cells[axis]; ++i) {
      centres[axis].push_back(header.grid.centre(axis, i));
    }
  }
  table.append_positions(centres);
  for (const std::string_view name : primitive_names) {
    table.columns.push_back({std::string(name), root.read(std::string(name))});
  }
  return table;
}

/// Adds the datasets, each indexed [variable, block, k, j, i], and gives their [block, k, j, i].
hdf5::Shape read_athdf_variables(const hdf5::Group& root, const std::string& origin,
                                 std::vector<TableColumn>& columns) {
  const std::vector<std::string> names = root.texts("VariableNames");
  hdf5::Shape blocks;
  for (const std::string& dataset : root.texts("DatasetNames")) {
    const hdf5::Shape shape = root.shape(dataset);
    const std::string place = fmt::format("{}: the dataset '{}'", origin, excerpt(dataset));
    constexpr std::size_t axes = 5;
    if (shape.size() != axes || std::ranges::min(shape) < 1 ||
        (!blocks.empty() && blocks != hdf5::Shape(shape.begin() + 1, shape.end()))) {
      throw InputError(place + " is not an array of variables by mesh blocks");
    }
    if (root.holds_integers(dataset)) {
      throw InputError(place + " is scaled to integers; write floating-point output");
    }
    if (columns.size() + shape[0] > names.size()) {
      throw InputError(place + " has more variables than VariableNames lists");
    }
    blocks.assign(shape.begin() + 1, shape.end());
    hdf5::Slab slab = {hdf5::Shape(axes, 0), shape};
    slab.count[0] = 1;
    for (; slab.start[0] < shape[0]; ++slab.start[0]) {
      columns.push_back({names[columns.size()], root.read(dataset, slab)});
    }
  }
  if (columns.size() != names.size() || columns.empty()) {
    throw InputError(origin + ": VariableNames does not match the datasets");
  }
  return blocks;
}

FieldTable athdf_table(const hdf5::Group& root, const std::string& origin) {
  if (const std::string kind = root.text("Coordinates"); kind != "cartesian") {
    throw InputError(
        fmt::format("{}: its coordinates are {}, not cartesian", origin, excerpt(kind)));
  }
  if (root.integer("MaxLevel") != 0) {
    throw InputError(origin + ": the mesh is refined; only a single level can be scored");
  }
  FieldTable table = {origin};
  attribute_to_known_code(table.facts, "Athena++");
  table.facts.time = root.number("Time");
  table.facts.steps = root.integer("NumCycles");

  std::vector<TableColumn> variables;
  const hdf5::Shape blocks = read_athdf_variables(root, origin, variables);
  std::array<std::vector<double>, 3> all_centres;
  for (int axis = 0; axis < 3; ++axis) {
    const std::string name = fmt::format("x{}v", axis + 1);
    if (root.shape(name) != hdf5::Shape{blocks[0], blocks[3 - axis]}) {
      throw InputError(fmt::format("{}: {} does not match the mesh blocks", origin, name));
    }
    all_centres[axis] = root.read(name);
  }
  for (Index block = 0; block < blocks[0]; ++block) {
    std::array<std::vector<double>, 3> centres;
    for (int axis = 0; axis < 3; ++axis) {
      const auto first = all_centres[axis].begin() + block * blocks[3 - axis];
      centres[axis].assign(first, first + blocks[3 - axis]);
    }
    table.append_positions(centres);
    if (blocks[0] > 1) table.blocks.resize(table.rows(), block);
  }
  std::ranges::move(variables, std::back_inserter(table.columns));
  return table;
}

}  // namespace

FieldTable read_hdf5_table(const std::filesystem::path& file) {
  const hdf5::Group root = hdf5::Group::open(file);
  if (is_snapshot(root)) return snapshot_table(root, file);
  if (root.has_attribute("VariableNames")) return athdf_table(root, file);
  throw InputError(file.string() +
                   ": HDF5, but neither Athena++'s .athdf nor a snapshot of ours; write a table of "
                   "positions and variables, or legacy VTK");
}

}  // namespace mhdbench
