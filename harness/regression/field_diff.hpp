#pragma once

#include "harness/io/readers/field_table.hpp"

namespace mhdbench::gate {

struct VariableDifference {
  std::string variable;
  std::size_t cells = 0;         ///< That differ beyond the tolerance.
  double mean = 0, largest = 0;  ///< Of |a - b| over all cells; NaN if one is.
  std::vector<double> position;  ///< Of the largest.
  double a = 0, b = 0;           ///< There.
};

struct FieldComparison {
  std::size_t cells = 0;
  std::vector<VariableDifference> variables;  ///< Those that both files have.
  std::vector<std::string> notes;

  [[nodiscard]] bool same() const;
};

/// Matches rows by position. Values differ if one is not finite, or if they are further apart than
/// `tolerance` times the variable's largest size, which the components of a vector share. Throws
/// InputError for files with different cells, or with no variable in common.
[[nodiscard]] FieldComparison compare_fields(FieldTable a, FieldTable b, double tolerance);

}  // namespace mhdbench::gate
