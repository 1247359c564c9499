#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "harness/verify/flux_table.hpp"
#include "harness/verify/prepared_case.hpp"
#include "harness/verify/scheme_selection.hpp"

namespace mhdbench {

/// What a user asks for. What is left empty follows the suite or the case.
struct Selection {
  std::vector<std::string> cases;    ///< Catalogue names or paths.
  std::vector<std::string> schemes;  ///< Patterns, as `select_schemes` takes them.
  std::string suite;                 ///< With no case either, the quick suite.
  std::vector<Resolution> cells;
  OptionValues options;  ///< For every scheme that has them.
  std::optional<Sampling> sampling;
  std::optional<double> time;
  bool large = false;  ///< Adds the suite's `large_resolutions`.

  /// The suite whose rules hold; empty outside any.
  [[nodiscard]] std::string suite_in_force() const {
    return cases.empty() && suite.empty() ? "quick" : suite;
  }
};

/// One scheme on one case at each of its resolutions: what gets an order and verdicts.
struct Series {
  std::shared_ptr<const PreparedCase> prepared;
  Scheme scheme;
  std::string scheme_argument;  ///< What to give `--scheme` to get this one again.
  std::vector<Grid> grids;      ///< Coarsest first.
  Sampling sampling = Sampling::average;
  double time = 0;
  std::optional<double> least_order;  ///< The case's own limit, in place of theory's.
  std::vector<KnownFailure> known_failures;
  /// It runs as the case describes, so a known failure must show.
  bool as_described = true;
  std::optional<double> precision = {};  ///< The code's relative rounding, if not a double's.
  std::string suite = {};                ///< Empty outside any.
  /// Why its grids, time or amplitude are not those of the case.
  std::vector<std::string> reasons = {};
  /// The case's measurements are taken from it, and its figures drawn.
  bool has_findings = false;
  /// The names by which the case's published values and claims mean this series.
  std::vector<std::string> cited_as = {};
  /// The case's finest grid, if the user chose others. Claims that name no grid mean this one.
  std::optional<Grid> cited_grid = {};

  [[nodiscard]] MethodTraits traits() const {
    return scheme.traits(prepared->setup.domain.dimensions);
  }
};

struct Plan {
  std::string title;
  std::vector<Series> series;      ///< Case by case.
  std::vector<std::string> notes;  ///< What was left out, and why.
};

/// Throws InputError for a selection that is malformed or matches no run.
[[nodiscard]] Plan make_plan(const Selection& selection,
                             const std::vector<Scheme>& schemes = all_schemes(all_fluxes()));

/// One series, with the selection's overrides; its cases and schemes are not read.
[[nodiscard]] Series make_series(std::shared_ptr<const PreparedCase> prepared, ChosenScheme chosen,
                                 const Selection& selection);

/// What the rules of cases and suites may know of a scheme.
[[nodiscard]] SchemeProfile profile_of(const Scheme& scheme, const Case& setup);

/// Half as many cells along each axis that can spare them; nothing if none can, or if the case
/// does not allow that grid.
[[nodiscard]] std::optional<Grid> halved(const Case& setup, const Grid& grid);

/// Whether the papers suite runs this grid only when asked for large ones.
[[nodiscard]] bool is_large(const Case& setup, const Grid& grid);

}  // namespace mhdbench
