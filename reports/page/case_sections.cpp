#include <fmt/format.h>

#include <algorithm>

#include "reports/figures/case_figures.hpp"
#include "reports/page/parts.hpp"
#include "reports/tables/escape.hpp"
#include "reports/tables/result_tables.hpp"

namespace mhdbench {
namespace {

std::string case_facts(const CaseOverview& view) {
  const CaseRecord& info = view.info;
  std::vector<std::string> facts = {fmt::format("{}D", info.dimensions)};
  if (!info.eos.empty()) facts.push_back(info.eos);
  if (info.time > 0) facts.push_back(fmt::format("t = {:.6g}", info.time));
  facts.push_back(units_label(info.units));
  if (info.reference == Reference::exact) facts.emplace_back("errors against the exact solution");

  if (!info.source.empty()) facts.push_back(info.source);
  std::string html =
      "<p class=\"note\">" + escape_html(fmt::format("{}", fmt::join(facts, " · "))) + "</p>\n";
  const auto has_errors = [](const SchemeOnCase& entry) {
    return !entry.runs.empty() && !entry.lead_run()->errors.empty();
  };
  if (!view.ranks_schemes() && std::any_of(view.schemes.begin(), view.schemes.end(), has_errors)) {
    html +=
        "<p class=\"notice\">There is no exact solution, so each scheme is measured from its own "
        "finest run. The errors tell how far a scheme has settled, not which is more accurate. "
        "The orders allow for the finest run's own error, so they are less than the plotted "
        "slopes.</p>\n";
  }
  for (const std::string& note : info.notes)
    html += "<p class=\"notice\">" + escape_html(note) + "</p>\n";
  return html;
}

/// Writes the section of any case. The tables of the whole result are made once and shared out.
class SectionWriter {
 public:
  SectionWriter(const Overview& overview, const Gallery& gallery)
      : overview_(overview), gallery_(gallery) {}

  [[nodiscard]] std::string section(std::size_t number) const {
    constexpr std::size_t most_open = 3;
    const CaseOverview& view = overview_.cases[number];
    const CaseRecord& info = view.info;
    return fmt::format(
        "<details class=\"case\" id=\"case-{}\"{}><summary><h3>{}</h3>{}<span class=\"about\">{}"
        "</span></summary>\n{}{}{}{}</details>\n",
        number, overview_.cases.size() <= most_open ? " open" : "", escape_html(info.name),
        verdict_badge(view.verdict), escape_html(info.description), case_facts(view),
        command_line(info.command), figures(view), tables(view));
  }

 private:
  [[nodiscard]] std::string exhibits(const CaseOverview& view,
                                     std::initializer_list<FigureKind> kinds) const {
    std::string html;
    for (const Exhibit& exhibit : gallery_.exhibits) {
      if (exhibit.case_name == view.info.name &&
          std::count(kinds.begin(), kinds.end(), exhibit.kind) > 0) {
        html += figure_element(overview_, exhibit);
      }
    }
    return html.empty() ? html : "<div class=\"figures\">" + html + "</div>\n";
  }

  /// A button for each scheme, which draws or hides it in this case's figures.
  [[nodiscard]] std::string legend(const CaseOverview& view, bool with_reference) const {
    const SchemeList featured = featured_schemes(overview_, view);
    std::string html = "<div class=\"legend\">";
    if (with_reference) {
      html += fmt::format("<span>{}{}</span>", line_sample(reference_style),
                          view.info.reference == Reference::finest ? "finest run" : "exact");
    }
    for (const SchemeOnCase& entry : view.schemes) {
      const int style = overview_.style_of(entry.scheme);
      const bool is_featured = std::count(featured.begin(), featured.end(), &entry) > 0;
      html += fmt::format("<button data-s=\"{}\"{}>{}{}</button>", style,
                          is_featured ? " data-featured" : "", line_sample(style),
                          escape_html(entry.scheme));
    }
    return html + "</div>\n";
  }

  [[nodiscard]] std::string figures(const CaseOverview& view) const {
    const std::string profile = exhibits(view, {FigureKind::profile});
    const std::string plots =
        profile + folded("Profiles of all variables", exhibits(view, {FigureKind::variables})) +
        exhibits(view, {FigureKind::map}) +
        exhibits(view, {FigureKind::convergence, FigureKind::cost});
    std::string keyed = exhibits(view, {FigureKind::published, FigureKind::supplied});
    if (plots.empty()) return keyed;
    const bool with_reference =
        profile.find(fmt::format("<g data-s=\"{}\">", reference_style)) != std::string::npos;
    // The script unpacks the template when the case opens: thousands of markers take seconds to set
    // up.
    return "<div class=\"plots\"><template>" + legend(view, with_reference) + plots +
           "</template><noscript>These figures need JavaScript.</noscript></div>\n" + keyed;
  }

  [[nodiscard]] std::string tables(const CaseOverview& view) const {
    const auto part = [&](const TextTable& whole, bool titled) {
      TextTable table = rows_of_case(whole, view.info.name);
      if (!titled) table.title.clear();
      return filtered_table(overview_, std::move(table));
    };
    std::string html;
    std::string by_grid;
    for (const std::string_view norm : norm_names) {
      const std::string start = "<div" + norm_attributes(norm) + '>';
      html += start + filtered_table(overview_, schemes_table(view, norm)) + "</div>\n";
      TextTable convergence = convergence_table(view, {norm});
      remove_early_ends_if_none(convergence);
      by_grid += start + filtered_table(overview_, std::move(convergence)) + "</div>\n";
    }
    return html + part(comparisons_, true) + part(claims_, true) +
           folded("Checks", part(checks_, false), spoils(view.verdict)) +
           folded("Errors by wave", filtered_table(overview_, case_waves_table(view))) +
           folded("Errors and orders on every grid", by_grid) +
           folded("Measurements", part(measurements_, false)) +
           folded("Runs: cost, fallbacks, div B, conservation", part(runs_, false));
  }

  const Overview& overview_;
  const Gallery& gallery_;
  TextTable checks_ = checks_table(overview_.results);
  TextTable runs_ = runs_table(overview_.results);
  TextTable comparisons_ = comparisons_table(overview_.results);
  TextTable claims_ = claims_table(overview_.results);
  TextTable measurements_ = measurements_table(overview_.results);
};

}  // namespace

std::string case_sections(const Overview& overview, const Gallery& gallery) {
  const SectionWriter writer(overview, gallery);
  std::string html;
  for (std::size_t i = 0; i < overview.cases.size(); ++i) html += writer.section(i);
  return html;
}

}  // namespace mhdbench
