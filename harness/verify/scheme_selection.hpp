#pragma once

#include <map>
#include <string>
#include <vector>

#include "cases/case.hpp"
#include "solvers/engine/scheme.hpp"

namespace mhdbench {

using OptionValues = std::map<std::string, std::string>;

/// A scheme, and the options that were asked for by name: these override a case's.
struct ChosenScheme {
  Scheme scheme;
  OptionValues given;
};

/// The schemes that match a glob, which may end in options: "ppm-*:variables=characteristic".
/// Those that lack one of the options do not match. Throws InputError for a bad value.
[[nodiscard]] std::vector<ChosenScheme> matching_schemes(const std::string& pattern,
                                                         const std::vector<Scheme>& schemes);

/// The same for what a user typed, where commas may also part patterns. Each scheme comes once.
/// Throws InputError, with the nearest name, for a pattern that matches nothing.
[[nodiscard]] std::vector<ChosenScheme> select_schemes(const std::vector<std::string>& patterns,
                                                       const std::vector<Scheme>& schemes);

/// Every method once: with HLLD if it takes that, else with its first flux.
[[nodiscard]] std::vector<ChosenScheme> one_scheme_per_method(const std::vector<Scheme>& schemes);

/// Whether a scheme's flux is iterative although its method could take another.
[[nodiscard]] bool is_slow(const Scheme& scheme);

/// Throws InputError, after `place`, unless one of the schemes has each of these options.
void require_options(const OptionValues& options, const std::vector<ChosenScheme>& schemes,
                     const std::string& place);

/// Sets those of the options that the scheme has and that were not given before.
void add_options(ChosenScheme& chosen, const OptionValues& options);

}  // namespace mhdbench
