#pragma once

#include <functional>

#include "solvers/mesh/rows.hpp"
#include "solvers/mesh/span.hpp"
#include "solvers/physics/read_ahead.hpp"
#include "solvers/reconstruct/stencil.hpp"
#include "solvers/state/gas.hpp"
#include "solvers/state/options.hpp"
#include "solvers/state/part.hpp"

namespace mhdbench {

/// A row of cells whose face values along `axis` are wanted. Components keep the grid's own names.
struct CellRow {
  /// The rows from below to above along `axis`; only those within the radius are set.
  std::array<ConstRows, 2 * most_radius + 1> stencil;
  Rows lower, upper;  ///< Receive primitive variables.
  Span span;          ///< Whole vectors, whose outer lanes may hold garbage.
  Span needed;        ///< The cells among them that count.
  int axis = 0;
  Index j = 0, k = 0;
  ReadAhead* ahead = nullptr;  ///< For a reconstruction that `expects` rows of its own.

  /// The row `offset` cells up the axis.
  [[nodiscard]] const ConstRows& cells(int offset) const { return stencil[most_radius + offset]; }
};

/// What a flux is given as the normal field: the state's, each side's own, or the two sides' mean.
enum class NormalField { stored, own, mean };

/// A way from cell values to left and right states, set up for one run. The default is piecewise
/// constant, and needs no functions.
struct Reconstruction {
  int radius = 0;
  /// The face values of the gas. One of primitive variables leaves out the normal field.
  std::function<void(const CellRow&)> face_values = {};
  /// Those of any one variable by itself, such as a dye.
  std::function<void(const CellRow&, int variable)> of_variable = {};
  bool may_overshoot = false;  ///< A face value may be unphysical though its cells are not.
  bool conserved = false;      ///< It reads conserved variables.
  NormalField normal_field = NormalField::stored;
  /// If it reads fields of its own: lists their rows from the cell `first` on.
  std::function<void(ReadAhead&, const Index3& first)> expects = {};
};

struct ReconstructionSetup {
  const Options& options;
  Gas gas;
  int dimensions = 1;
};

/// A row of the table of reconstructions.
struct ReconstructionInfo {
  std::string name;
  std::string description;  ///< One line, with the source.
  std::vector<OptionSpec> options = {};
  int order = 1;          ///< Of its face values where no limiter acts.
  int limited_order = 1;  ///< What its limiter leaves of that on a wave with crests.
  double courant = 0.8;   ///< Its Courant number in 1D, with an integrator as stable as Euler's.
  Sampling sampling = Sampling::average;
  Invariants lacks = {};
  std::function<Reconstruction(const ReconstructionSetup&)> make = {};
  /// Its formula takes values at the cells' centres, not averages, to the value at the face.
  bool interpolates = false;
};

[[nodiscard]] const std::vector<ReconstructionInfo>& reconstructions();

/// The face values of the middle one of 2 radius + 1 cells, as they are and not as differences.
[[nodiscard]] FaceValues<double> reconstruct_cell(const Reconstruction& reconstruction,
                                                  const std::vector<double>& cells);

enum class Variables { primitive, characteristic };

[[nodiscard]] OptionSpec variables_option();
[[nodiscard]] Variables chosen_variables(const Options& options);

[[nodiscard]] OptionSpec flattening_option();
/// If that option is on: the same face values, drawn toward their cell's value in a strong shock.
/// For primitive variables.
[[nodiscard]] Reconstruction with_chosen_flattening(const Options& options, Reconstruction plain);

}  // namespace mhdbench
