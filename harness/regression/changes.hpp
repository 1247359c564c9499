#pragma once

#include "harness/setup/plan.hpp"
#include "reports/records/records.hpp"

namespace mhdbench::gate {

/// A case's name and a scheme's key.
using SeriesKey = std::pair<std::string, std::string>;

[[nodiscard]] SeriesKey key_of(const auto& record) { return {record.case_name, record.scheme}; }

[[nodiscard]] inline SeriesKey key_of(const Series& series) {
  return {series.prepared->setup.name, series.solver.name()};
}

/// Ten times the rounding of a baseline's numbers.
inline constexpr double default_tolerance = 5e-3;

/// The gravest first.
enum class ChangeKind {
  not_finite,
  missing,
  new_failure,
  larger_error,
  lower_order,
  more_fallbacks,
  measurement,
  improvement,
};

[[nodiscard]] std::string_view kind_name(ChangeKind kind);

struct Change {
  std::string case_name, scheme;
  CellCounts cells;  ///< Empty if it concerns the whole series.
  ChangeKind kind = ChangeKind::missing;
  std::string what;  ///< Such as "l1 error of rho", or a whole phrase if there are no numbers.
  double before = not_measured, after = not_measured;

  /// Such as "l1 error of rho: 0.01 -> 0.012 (+20%)".
  [[nodiscard]] std::string text() const;
};

/// By run, how far round-off can move each norm (over its scale), count or measurement.
/// With no cells, how far it can move the series' orders.
using Noise = std::map<std::pair<SeriesKey, CellCounts>, std::map<std::string, double>>;

struct Tolerances {
  double relative = default_tolerance;
  /// What a run's error of a variable is small against.
  std::function<double(const RunRecord&, const std::string& variable)> scale;
  Noise noise = {};

  /// The absolute part: what round-off adds to that error where nothing amplifies it.
  [[nodiscard]] double round_off(const RunRecord& run, const std::string& variable) const;
};

/// Whether the check fails, be that known or not.
[[nodiscard]] bool is_failed(const CheckRecord& check);

/// Every difference beyond the tolerances, the gravest and largest first. A run or an error that
/// only one side has is one. So are a measurement or a failed check that `after` has lost, and any
/// number that is not finite.
[[nodiscard]] std::vector<Change> find_changes(const Results& before, const Results& after,
                                               const Tolerances& tolerances);

/// Whether the gate leaves the verdict aside, since the errors and the runs tell of any change.
[[nodiscard]] bool is_told_by_numbers(const CheckRecord& check);

}  // namespace mhdbench::gate
