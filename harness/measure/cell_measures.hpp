#pragma once

#include "harness/io/field_data.hpp"
#include "harness/setup/prepared_case.hpp"

namespace mhdbench {

/// A cell formula in every cell, x fastest.
[[nodiscard]] std::vector<double> cell_values(const std::string& formula, const Symbols& symbols,
                                              const FieldData& fields);

/// A measurement over the cells at one time. It is NaN if a counted cell is, if no cell counts, or
/// if an error norm has no `reference`, which must be on the same grid.
[[nodiscard]] double measure_cells(const MeasurementSpec& spec, const Case& setup,
                                   const FieldData& fields, const FieldData* reference);

/// Measurements through a run, each with a value for every time.
struct MeasuredHistory {
  std::vector<double> times;
  std::map<std::string, std::vector<double>> values;
};

/// Follows the measurements that have an `over_time` or a figure of their history: at the start,
/// and after the first step that reaches each 200th of the run.
class HistoryRecorder {
 public:
  HistoryRecorder(const PreparedCase& prepared, double end);

  [[nodiscard]] bool is_due(double time) const { return !history_.values.empty() && time >= next_; }
  void record(const FieldData& fields);
  [[nodiscard]] const MeasuredHistory& history() const { return history_; }

 private:
  const PreparedCase& prepared_;
  double end_;
  double next_ = 0;
  MeasuredHistory history_;
};

/// The `over_time` of the values within `during`; NaN if they are too few.
[[nodiscard]] double summarise_history(const MeasurementSpec& spec,
                                       const std::vector<double>& times,
                                       const std::vector<double>& values);

}  // namespace mhdbench
