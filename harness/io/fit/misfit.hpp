#pragma once

#include "harness/io/fit/fitted_file.hpp"
#include "harness/setup/case_fields.hpp"

namespace mhdbench {

inline constexpr double no_fit = std::numeric_limits<double>::infinity();

/// Another reading must leave at most this share of the misfit.
inline constexpr double telling_share = 0.75;

/// One way to read the file, and the solution to hold it against.
struct Hypothesis {
  const PreparedCase* prepared;
  Interpretation interpretation;
  Vector3 shift;
  double time;
  double scale = 1;  ///< Positions are divided by this before they are shifted.
};

/// Tells from a sample of a file's rows how far it is from an exact solution. It refers to the
/// file.
class MisfitGauge {
 public:
  /// The scales are those of the solution in `given`.
  MisfitGauge(const FittedFile& file, const Hypothesis& given,
              const std::vector<std::size_t>& rows);

  [[nodiscard]] double fastest_signal() const { return fastest_signal_; }

  /// The sum of the variables' differences, each over its scale.
  [[nodiscard]] double distance(const State& a, const State& b) const;

  /// The mean distance; `no_fit` where the guess has no solution.
  [[nodiscard]] double misfit(const Hypothesis& guess) const;

  /// The same over all cells, in a sampling and with no further shift. Nothing for a list of
  /// points, or for so many cells that it would take long.
  [[nodiscard]] std::optional<double> cell_misfit(const Hypothesis& guess, Sampling sampling) const;

  /// The share of the samples whose density or pressure is below zero.
  [[nodiscard]] double negative_share(const Hypothesis& guess) const;

  /// The error of B over its size, in the components that the file has.
  [[nodiscard]] double field_misfit(const Hypothesis& guess) const;

  /// The misfit that `other` would have in place of the file, moved along an axis.
  [[nodiscard]] double misfit_of(const CaseFields& other, const Hypothesis& guess, int axis = 0,
                                 double move = 0) const;

 private:
  [[nodiscard]] Vector3 position_of(std::size_t row, const Hypothesis& guess) const;

  /// Calls `visit(state in the file, exact state)` for each sample.
  template <class Visit>
  void compare(const Hypothesis& guess, const Visit& visit) const;

  const FittedFile& file_;
  const Grid& grid_;
  std::vector<std::size_t> samples_;
  State scales_ = {};
  double fastest_signal_ = 0;
};

}  // namespace mhdbench
