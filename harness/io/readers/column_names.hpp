#pragma once

#include "harness/io/readers/field_table.hpp"

namespace mhdbench {

// What other codes call their variables.

/// One of the things that a column of energy can hold.
struct EnergyForm {
  std::string_view quantity;  ///< As `--columns` takes it.
  std::string_view description;
  bool per_mass, kinetic, magnetic;
};

/// Thermal ones come first, as nothing has to be subtracted from them.
inline constexpr std::array<EnergyForm, 5> energy_forms = {{
    {"eint", "the thermal energy per volume", false, false, false},
    {"eps", "the thermal energy per mass", true, false, false},
    {"energy", "the total energy per volume", false, true, true},
    {"energy_per_mass", "the total energy per mass", true, true, true},
    {"gas_energy_per_mass", "the thermal and kinetic energy per mass", true, true, false},
}};

/// Null if the quantity is no energy.
[[nodiscard]] const EnergyForm* energy_form(std::string_view quantity);

/// Stands for a column that holds no physics, such as an index.
inline constexpr std::string_view no_quantity = "-";

struct NameMeaning {
  /// The likeliest first. Only the name of an energy has several.
  std::vector<std::string> quantities;
  /// Above 0 if codes also use the name for other things: a name with less doubt wins.
  int doubt = 0;
};

inline constexpr int most_name_doubt = 2;

/// Letters, digits and powers, without a unit in brackets or a column number in front.
[[nodiscard]] std::string name_key(std::string_view name);

/// Letter case counts only where codes tell names apart by it, as in rho_E and rho_e.
[[nodiscard]] std::optional<NameMeaning> meaning_of_key(const std::string& key);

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
