#include "reports/tables/terminal_summary.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "reports/records/headline.hpp"
#include "reports/records/sorting.hpp"
#include "reports/tables/escape.hpp"
#include "reports/tables/ranking_tables.hpp"
#include "reports/tables/result_tables.hpp"
#include "reports/tables/text_table.hpp"

namespace mhdbench {
namespace {

// A window smaller than the classic terminal scrolls rather than losing the summary.
constexpr int fewest_rows = 24;
constexpr int fewest_columns = 80;

int lines_in(const std::string& text) {
  return static_cast<int>(std::count(text.begin(), text.end(), '\n'));
}

std::string toned(const std::string& text, Tone tone, const Screen& screen) {
  return screen.colour ? coloured(text, tone) : text;
}

/// Breaks the text at spaces into at most `most_lines` lines; the later ones are indented.
std::string wrapped(std::string text, const Screen& screen, int most_lines) {
  const std::string indent = "    ";
  const auto width = static_cast<std::size_t>(screen.columns);
  std::string lines;
  text = escape_terminal(text);
  for (; most_lines > 1 && text_width(text) > width; --most_lines) {
    const std::size_t space = text.rfind(' ', width);
    if (space == std::string::npos || space <= indent.size()) break;
    lines += text.substr(0, space) + '\n';
    text = indent + text.substr(space + 1);
  }
  return lines + shortened(text, width) + '\n';
}

std::string failures_text(const std::string& heading, const std::vector<ListedFailure>& failures,
                          Tone tone, int rows, const Screen& screen) {
  if (failures.empty() || rows < 4) return {};
  std::string text = toned(heading, tone, screen) + '\n';
  std::size_t shown = 0;
  for (const ListedFailure& failure : failures) {
    const std::string item =
        wrapped(fmt::format("  {}{}{}  {}", failure.case_name, failure.scheme.empty() ? "" : "  ",
                            failure.scheme, failure.what),
                screen, 3);
    if (shown > 0 && lines_in(text) + lines_in(item) + 2 > rows) break;
    text += item;
    ++shown;
  }
  if (shown < failures.size()) text += fmt::format("  … and {} more\n", failures.size() - shown);
  return text + '\n';
}

/// Shortens the widest column, again and again, until the table fits the width.
void fit_width(TextTable& table, std::size_t width) {
  constexpr std::size_t gap = 2;
  constexpr std::size_t narrowest = 10;
  std::vector<std::size_t> widths;
  widths.reserve(table.header.size());
  for (const std::string& heading : table.header) widths.push_back(text_width(heading));
  for (std::vector<TableCell>& row : table.rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i < row.size(); ++i) {
      row[i].text = escape_terminal(row[i].text);
      widths[i] = std::max(widths[i], text_width(row[i].text));
    }
  }
  std::size_t total = 0;
  for (const std::size_t column : widths) total += column + gap;
  for (; total > width + gap; --total) {
    std::size_t& widest = *std::max_element(widths.begin(), widths.end());
    if (widest <= narrowest) break;
    --widest;
  }
  for (std::vector<TableCell>& row : table.rows) {
    for (std::size_t i = 0; i < row.size(); ++i) row[i].text = shortened(row[i].text, widths[i]);
  }
}

/// The table in at most `rows` lines. Rows with something bad in them are the last to be cut.
std::string fitted(TextTable table, std::string_view unit, int rows, const Screen& screen) {
  const int room = rows - (table.title.empty() ? 2 : 3);
  if (table.rows.empty() || room < std::min<int>(2, std::ssize(table.rows))) return {};
  table.title = shortened(table.title, screen.columns);
  table.note.clear();
  if (std::ssize(table.rows) > room) {
    sort_stably(table.rows, std::greater(), [](const auto& row) {
      return std::any_of(row.begin(), row.end(),
                         [](const TableCell& cell) { return cell.tone == Tone::bad; });
    });
    table.note = fmt::format("… and {} more {}", table.rows.size() - (room - 1), unit);
    table.rows.resize(room - 1);
  }
  fit_width(table, screen.columns);
  return table_text(table, screen.colour) + '\n';
}

TextTable table_by_run(const Overview& overview) {
  TextTable table{
      "",
      {"case", "scheme", "cells", "variable", "L1 error", "order", "verdict", early_end_heading}};
  for (const CaseOverview& view : overview.cases) {
    const std::string& variable = view.info.variable;
    for (const SchemeOnCase& entry : view.schemes) {
      for (const RunRecord* run : entry.runs) {
        table.rows.push_back({view.info.name, entry.scheme, cells_text(run->cells), variable,
                              run->ok() ? scientific_cell(error_of(run, variable, "l1"))
                                        : TableCell("failed", Tone::bad),
                              order_cell(entry.order_at(run, variable, "l1")),
                              run == entry.runs.back() ? verdict_cell(entry.verdict) : "",
                              early_end_cell(view, run)});
      }
    }
  }
  remove_early_ends_if_none(table);
  return table;
}

std::vector<TableCell> case_row(const CaseOverview& view) {
  double least_order = not_measured;
  double most_order = not_measured;
  for (const SchemeOnCase& entry : view.schemes) {
    const double order = entry.order_at(entry.lead_run(), view.info.variable, "l1").value;
    least_order = std::fmin(least_order, order);
    most_order = std::fmax(most_order, order);
  }
  TableCell orders = fixed_cell(least_order);
  if (most_order > least_order) orders.text += " to " + fixed_cell(most_order).text;
  const CaseRanking ranking = rank_on_case(view, every_scheme(view), {view.info.variable});
  const Standing* best = ranking.best();
  return {view.info.name,
          number_cell(static_cast<double>(view.schemes.size())),
          scientific_cell(best != nullptr ? best->error : not_measured),
          best != nullptr ? best->entry->scheme : "",
          orders,
          case_verdict_cell(view)};
}

/// The most detailed table that fits: by run, by case and scheme, or by case.
std::string errors_text(const Overview& overview, int rows, const Screen& screen) {
  if (overview.results.runs.empty()) return {};
  if (std::ssize(overview.results.runs) + 2 <= rows) {
    return fitted(table_by_run(overview), "runs", rows, screen);
  }
  TextTable table = summary_table(overview);
  table.title.clear();
  remove_early_ends_if_none(table);
  if (std::ssize(table.rows) + 2 <= rows || overview.cases.size() == 1) {
    return fitted(std::move(table), "schemes", rows, screen);
  }
  table = {"", {"case", "schemes", "least L1", "by", "orders", "verdict"}};
  for (const CaseOverview& view : overview.cases) table.rows.push_back(case_row(view));
  return fitted(std::move(table), "cases", rows, screen);
}

std::string units_text(const Overview& overview, const Screen& screen) {
  std::map<std::string, std::vector<std::string>> cases_by_units;
  for (const CaseOverview& view : overview.cases) {
    cases_by_units[view.info.units].push_back(view.info.name);
  }
  std::vector<std::string> parts;
  for (const auto& [units, names] : cases_by_units) {
    const std::string cases = names.size() == 1 ? names.front() : counted(names.size(), "case");
    parts.push_back(units_label(units) + (cases_by_units.size() > 1 ? " for " + cases : ""));
  }
  return parts.empty() ? "" : wrapped(fmt::format("In {}.", fmt::join(parts, ", ")), screen, 2);
}

std::string closing_text(const Overview& overview, const WrittenReport& report,
                         const Screen& screen) {
  constexpr std::size_t most_notes = 3;
  std::vector<std::string> notes = report.notes;
  notes.insert(notes.end(), overview.results.notes.begin(), overview.results.notes.end());
  const std::vector<RunRecord>& runs = overview.results.runs;
  const auto most = std::ranges::max_element(runs, {}, &RunRecord::fallbacks);
  if (most != runs.end() && most->fallbacks > 0) {
    notes.push_back(
        fmt::format("the fallback to first order was needed, most often by {} on {} ({} times); "
                    "--no-fallback makes that a failure",
                    most->scheme, most->case_name, most->fallbacks));
  }
  std::string text = units_text(overview, screen);
  for (std::size_t i = 0; i < std::min(notes.size(), most_notes); ++i) {
    text += wrapped("Note: " + notes[i], screen, 2);
  }
  if (notes.size() > most_notes) text += counted(notes.size() - most_notes, "more note") + '\n';
  const bool passed = overview.results.passed();
  const std::string word = passed ? "PASSED" : "FAILED";
  const Caveat caveat = accuracy_caveat(overview.results);
  const Tone tone = caveat.total ? Tone::warning : passed ? Tone::good : Tone::bad;
  text += toned(word, tone, screen) +
          wrapped(word + caveat.text + ": " + overview.tally(), screen, 2).substr(word.size());
  if (!report.page.empty()) text += "Report: " + escape_terminal(report.page.string()) + '\n';
  return text;
}

}  // namespace

