#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "reports/page/parts.hpp"
#include "reports/tables/escape.hpp"
#include "reports/tables/result_tables.hpp"
#include "reports/tables/text_table.hpp"

namespace mhdbench {
namespace {

/// Where each shade of the style sheet ends, as a ratio to the least error of the case.
constexpr std::array<double, 6> shade_limits = {1.25, 2, 4, 10, 100, 1000};

/// "1.2e-3": the exponent's leading zero would widen every column.
std::string short_error(double error) {
  std::string text = scientific_cell(error, 1).text;
  if (text.size() == 7 && text[5] == '0') text.erase(5, 1);
  return text;
}

/// What one row's cells are measured against.
struct RowScale {
  double least_error = HUGE_VAL;
  CellCounts finest;
};

RowScale row_scale(const CaseOverview& view, std::string_view norm) {
  RowScale scale;
  for (const SchemeOnCase& entry : view.schemes) {
    const RunRecord* run = entry.lead_run();
    const double error = error_of(run, view.info.variable, norm);
    if (!std::isfinite(error)) continue;
    if (!view.ends_early(*run)) scale.least_error = std::min(scale.least_error, error);
    scale.finest = std::max(scale.finest, run->cells);
  }
  return scale;
}

std::string matrix_cell(const CaseOverview& view, const SchemeOnCase& entry, const RowScale& scale,
                        std::string_view norm, std::size_t case_number, int style) {
  const RunRecord* run = entry.lead_run();
  const double error = error_of(run, view.info.variable, norm);
  const Order order = entry.order_at(run, view.info.variable, norm);
  const Tone tone = verdict_cell(entry.verdict).tone;
  std::string classes(tone_name(tone));
  std::string text = tone == Tone::bad ? "✗" : tone == Tone::warning ? "!\u2009" : "";
  std::string hint = fmt::format("{}: {}", entry.scheme, verdict_name(entry.verdict));
  if (std::isfinite(error)) {
    const double ratio = order.at_floor || error == 0 ? 1 : error / scale.least_error;
    const auto* limit = std::lower_bound(shade_limits.begin(), shade_limits.end(), ratio);
    const bool early = view.ends_early(*run);
    if (view.ranks_schemes() && !early)
      classes += fmt::format(" shade{}", limit - shade_limits.begin());
    const bool unlike_the_rest = run->cells < scale.finest || early;
    text += short_error(error) + (unlike_the_rest ? "*" : "");
    hint += fmt::format(", {} cells, order {}", cells_text(run->cells), order_cell(order).text);
  } else if (text.empty()) {
    text = tone == Tone::good ? "✓" : "–";
  }
  return fmt::format(R"(<td data-s="{}" class="{}"><a href="#case-{}" title="{}">{}</a></td>)",
                     style, classes, case_number, escape_html(hint), text);
}

std::string matrix_row(const Overview& overview, std::size_t number, std::string_view norm) {
  const CaseOverview& view = overview.cases[number];
  const RowScale scale = row_scale(view, norm);
  std::string html =
      fmt::format("<tr><th>{} <small>{}{}</small></th>", case_link(overview, view.info.name),
                  scale.finest.empty() ? "" : escape_html(view.info.variable),
                  view.ranks_schemes() || scale.finest.empty() ? "" : " †");
  for (int style = 0; style < std::ssize(overview.schemes); ++style) {
    const auto entry =
        std::find_if(view.schemes.begin(), view.schemes.end(),
                     [&](const auto& other) { return other.scheme == overview.schemes[style]; });
    html += entry == view.schemes.end() ? fmt::format("<td data-s=\"{}\"></td>", style)
                                        : matrix_cell(view, *entry, scale, norm, number, style);
  }
  return html + "</tr>\n";
}

std::string matrix_key() {
  std::string html = "<p class=\"note\">Error over the least of its case: ";
  for (std::size_t i = 0; i < shade_limits.size(); ++i) {
    html += fmt::format("<span class=\"swatch shade{}\">≤ {}</span>", i, shade_limits.at(i));
  }
  return html + fmt::format("<span class=\"swatch shade{}\">more</span>", shade_limits.size()) +
         " &ensp;✗ fails &ensp;! known failure &ensp;✓ passes, with no reference "
         "&ensp;* on a coarser grid or, unshaded, for a shorter time &ensp;† measured from each "
         "scheme's own finest run, so not ranked</p>\n";
}

}  // namespace

std::string error_matrix(const Overview& overview) {
  if (overview.results.runs.empty()) return {};
  std::string head = "<thead><tr><th></th>";
  for (std::size_t style = 0; style < overview.schemes.size(); ++style) {
    // A long name may break between its options.
    std::string name;
    for (const char c : escape_html(overview.schemes[style])) {
      name += c;
      if (c == ':' || c == '=' || c == ',') name += "<wbr>";
    }
    head += fmt::format("<th data-s=\"{}\">{}{}</th>", style, name,
                        line_sample(static_cast<int>(style)));
  }
  std::string html;
  for (const std::string_view norm : norm_names) {
    html += fmt::format(
        "<div class=\"table\"{}><table class=\"matrix\"><caption>{} error on the "
        "finest grid. Each cell leads to its details.</caption>{}</tr></thead><tbody>\n",
        norm_attributes(norm), norm_label(norm), head);
    for (std::size_t i = 0; i < overview.cases.size(); ++i) html += matrix_row(overview, i, norm);
    html += "</tbody></table></div>\n";
  }
  return html + matrix_key();
}

}  // namespace mhdbench
