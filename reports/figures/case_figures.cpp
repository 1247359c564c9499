#include "reports/figures/case_figures.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "reports/figures/curve_style.hpp"

namespace mhdbench {

SchemeList every_scheme(const CaseOverview& view) {
  SchemeList schemes;
  for (const SchemeOnCase& entry : view.schemes) schemes.push_back(&entry);
  return schemes;
}

SchemeList featured_schemes(const Overview& overview, const CaseOverview& view) {
  SchemeList ranked = every_scheme(view);
  std::erase_if(ranked, [&](const SchemeOnCase* entry) {
    const RunRecord* run = entry->lead_run();
    return run != nullptr && run->ok() && view.ends_early(*run);
  });
  if (ranked.size() <= curve_colours.size()) return ranked;
  const auto error = [&](const SchemeOnCase* entry) {
    return std::fmin(error_of(entry->lead_run(), view.info.variable, "l1"), HUGE_VAL);
  };
  std::stable_sort(ranked.begin(), ranked.end(),
                   [&](const auto* a, const auto* b) { return error(a) < error(b); });

  std::set<const SchemeOnCase*> chosen;
  std::set<std::string_view> colours;
  std::set<std::string> methods;
  const auto colour = [&](const SchemeOnCase* entry) {
    return curve_style(overview.style_of(entry->scheme)).colour;
  };
  const auto method = [](const SchemeOnCase* entry) {
    return entry->scheme.substr(0, entry->scheme.find('-'));
  };
  const auto choose = [&](std::size_t up_to, const auto& wanted) {
    for (const SchemeOnCase* entry : ranked) {
      if (chosen.size() >= up_to || !wanted(entry)) continue;
      chosen.insert(entry);
      colours.insert(colour(entry));
      methods.insert(method(entry));
    }
  };
  const auto new_colour = [&](const auto* entry) { return !colours.contains(colour(entry)); };
  choose(most_featured / 2, [](const auto* entry) { return spoils(entry->verdict); });
  choose(most_featured, [&](const auto* entry) { return entry == ranked.front(); });
  std::reverse(ranked.begin(), ranked.end());
  choose(chosen.size() + 1,
         [&](const auto* entry) { return std::isfinite(error(entry)) && new_colour(entry); });
  std::reverse(ranked.begin(), ranked.end());
  choose(most_featured,
         [&](const auto* entry) { return new_colour(entry) && !methods.contains(method(entry)); });
  choose(most_featured, new_colour);
  return {chosen.begin(), chosen.end()};
}

std::string axis_name(std::size_t axis) { return axis == 1 ? "y" : axis == 2 ? "z" : "x"; }

void arrange_panels(Figure& figure, int most_columns, int panel_width, int panel_height) {
  const int panels = std::max(static_cast<int>(figure.panels.size()), 1);
  const int rows = (panels + most_columns - 1) / most_columns;
  figure.columns = (panels + rows - 1) / rows;
  figure.width = figure.columns * panel_width;
  figure.height = rows * panel_height;
}

}  // namespace mhdbench
