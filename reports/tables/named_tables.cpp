#include "reports/tables/named_tables.hpp"

#include <algorithm>
#include <cmath>

#include "reports/records/sorting.hpp"
#include "reports/tables/result_tables.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

/// Orders "64x32" before "128x64", by giving each run of digits one length.
std::string sort_key(const std::string& text) {
  constexpr std::size_t digits = 12;
  std::string key;
  for (std::size_t i = 0; i < text.size();) {
    const std::size_t run = std::min(text.find_first_not_of("0123456789", i), text.size()) - i;
    if (run > 0) key.append(digits - std::min(run, digits), '0');
    key += text.substr(i, std::max<std::size_t>(run, 1));
    i += std::max<std::size_t>(run, 1);
  }
  return key;
}

}  // namespace

std::map<std::string, TextTable> record_tables(const Results& results) {
  return {{"checks", checks_table(results)},
          {"runs", runs_table(results)},
          {"measurements", measurements_table(results)},
          {"published", comparisons_table(results)},
          {"claims", claims_table(results)}};
}

std::map<std::string, TextTable> case_tables(const CaseOverview& view,
                                             const std::map<std::string, TextTable>& records,
                                             const ErrorKind& kind) {
  std::map<std::string, TextTable> tables;
  for (const auto& [name, table] : records) tables[name] = rows_of_case(table, view.info.name);
  CaseOverview of_variable = view;
  of_variable.info.variable = kind.variable;
  tables["variables"] = schemes_table(view, kind.norm);
  tables["convergence"] = convergence_table(of_variable, {kind.norm});
  tables["waves"] = case_waves_table(view);
  return tables;
}

void keep_rows(TextTable& table, const std::string& heading,
               const std::vector<std::string>& texts) {
  const std::size_t column = std::ranges::find(table.header, heading) - table.header.begin();
  if (column == table.header.size()) return;
  std::erase_if(table.rows, [&](const std::vector<TableCell>& row) {
    return column >= row.size() || std::ranges::count(texts, row[column].text) == 0;
  });
}

void sort_rows(TextTable& table, const std::string& heading, bool descending) {
  const std::vector<std::string>& header = table.header;
  auto found = std::ranges::find(header, heading);
  if (found == header.end()) {
    found =
        std::ranges::find_if(header, [&](auto& text) { return text.find(heading) != text.npos; });
  }
  if (found == header.end()) throw InputError(unknown_name("column", heading, header));
  const std::size_t column = found - header.begin();
  for (std::vector<TableCell>& row : table.rows) row.resize(std::max(row.size(), header.size()));
  const bool numeric = std::ranges::any_of(
      table.rows, [&](const auto& row) { return row[column].number.has_value(); });
  sort_stably(table.rows, [&](const auto& first, const auto& second) {
    const TableCell &a = (descending ? second : first)[column],
                    &b = (descending ? first : second)[column];
    if (!numeric) return sort_key(a.text) < sort_key(b.text);
    const double x = a.number.value_or(not_measured), y = b.number.value_or(not_measured);
    if (std::isnan(x) == std::isnan(y)) return x < y;
    return std::isnan(descending ? x : y);
  });
}

}  // namespace mhdbench
