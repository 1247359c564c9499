#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "reports/records/figure.hpp"
#include "reports/records/overview.hpp"

namespace mhdbench {

using SchemeList = std::vector<const SchemeOnCase*>;

/// More lines than this make a tangle.
inline constexpr std::size_t most_featured = 6;

[[nodiscard]] SchemeList every_scheme(const CaseOverview& view);

/// The schemes that a case's figures show unless asked for others: a few that fail, the most and
/// the least accurate, then other methods in colours not yet taken.
[[nodiscard]] SchemeList featured_schemes(const Overview& overview, const CaseOverview& view);

/// The figures of one case for some of its schemes. One with nothing to show has no panels.
struct CaseFigures {
  const Overview& overview;
  const CaseOverview& view;
  SchemeList schemes;

  /// The leading variable over the reference, and the error beneath.
  [[nodiscard]] Figure profile() const;
  /// A small panel for each variable that is not uniform.
  [[nodiscard]] Figure variables() const;
  /// A panel for each scheme and variable, on a colour scale that all the case's schemes share.
  [[nodiscard]] Figure maps() const;

  /// Error against resolution, with guides of whole-numbered order.
  [[nodiscard]] Figure convergence(std::string_view norm) const;
  /// Error against CPU time.
  [[nodiscard]] Figure cost(std::string_view norm) const;
  /// Our figures and the published ones against resolution, a panel for each quantity.
  [[nodiscard]] Figure published() const;
};

/// "x", "y" or "z".
[[nodiscard]] std::string axis_name(std::size_t axis);

/// Sets the figure's columns and size, for panels of about the given size.
void arrange_panels(Figure& figure, int most_columns, int panel_width, int panel_height);

}  // namespace mhdbench
