#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace mhdbench {

/// A setting of a method or a flux: one of `choices`, or a number in [least, most] if that is a
/// range.
struct OptionSpec {
  std::string name;
  std::string default_value;
  std::string help;
  std::vector<std::string> choices = {};
  double least = 0;
  double most = 0;
  bool whole = false;  ///< The number is an integer.
};

/// Values by name, as text. Those given to a method or flux are checked and complete.
struct Options {
  std::map<std::string, std::string> values;

  [[nodiscard]] const std::string& word(const std::string& name) const { return values.at(name); }
  [[nodiscard]] double number(const std::string& name) const;
  [[nodiscard]] bool on(const std::string& name) const { return word(name) == "on"; }

  /// Throws InputError for an unknown option or a bad value.
  void set(const std::vector<OptionSpec>& specs, const std::string& name, const std::string& value);
  /// ":cfl=0.5,variables=characteristic": those that differ from their defaults, sorted.
  [[nodiscard]] std::string suffix(const std::vector<OptionSpec>& specs) const;

  [[nodiscard]] static Options defaults(const std::vector<OptionSpec>& specs) {
    Options options;
    for (const OptionSpec& spec : specs) options.values[spec.name] = spec.default_value;
    return options;
  }

  bool operator==(const Options&) const = default;
};

/// The number that all of the text spells, in any locale.
[[nodiscard]] std::optional<double> number_in(std::string_view text);

/// The values in "a=1,b=2". A further list after a colon overrides them. Throws InputError.
[[nodiscard]] std::map<std::string, std::string> parse_option_values(std::string_view text);

/// The option that chooses a row of a table of parts by its name.
template <class Row>
[[nodiscard]] OptionSpec option_of_table(const std::string& name, const std::string& default_value,
                                         const std::string& help, const std::vector<Row>& table) {
  OptionSpec option = {name, default_value, help};
  for (const Row& row : table) option.choices.push_back(row.name);
  return option;
}

}  // namespace mhdbench
