#pragma once

#include <optional>
#include <string>
#include <vector>

#include "harness/io/field_data.hpp"
#include "harness/outside/score/placement.hpp"
#include "harness/verify/prepared_case.hpp"

namespace mhdbench {

/// What the user says of a file. It overrides what the file says, which overrides the case.
struct FileFlags {
  std::vector<std::string> columns;
  std::optional<double> time;
  std::optional<Units> units;
  std::optional<Sampling> sampling;
  bool nodes = false;  ///< As in Alignment; it goes with centre values.
  std::optional<int> axis;
  std::vector<double> origin;
  bool gamma_given = false;           ///< The case has the user's gamma in place of its own.
  bool one_cell_axes = false;         ///< As in Alignment; our own files need no word for it.
  PointList list = PointList::never;  ///< As in Alignment; it goes with centre values.
  double scale = 1;  ///< The file's positions, and the times that it states, are divided by this.
  bool branch_given = false;  ///< The user has chosen among the solutions of a tube.
  bool in_order = false;  ///< The file has no positions, and its rows are the cells of a 1D case.
};

/// Another code's output as fields of a case.
struct FittedFile {
  CellTable cells;
  /// The row of each cell, or of each point of a list, at the time in question.
  std::vector<std::size_t> rows = {};
  std::optional<double> stated_time = {};  ///< By its title or a column.
  Interpretation interpretation = {};
  Alignment alignment = {};
  /// What the file lacks is filled in from the case, and is not to be scored.
  FieldData fields = {};
  std::vector<std::string> absent = {};  ///< Those variables, by their `primitive_names`.
  std::string fault = {};                ///< Where a value is not finite, if one is.
  /// The relative rounding of its numbers, if they have fewer digits than a double.
  std::optional<double> precision = {};
  std::vector<std::string> notes = {};    ///< All that was assumed or left out.
  std::vector<std::string> misfits = {};  ///< Why its columns cannot be trusted as they are read.
  /// Its rows lie on no grid, and `fields` carry their errors: see point_list.hpp.
  bool is_point_list = false;
  std::optional<LongerDomain> longer = {};
  std::vector<std::size_t> all_rows = {};  ///< If it is longer: `rows`, and those outside too.
};

/// Throws InputError where the file cannot be the case's, naming the flag that may help.
[[nodiscard]] FittedFile fit_file(FieldTable table, const PreparedCase& prepared,
                                  const FileFlags& flags);

/// Why the file's digits are too few to show the case's waves; nothing if they suffice.
[[nodiscard]] std::optional<std::string> too_few_digits(const FittedFile& file,
                                                        const PreparedCase& prepared);

/// The case for an ideal gas with another gamma. Throws InputError for isothermal gas.
[[nodiscard]] Case with_gamma(Case setup, double gamma);

/// The tube with that solution as its reference. Throws InputError for any other case.
[[nodiscard]] Case with_branch(Case setup, TubeBranch branch);

}  // namespace mhdbench
