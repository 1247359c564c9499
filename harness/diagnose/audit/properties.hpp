#pragma once

#include "harness/diagnose/audit/trial.hpp"
#include "solvers/flux/flux.hpp"

namespace mhdbench::audit {

/// How far a flux is from having a property, and the states that show it.
struct Evidence {
  double defect = 0;
  Trial states;
};

/// Nothing where the trial yields no test, such as a contact in isothermal gas.
using Test = std::optional<Evidence> (*)(const FluxInfo&, const Trial&);

struct Property {
  std::string name;
  std::string claim;  ///< What a flux that has it does.
  double tolerance;   ///< The largest defect that passes; NaN never does.
  Test test;
  int cost = 1;  ///< It gets one trial in this many.
};

[[nodiscard]] const std::vector<Property>& properties();

/// The flux with its default options.
[[nodiscard]] RowFlux flux_for(const FluxInfo& flux, const Gas& gas);
[[nodiscard]] Conserved<double> flux_of(const FluxInfo& flux, const Trial& trial);

// continuity.cpp
[[nodiscard]] std::optional<Evidence> largest_step(const FluxInfo& flux, const Trial& trial);

// short_run.cpp
[[nodiscard]] std::optional<Evidence> lost_positivity(const FluxInfo& flux, const Trial& trial);
[[nodiscard]] std::optional<Evidence> lost_entropy(const FluxInfo& flux, const Trial& trial);

// standing_waves.cpp: one discontinuity at rest, made from the numbers of a trial.
[[nodiscard]] std::optional<Trial> standing_contact(const Trial& trial);
[[nodiscard]] std::optional<Trial> standing_tangential(const Trial& trial);
[[nodiscard]] std::optional<Trial> standing_rotation(const Trial& trial);
[[nodiscard]] std::optional<Trial> standing_fast_shock(const Trial& trial);
[[nodiscard]] std::optional<Trial> standing_slow_shock(const Trial& trial);

/// A few faces that go through a flux in one call.
class FaceBatch {
 public:
  static constexpr std::size_t capacity = 16;

  /// The faces that are not set hold `filler` on both sides.
  explicit FaceBatch(const State& filler) {
    for (std::size_t i = 0; i < capacity; ++i) set(i, filler, filler);
  }

  void set(std::size_t i, const State& left, const State& right) {
    for (int v = 0; v < variable_count; ++v) {
      left_[v][i] = left.*primitive_members<double>[v];
      right_[v][i] = right.*primitive_members<double>[v];
    }
  }

  void solve(const RowFlux& flux, std::size_t count) {
    FaceRow row = {.count = static_cast<Index>(count),
                   .signal_speed = speed_.data(),
                   .contact_vx = contact_[0].data(),
                   .contact_vy = contact_[1].data(),
                   .contact_vz = contact_[2].data()};
    for (int v = 0; v < variable_count; ++v) {
      row.left.*primitive_members<const double*>[v] = left_[v].data();
      row.right.*primitive_members<const double*>[v] = right_[v].data();
      row.flux.*conserved_members<double*>[v] = flux_[v].data();
    }
    flux(row);
  }

  [[nodiscard]] Conserved<double> flux(std::size_t i) const {
    Conserved<double> values = {};
    for (int v = 0; v < variable_count; ++v) values.*conserved_members<double>[v] = flux_[v][i];
    return values;
  }

  [[nodiscard]] double signal_speed(std::size_t i) const { return speed_[i]; }

 private:
  using Row = std::array<double, capacity>;

  std::array<Row, variable_count> left_ = {}, right_ = {}, flux_ = {};
  std::array<Row, 3> contact_ = {};
  Row speed_ = {};
};

}  // namespace mhdbench::audit
