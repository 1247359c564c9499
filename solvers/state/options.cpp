#include "solvers/state/options.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

/// Removes the text up to the first `separator`, and returns it without the spaces around it.
std::string_view take_until(char separator, std::string_view& text) {
  std::string_view piece = text.substr(0, text.find(separator));
  text.remove_prefix(std::min(piece.size() + 1, text.size()));
  piece.remove_prefix(std::min(piece.find_first_not_of(' '), piece.size()));
  return piece.substr(0, piece.find_last_not_of(' ') + 1);
}

std::map<std::string, std::string> parse_group(std::string_view text) {
  std::map<std::string, std::string> values;
  while (!text.empty()) {
    const std::string_view item = take_until(',', text);
    const std::size_t equals = item.find('=');
    if (equals == std::string_view::npos || equals == 0) {
      throw InputError(fmt::format("the scheme option '{}' is not of the form NAME=VALUE", item));
    }
    const std::string_view value = item.substr(equals + 1);
    const auto [entry, is_new] = values.emplace(item.substr(0, equals), value);
    if (!is_new && entry->second != value) {
      throw InputError(fmt::format("the scheme option '{}' is given twice", entry->first));
    }
  }
  return values;
}

/// The value in its one spelling, so that equal schemes have equal names.
std::string checked_value(const OptionSpec& spec, const std::string& value) {
  const auto& choices = spec.choices;
  if (std::find(choices.begin(), choices.end(), value) != choices.end()) return value;
  if (spec.most <= spec.least) {
    throw InputError(
        fmt::format("option {}: {}", spec.name, unknown_name("value", value, choices)));
  }
  const std::optional<double> number = number_in(value);
  if (!number || !(*number >= spec.least && *number <= spec.most) ||
      (spec.whole && *number != std::floor(*number))) {
    throw InputError(fmt::format("option {}: '{}' is not {} from {} to {}{}{}", spec.name, value,
                                 spec.whole ? "a whole number" : "a number", spec.least, spec.most,
                                 choices.empty() ? "" : ", or ", fmt::join(choices, ", ")));
  }
  return number == number_in(spec.default_value) ? spec.default_value : fmt::format("{}", *number);
}

}  // namespace

std::optional<double> number_in(std::string_view text) {
  double number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return number;
}

double Options::number(const std::string& name) const {
  if (const std::optional<double> value = number_in(word(name))) return *value;
  throw std::invalid_argument(fmt::format("option {}: '{}' is not a number", name, word(name)));
}

void Options::set(const std::vector<OptionSpec>& specs, const std::string& name,
                  const std::string& value) {
  values[name] = checked_value(entry_named("option", name, specs), value);
}

std::string Options::suffix(const std::vector<OptionSpec>& specs) const {
  const Options usual = defaults(specs);
  std::string text;
  for (const auto& [name, value] : values) {
    if (value == usual.word(name)) continue;
    text += fmt::format("{}{}={}", text.empty() ? ':' : ',', name, value);
  }
  return text;
}

std::map<std::string, std::string> parse_option_values(std::string_view text) {
  std::map<std::string, std::string> values;
  while (!text.empty()) {
    for (auto& [name, value] : parse_group(take_until(':', text))) values[name] = std::move(value);
  }
  return values;
}

}  // namespace mhdbench
