#pragma once

#include <algorithm>
#include <array>

#include "solvers/state/grid.hpp"

namespace mhdbench {

/// Brings the rows that a sweep needs soon into the second-level cache, a few lines at a time, so
/// that memory works while the kernels compute. The processor does not foresee such short runs by
/// itself, and stalls if it is asked for more than about twenty lines at once.
class ReadAhead {
 public:
  /// Each row has `length` doubles. All are asked for in the course of that much `work`, which is
  /// counted in entries that a kernel has taken through all its passes.
  ReadAhead(Index length, Index work)
      : lines_per_row_((length + line - 1) / line),
        pace_of_row_(lines_per_row_ * whole / std::max<Index>(work, 1) + 1) {}

  /// Begins a new set of rows.
  void clear() { count_ = row_ = place_ = due_ = 0; }

  /// Rows beyond what the list holds are left to the processor.
  void expect(const double* row) {
    if (count_ < most_rows) rows_[count_++] = row;
  }

  /// A kernel has taken these entries through one of its passes. The sums are of integers, which
  /// need not queue behind its arithmetic.
  template <Index passes>
  void advance(Index entries) {
    due_ += entries * count_ * pace_of_row_ / passes;
    fetch_due();
  }

  /// Asks for what is missing to that many parts of all rows.
  void reach(Index parts, Index of) {
    due_ = std::max(due_, count_ * lines_per_row_ * whole * parts / of);
    fetch_due();
  }

 private:
  static constexpr Index line = 8;         // Doubles.
  static constexpr Index whole = 1 << 16;  // One line, in the units of `due_`.
  static constexpr int most_rows = 96;

  void fetch_due() {
    while (row_ < count_) {
      const Index end = std::min(due_ / whole - row_ * lines_per_row_, lines_per_row_);
      const double* const row = rows_[row_];
      for (Index n = place_; n < end; ++n) __builtin_prefetch(row + n * line, 0, 2);
      place_ = end;
      if (end < lines_per_row_) return;
      place_ = 0;
      ++row_;
    }
  }

  Index lines_per_row_, pace_of_row_;
  std::array<const double*, most_rows> rows_;
  Index count_ = 0, row_ = 0, place_ = 0, due_ = 0;
};

}  // namespace mhdbench
