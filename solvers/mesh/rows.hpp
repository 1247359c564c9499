#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>

#include "solvers/state/grid.hpp"
#include "solvers/state/variables.hpp"

namespace mhdbench {

/// Where Primitive and Conserved keep their variables; a vector's components follow its slot.
inline constexpr int density_slot = 0;
inline constexpr int momentum_slot = 1;
inline constexpr int energy_slot = 4;
inline constexpr int field_slot = 5;

/// The rows along x of several variables, one after another.
template <class Value>
struct BasicRows {
  Value* first = nullptr;  ///< Cell 0 of variable 0.
  Index pitch = 0;

  [[nodiscard]] Value* operator[](Index variable) const { return first + variable * pitch; }
  /// The same rows with cell `i` as their cell 0.
  [[nodiscard]] BasicRows from_cell(Index i) const { return {first + i, pitch}; }
  [[nodiscard]] BasicRows from_variable(Index variable) const { return {(*this)[variable], pitch}; }

  [[nodiscard]] Primitive<Value*> primitive() const { return named<Primitive<Value*>>(); }
  [[nodiscard]] Conserved<Value*> conserved() const { return named<Conserved<Value*>>(); }

  operator BasicRows<const Value>() const { return {first, pitch}; }

 private:
  template <class Set>
  [[nodiscard]] Set named() const {
    const BasicRows& rows = *this;
    return {rows[0], rows[1], rows[2], rows[3], rows[4], rows[5], rows[6], rows[7]};
  }
};

using Rows = BasicRows<double>;
using ConstRows = BasicRows<const double>;

/// Zeroed doubles that start on a cache line, with a margin at both ends so that a stencil may
/// reach past the first and the last row.
class RowMemory {
 public:
  RowMemory() = default;
  /// Throws SystemError if memory is short.
  explicit RowMemory(Index count);

  [[nodiscard]] double* data() const { return start_; }

 private:
  struct Free {
    void operator()(double* memory) const;
  };
  std::unique_ptr<double, Free> memory_;
  double* start_ = nullptr;
};

/// Finds remainders by two multiplications, in place of a division (Lemire, Kaser
/// and Kurz 2019, Softw. Pract. Exper. 49, 953). Both numbers must lie in [0, 2^32).
class Divisor {
 public:
  explicit Divisor(Index value = 1) : value_(value), reciprocal_(~std::uint64_t{0} / value_ + 1) {}

  [[nodiscard]] Index value() const { return static_cast<Index>(value_); }
  [[nodiscard]] Index remainder_of(Index number) const {
    __extension__ using Wide = unsigned __int128;
    const std::uint64_t fraction = reciprocal_ * static_cast<std::uint64_t>(number);
    return static_cast<Index>(Wide{fraction} * value_ >> 64);
  }

 private:
  std::uint64_t value_, reciprocal_;
};

/// How far back from its newest row a sweep still reads.
struct Reach {
  Index rows = 0;
  Index planes = 0;
};

/// Scratch rows for a sweep that runs through j, then k. Only the rows within reach are kept, so
/// that they stay in the cache.
class RowRing {
 public:
  RowRing() = default;
  /// `length` is a multiple of `row_alignment`; a plane has at most `height` rows.
  RowRing(Index variables, Index length, Index height = 1, const Reach& reach = {});

  [[nodiscard]] bool is_empty() const { return origin_ == nullptr; }

  /// Lets the rows cover the cells from `first_cell` on.
  void start_at(Index first_cell) { origin_ = memory_.data() - first_cell; }

  [[nodiscard]] Rows at(Index j, Index k) const {
    constexpr Index beyond_any_ghost = 16;
    const Index number = j + beyond_any_ghost + height_ * (k + beyond_any_ghost);
    return {origin_ + kept_.remainder_of(number) * stride_, pitch_};
  }

 private:
  RowMemory memory_;
  double* origin_ = nullptr;
  Index pitch_ = 0;
  Index stride_ = 0;
  Index height_ = 1;
  Divisor kept_;
};

}  // namespace mhdbench