Screen standard_output_screen() {
  Screen screen;
  if (isatty(STDOUT_FILENO) == 0) return screen;
  winsize size{};
  if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_row > 0) {
    screen.rows = size.ws_row;
    screen.columns = size.ws_col;
  }
  const char* refusal = std::getenv("NO_COLOR");
  const char* terminal = std::getenv("TERM");
  screen.colour = (refusal == nullptr || *refusal == '\0') && terminal != nullptr &&
                  std::string_view(terminal) != "dumb";
  return screen;
}

std::string terminal_summary(const Results& results, const WrittenReport& report,
                             const Screen& screen) {
  const Screen page = {std::max(screen.rows, fewest_rows), std::max(screen.columns, fewest_columns),
                       screen.colour};
  const Overview overview(results);
  const std::string closing = closing_text(overview, report, page);
  std::string text;
  // One row stays free for the shell's prompt.
  const auto rows_left = [&] { return page.rows - 1 - lines_in(closing) - lines_in(text); };

  text += failures_text("Failures", overview.failures, Tone::bad, rows_left() / 2, page);

  TextTable claims = claims_table(results);
  remove_columns(claims, {"case", "source", "reason"});
  text += fitted(claims, "claims", rows_left() / 3, page);
  TextTable comparisons = comparisons_table(results);
  remove_columns(comparisons, {"tolerance", "source", "reason"});
  text += fitted(comparisons, "figures", rows_left() * 2 / 3, page);
  text += fitted(measurements_table(results), "measurements", rows_left() * 2 / 3, page);

  text += errors_text(overview, rows_left(), page);
  for (const TextTable& table : results.tables) text += fitted(table, "rows", rows_left(), page);
  text += failures_text("Known failures", overview.known_failures, Tone::warning, rows_left() - 2,
                        page);
  return text + closing;
}

}  // namespace mhdbench
