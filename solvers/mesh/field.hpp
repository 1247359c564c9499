#pragma once

#include "solvers/mesh/block.hpp"
#include "solvers/mesh/rows.hpp"
#include "solvers/physics/read_ahead.hpp"

namespace mhdbench {

/// Which entry of a row starts a cache line: that where the method's batches start.
enum class Aligned { row_begin, first_cell };

/// Several variables on every cell of a block and its ghosts, stored as rows along x.
/// A staggered variable is kept in the cell whose lower face it lies on.
class Field {
 public:
  Field() = default;
  Field(const Block& block, int variables, Aligned aligned = Aligned::row_begin)
      : variables_(variables),
        pitch_(block.row_end() - block.row_begin()),
        row_stride_(variables * pitch_),
        plane_stride_(block.with_ghosts().size(1) * row_stride_),
        memory_(block.with_ghosts().size(2) * plane_stride_),
        origin_(memory_.data() - block.row_begin() + block.ghosts(1) * row_stride_ +
                block.ghosts(2) * plane_stride_ +
                (aligned == Aligned::first_cell ? block.row_begin() % row_alignment : 0)) {}

  [[nodiscard]] int variables() const { return variables_; }

  [[nodiscard]] Rows rows(Index j, Index k) { return {origin_ + offset(j, k), pitch_}; }
  [[nodiscard]] ConstRows rows(Index j, Index k) const { return {origin_ + offset(j, k), pitch_}; }

  [[nodiscard]] double& at(int variable, const Index3& cell) {
    return rows(cell[1], cell[2])[variable][cell[0]];
  }
  [[nodiscard]] double at(int variable, const Index3& cell) const {
    return rows(cell[1], cell[2])[variable][cell[0]];
  }

  /// Lists the gas's rows from cell `first` on. Of a staggered field the upper faces are new to a
  /// sweep, and the lower ones along z are a plane old.
  void expect(ReadAhead& ahead, const Index3& first, int staggered_axes = 0) const {
    const ConstRows gas = rows(first[1], first[2]).from_cell(first[0]);
    for (int variable = 0; variable < variable_count; ++variable) {
      const int axis = variable - field_slot;
      ahead.expect(gas[variable] + (axis > 0 && axis < staggered_axes ? stride(axis) : 0));
    }
    if (staggered_axes == 3) ahead.expect(gas[field_slot + 2]);
  }

  /// Doubles from a value to the same variable of the next cell along an axis.
  [[nodiscard]] Index stride(int axis) const {
    if (axis == 0) return 1;
    return axis == 1 ? row_stride_ : plane_stride_;
  }

 private:
  [[nodiscard]] Index offset(Index j, Index k) const { return j * row_stride_ + k * plane_stride_; }

  int variables_ = 0;
  Index pitch_ = 0;
  Index row_stride_ = 0;
  Index plane_stride_ = 0;
  RowMemory memory_;
  double* origin_ = nullptr;
};

}  // namespace mhdbench
