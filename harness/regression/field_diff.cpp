#include "harness/regression/field_diff.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "harness/io/readers/column_names.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench::gate {
namespace {

/// By quantity, with the rows in the order of their positions.
struct SortedColumns {
  std::map<std::string, std::vector<double>> positions, variables;
};

SortedColumns sorted_columns(FieldTable& table) {
  SortedColumns columns;
  for (const auto& [quantity, index] : identify_columns(table, {})) {
    const TableColumn& column = table.columns[index];
    if (!column.fault.empty()) throw InputError(table.origin + ": " + column.fault);
    if (quantity == "x" || quantity == "y" || quantity == "z") {
      if (!std::ranges::all_of(column.values, [](double x) { return std::isfinite(x); })) {
        throw InputError(fmt::format("{}: a position in {} is not finite", table.origin, quantity));
      }
      const bool is_flat =
          std::ranges::adjacent_find(column.values, std::not_equal_to()) == column.values.end();
      if (!is_flat) columns.positions[quantity] = column.values;
    } else if (quantity != "t") {
      columns.variables[quantity] = column.values;
    }
  }
  std::vector<std::size_t> order(table.rows());
  std::iota(order.begin(), order.end(), 0);
  for (const auto& axis : columns.positions) {
    std::ranges::stable_sort(order, {}, [&](std::size_t row) { return axis.second[row]; });
  }
  for (auto* group : {&columns.positions, &columns.variables}) {
    for (auto& [quantity, values] : *group) {
      const std::vector<double> unsorted = values;
      for (std::size_t row = 0; row < order.size(); ++row) values[row] = unsorted[order[row]];
    }
  }
  return columns;
}

double largest_finite(const std::vector<double>& values) {
  double largest = 0;
  for (const double x : values)
    largest = std::isfinite(x) ? std::max(largest, std::abs(x)) : largest;
  return largest;
}

bool have_same_positions(const SortedColumns& a, const SortedColumns& b) {
  constexpr double six_digits = 1e-5;  // As tables of other codes have.
  return std::ranges::equal(a.positions, b.positions, [](const auto& first, const auto& second) {
    const double allowed = six_digits * largest_finite(first.second);
    return first.first == second.first &&
           std::ranges::equal(first.second, second.second,
                              [&](double x, double y) { return std::abs(x - y) <= allowed; });
  });
}

double variable_size(const SortedColumns& columns, const std::string& variable) {
  double size = 0;
  for (const auto& [name, values] : columns.variables) {
    const bool same_vector = name.size() == 2 && variable.size() == 2 && name[0] == variable[0];
    if (name == variable || same_vector) size = std::max(size, largest_finite(values));
  }
  return size;
}

VariableDifference compare_variable(const std::string& variable, const SortedColumns& a,
                                    const SortedColumns& b, double tolerance) {
  const std::vector<double>&first = a.variables.at(variable), &second = b.variables.at(variable);
  const double allowed = tolerance * variable_size(a, variable);
  VariableDifference result = {variable};
  std::size_t worst = 0;
  for (std::size_t row = 0; row < first.size(); ++row) {
    const double gap = std::abs(first[row] - second[row]);
    result.cells += gap <= allowed ? 0 : 1;
    result.mean += gap / static_cast<double>(first.size());
    if (gap <= result.largest || std::isnan(result.largest)) continue;
    result.largest = gap;
    worst = row;
  }
  for (const auto& axis : a.positions) result.position.push_back(axis.second[worst]);
  result.a = first[worst];
  result.b = second[worst];
  return result;
}

}  // namespace

bool FieldComparison::same() const {
  return std::ranges::all_of(variables, [](const auto& variable) { return variable.cells == 0; });
}

FieldComparison compare_fields(FieldTable a, FieldTable b, double tolerance) {
  const SortedColumns first = sorted_columns(a);
  SortedColumns second = sorted_columns(b);
  if (a.rows() == 0 || a.rows() != b.rows() || !have_same_positions(first, second)) {
    throw InputError(fmt::format(
        "{} ({} cells) and {} ({}) are not on one grid; 'mhdbench score' compares across grids",
        a.origin, a.rows(), b.origin, b.rows()));
  }
  FieldComparison result = {a.rows()};
  if (a.facts.units && b.facts.units && a.facts.units != b.facts.units) {
    const double factor = field_unit(*a.facts.units) / field_unit(*b.facts.units);
    for (auto& [name, values] : second.variables) {
      for (double& value : values) value *= name.starts_with('b') ? factor : 1;
    }
    result.notes.push_back(
        fmt::format("B's field is turned into {} units", units_name(*a.facts.units)));
  }
  if (a.facts.time && b.facts.time && a.facts.time != b.facts.time) {
    result.notes.push_back(
        fmt::format("A is at t = {}, and B at {}", *a.facts.time, *b.facts.time));
  }
  for (const std::string& name : quantity_names()) {
    const bool in_a = first.variables.contains(name), in_b = second.variables.contains(name);
    if (in_a && in_b) result.variables.push_back(compare_variable(name, first, second, tolerance));
    if (in_a != in_b) result.notes.push_back(fmt::format("only {} has {}", in_a ? "A" : "B", name));
  }
  if (result.variables.empty()) {
    throw InputError(fmt::format("{} and {} have no variable in common", a.origin, b.origin));
  }
  return result;
}

}  // namespace mhdbench::gate
