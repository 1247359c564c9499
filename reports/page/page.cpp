#include "reports/page/page.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "reports/page/assets.hpp"
#include "reports/page/head.hpp"
#include "reports/page/parts.hpp"
#include "reports/records/headline.hpp"
#include "reports/tables/escape.hpp"
#include "reports/tables/result_tables.hpp"

namespace mhdbench {
namespace {

constexpr std::string_view page_frame =
    R"({head}<body><svg class="markers" aria-hidden="true">{markers}</svg>
{body}<script>{script}</script></body></html>
)";

std::string titled_section(std::string_view title, const std::string& content) {
  if (content.empty()) return {};
  return fmt::format("<section><h2>{}</h2>\n{}</section>\n", escape_html(title), content);
}

std::string failure_list(const Overview& overview, auto first, auto last) {
  std::string html;
  for (; first != last; ++first) {
    html += fmt::format("<li data-scheme=\"{}\">{} <b>{}</b> {}{}</li>\n",
                        overview.style_of(first->scheme), case_link(overview, first->case_name),
                        escape_html(first->scheme), escape_html(first->what),
                        command_line(first->command));
  }
  return html.empty() ? html : "<ul class=\"failures\">" + html + "</ul>\n";
}

std::string verdict_header(const Overview& overview, const std::vector<std::string>& notes) {
  const Results& results = overview.results;
  const Caveat caveat = accuracy_caveat(results);
  const bool passed = results.passed();
  const char* const tone = caveat.total ? "warning" : passed ? "good" : "bad";
  const char* const word = caveat.total ? "Passed" : passed ? "✓ Passed" : "✗ Failed";
  std::string html = fmt::format(
      "<header><h1>mhdbench{}</h1>\n<p id=\"verdict\" class=\"{}\"><strong>{}</strong> {}</p>\n",
      results.title.empty() ? "" : ": " + escape_html(results.title), tone,
      word + escape_html(caveat.text), escape_html(overview.tally()));
  constexpr std::ptrdiff_t most_listed = 8;
  const std::vector<ListedFailure>& failures = overview.failures;
  const auto rest = failures.begin() + std::min(most_listed, std::ssize(failures));
  html += failure_list(overview, failures.begin(), rest);
  html += folded(counted(failures.end() - rest, "more failure"),
                 failure_list(overview, rest, failures.end()));
  const std::vector<ListedFailure>& known = overview.known_failures;
  html += folded(counted(known.size(), "known failure"),
                 failure_list(overview, known.begin(), known.end()));
  for (const auto* list : {&notes, &results.notes}) {
    for (const std::string& note : *list)
      html += "<p class=\"notice\">Note: " + escape_html(note) + "</p>\n";
  }
  return html + "</header>\n";
}

std::string filter_bar(const Overview& overview) {
  if (overview.schemes.empty()) return {};
  std::string html = R"(<nav id="filters"><span role="radiogroup" aria-label="Norm">Norm )";
  for (const std::string_view norm : norm_names) {
    html += fmt::format(R"(<label><input type="radio" name="norm" value="{}"{}>{}</label>)", norm,
                        norm == norm_names.front() ? " checked" : "", norm_label(norm));
  }
  html +=
      R"(</span><label>Schemes <input id="pattern" type="search" placeholder="such as: plm *-roe">)"
      R"(</label><details id="picker"><summary><span id="count"></span></summary><div>)"
      R"(<p><button id="all">All</button> <button id="none">None</button></p>)";
  for (int style = 0; style < std::ssize(overview.schemes); ++style) {
    html += fmt::format(R"(<label><input type="checkbox" value="{}" checked>{}{}</label>)", style,
                        line_sample(style), escape_html(overview.schemes[style]));
  }
  return html + R"(</div></details><a href="#">Top</a></nav>)" + '\n';
}

std::string published_tables(const Overview& overview) {
  // A miss comes first, since a long table would hide it.
  TextTable figures = comparisons_table(overview.results);
  std::stable_partition(figures.rows.begin(), figures.rows.end(), [](const auto& row) {
    return std::any_of(row.begin(), row.end(), [](const TableCell& cell) {
      return cell.tone == Tone::bad || cell.tone == Tone::warning;
    });
  });
  return filtered_table(overview, claims_table(overview.results)) +
         filtered_table(overview, std::move(figures));
}

/// The tables and figures that belong to no case.
std::string free_sections(const Overview& overview, const Gallery& gallery) {
  const auto is_free = [&](const std::string& name) {
    return std::none_of(overview.cases.begin(), overview.cases.end(),
                        [&](const CaseOverview& view) { return view.info.name == name; });
  };
  std::string html;
  for (TextTable table : overview.results.tables) {
    const std::string title = std::exchange(table.title, "");
    html += titled_section(title, filtered_table(overview, std::move(table)));
  }
  std::string figures;
  for (const Exhibit& exhibit : gallery.exhibits) {
    if (is_free(exhibit.case_name)) figures += figure_element(overview, exhibit);
  }
  if (figures.empty()) return html;
  return html + titled_section("Figures", "<div class=\"figures\">" + figures + "</div>");
}

std::string page_footer(const Results& results) {
  std::string html =
      "<footer><h2>How this report was made</h2>" + command_line(results.command) + "<dl>";
  for (const auto& [name, value] : results.provenance) {
    html += fmt::format("<dt>{}</dt><dd>{}</dd>", escape_html(name), escape_html(value));
  }
  return html +
         "</dl><p class=\"note\">L1 is the volume-weighted mean of |q − q<sub>ref</sub>|, L2 the "
         "root of its mean square, L∞ its maximum. “all” joins the variables, each over its own "
         "scale. An error “at floor” is round-off or below the reference's own accuracy, and has "
         "no order.</p>"
         "<p class=\"note\">This page needs no other file. The folder that it was written to also "
         "holds results.json, tables/ (CSV, Markdown, LaTeX) and figures/ (each PDF with its data "
         "and gnuplot script).</p></footer>\n";
}

}  // namespace

std::string report_page(const Overview& overview, const Gallery& gallery,
                        const std::vector<std::string>& notes) {
  const Results& results = overview.results;
  const std::string body = verdict_header(overview, notes) + filter_bar(overview) + "<main>" +
                           titled_section("Cases and schemes", error_matrix(overview)) +
                           titled_section("Published results", published_tables(overview)) +
                           free_sections(overview, gallery) +
                           titled_section("Details by case", case_sections(overview, gallery)) +
                           "</main>" + page_footer(results);
  const std::string title = fmt::format("{}{}: mhdbench {}", results.passed() ? "Passed" : "Failed",
                                        accuracy_caveat(results).text, results.title);
  return fmt::format(page_frame, fmt::arg("head", page_head(title, PageScripts::inline_only)),
                     fmt::arg("markers", gallery.markers), fmt::arg("body", body),
                     fmt::arg("script", page_script));
}

}  // namespace mhdbench
