#include "harness/verify/scheme_selection.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

std::vector<std::string> comma_pieces(const std::string& text) {
  std::vector<std::string> pieces;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(',', start), text.size());
    pieces.push_back(text.substr(start, end - start));
    start = end + 1;
  }
  return pieces;
}

/// "a:x=1,y=2,b" holds the patterns "a:x=1,y=2" and "b".
std::vector<std::string> separate_patterns(const std::string& text) {
  std::vector<std::string> patterns;
  for (const std::string& piece : comma_pieces(text)) {
    const bool is_option = piece.find('=') < piece.find(':');
    if (is_option && !patterns.empty()) {
      patterns.back() += "," + piece;
    } else {
      patterns.push_back(piece);
    }
  }
  return patterns;
}

[[noreturn]] void refuse_pattern(const std::string& pattern, const std::vector<Scheme>& schemes) {
  const std::size_t colon = pattern.find(':');
  const std::string glob = pattern.substr(0, colon);
  const std::vector<ChosenScheme> named = matching_schemes(glob, schemes);
  if (!named.empty()) {
    require_options(parse_option_values(pattern.substr(colon + 1)), named, glob);
    throw InputError(fmt::format("no scheme has all the options of '{}'", pattern));
  }
  std::vector<std::string> names;
  for (const Scheme& scheme : schemes) {
    names.push_back(scheme.base_name());
    if (glob.find('*') == std::string::npos && glob.find('-') != std::string::npos) continue;
    names.push_back(scheme.method.name + "-*");
    names.push_back("*-" + scheme.flux.name);
  }
  throw InputError(
      fmt::format("no scheme matches '{}'; did you mean '{}'? ('mhdbench list schemes' shows all)",
                  pattern, nearest_name(glob, names)));
}

}  // namespace

std::vector<ChosenScheme> matching_schemes(const std::string& pattern,
                                           const std::vector<Scheme>& schemes) {
  const std::size_t colon = pattern.find(':');
  const OptionValues options =
      colon == std::string::npos ? OptionValues{} : parse_option_values(pattern.substr(colon + 1));
  std::vector<ChosenScheme> found;
  for (const Scheme& scheme : schemes) {
    const auto is_known = [&](const auto& option) { return scheme.has_option(option.first); };
    if (scheme_matches(pattern.substr(0, colon), scheme.base_name()) &&
        std::ranges::all_of(options, is_known)) {
      add_options(found.emplace_back(ChosenScheme{scheme}), options);
    }
  }
  return found;
}

std::vector<ChosenScheme> select_schemes(const std::vector<std::string>& patterns,
                                         const std::vector<Scheme>& schemes) {
  std::vector<ChosenScheme> selected;
  std::set<std::string> names;
  for (const std::string& text : patterns) {
    for (const std::string& pattern : separate_patterns(text)) {
      std::vector<ChosenScheme> found = matching_schemes(pattern, schemes);
      if (found.empty()) refuse_pattern(pattern, schemes);
      for (ChosenScheme& chosen : found) {
        if (names.insert(chosen.scheme.name()).second) selected.push_back(std::move(chosen));
      }
    }
  }
  return selected;
}

std::vector<ChosenScheme> one_scheme_per_method(const std::vector<Scheme>& schemes) {
  std::vector<ChosenScheme> chosen;
  for (const Scheme& scheme : schemes) {
    const auto known = std::ranges::find_if(chosen, [&](const ChosenScheme& other) {
      return other.scheme.method.name == scheme.method.name;
    });
    if (known == chosen.end()) {
      chosen.push_back({scheme});
    } else if (scheme.flux.name == "hlld") {
      known->scheme = scheme;
    }
  }
  return chosen;
}

bool is_slow(const Scheme& scheme) {
  return scheme.flux.iterative && scheme.method.only_fluxes.size() != 1;
}

void require_options(const OptionValues& options, const std::vector<ChosenScheme>& schemes,
                     const std::string& place) {
  std::set<std::string> valid;
  for (const ChosenScheme& chosen : schemes) {
    for (const OptionSpec& spec : chosen.scheme.option_specs()) valid.insert(spec.name);
  }
  for (const auto& [name, value] : options) {
    if (valid.contains(name)) continue;
    throw InputError(fmt::format(
        "{}: {}", place, unknown_name("scheme option", name, {valid.begin(), valid.end()})));
  }
}

void add_options(ChosenScheme& chosen, const OptionValues& options) {
  for (const auto& [name, value] : options) {
    if (chosen.scheme.has_option(name) && chosen.given.emplace(name, value).second) {
      chosen.scheme.set_option(name, value);
    }
  }
}

}  // namespace mhdbench
