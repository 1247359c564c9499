#include "solvers/reconstruct/cell_function.hpp"

#include "solvers/physics/eigensystem.hpp"

namespace mhdbench {
namespace {

template <class Value>
using Line = std::array<Value, 2 * most_radius + 1>;

struct ByCell {
  int radius;
  CellFunction function;
  Gas gas;

  void one_variable(const CellRow& row, int variable) const {
    Line<double> cells = {};
    for (Index i = row.needed.begin; i < row.needed.end; ++i) {
      for (int n = 0; n <= 2 * radius; ++n) cells[n] = row.cells(n - radius)[variable][i];
      const FaceValues<double> values = function(cells.data());
      row.lower[variable][i] = values.lower;
      row.upper[variable][i] = values.upper;
    }
  }

  void primitives(const CellRow& row) const {
    for (int variable = 0; variable < variable_count; ++variable) {
      if (variable != field_slot + row.axis) one_variable(row, variable);
    }
  }

  void waves(const CellRow& row) const {
    for (Index i = row.needed.begin; i < row.needed.end; ++i) {
      const auto cell = [&](int offset) {
        return facing(row.axis, load<double>(row.cells(offset).primitive(), i));
      };
      const State centre = cell(0);
      const Eigensystem<double> system(centre, gas);
      Waves<Line<double>> lines = {};
      for (int n = 0; n <= 2 * radius; ++n) {
        const auto with_cell = [n](Line<double> line, double amplitude) {
          line[n] = amplitude;
          return line;
        };
        lines = map_waves(with_cell, lines, system.project(cell(n - radius) - centre));
      }
      const auto values =
          map_waves([&](const Line<double>& line) { return function(line.data()); }, lines);
      const auto put = [&](const Rows& rows, double FaceValues<double>::* face) {
        const auto amplitudes = map_waves([&](const auto& wave) { return wave.*face; }, values);
        store(facing(row.axis, rows.primitive()), i, centre + system.combine(amplitudes));
      };
      put(row.lower, &FaceValues<double>::lower);
      put(row.upper, &FaceValues<double>::upper);
    }
  }
};

}  // namespace

ReconstructionInfo reconstruction_by_cell(const std::string& name, int radius, int order,
                                          const CellFunction& function) {
  const auto make = [=](const ReconstructionSetup& setup) {
    const ByCell by_cell = {radius, function, setup.gas};
    const bool by_waves = chosen_variables(setup.options) == Variables::characteristic;
    return with_chosen_flattening(
        setup.options,
        {.radius = radius,
         .face_values = std::bind_front(by_waves ? &ByCell::waves : &ByCell::primitives, by_cell),
         .of_variable = std::bind_front(&ByCell::one_variable, by_cell),
         .may_overshoot = true});
  };
  // Any limiter that diminishes total variation does so up to a Courant number of 1/2.
  return {.name = name,
          .options = {variables_option(), flattening_option()},
          .order = order,
          .limited_order = order,
          .courant = 0.4,
          .make = make};
}

}  // namespace mhdbench
