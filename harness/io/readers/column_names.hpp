#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "harness/io/readers/field_table.hpp"

namespace mhdbench {

/// The quantities that a column can hold, by the names that `--columns` takes: x, y, z, t, the
/// primitive variables, mx, my, mz, the `energy_forms`, and the field on a cell's two faces, as in
/// bx_lower and bx_upper.
[[nodiscard]] const std::vector<std::string>& quantity_names();

/// The quantity that codes usually mean by a name, whatever its letter case, punctuation or unit.
[[nodiscard]] std::optional<std::string> usual_quantity(std::string_view name);

struct ColumnRoles {
  std::map<std::string, std::size_t> columns;  ///< By quantity.
  /// For each column that was known by its name, all that the name can mean.
  std::map<std::size_t, std::vector<std::string>> readings = {};
  /// Columns of numbers that nothing accounts for, and that may hold a variable.
  std::vector<std::size_t> strays = {};
};

/// What each column holds. `given` is `--columns`: one entry per column ("-" to skip it), or
/// corrections such as "rho=DENS_1", "p=5" (counted from 1) and "skip=T". Throws InputError where
/// names are missing, or ambiguous in a quantity that is needed. The example in that
/// message starts with `positions` coordinates.
[[nodiscard]] ColumnRoles assign_columns(const FieldTable& table,
                                         const std::vector<std::string>& given, int positions = 1);

/// The `columns` of that.
[[nodiscard]] std::map<std::string, std::size_t> identify_columns(
    const FieldTable& table, const std::vector<std::string>& given);

}  // namespace mhdbench
