#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// What other codes call their variables.
namespace mhdbench {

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

}  // namespace mhdbench
