#pragma once

#include <optional>
#include <string>
#include <vector>

#include "harness/verify/audit/trial.hpp"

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

// galilean.cpp
[[nodiscard]] std::optional<Evidence> bent_energy_flux(const FluxInfo& flux, const Trial& trial);

// short_run.cpp
[[nodiscard]] std::optional<Evidence> lost_positivity(const FluxInfo& flux, const Trial& trial);
[[nodiscard]] std::optional<Evidence> lost_entropy(const FluxInfo& flux, const Trial& trial);

// standing_waves.cpp: one discontinuity at rest, made from the numbers of a trial.
[[nodiscard]] std::optional<Trial> standing_contact(const Trial& trial);
[[nodiscard]] std::optional<Trial> standing_tangential(const Trial& trial);
[[nodiscard]] std::optional<Trial> standing_rotation(const Trial& trial);
[[nodiscard]] std::optional<Trial> standing_fast_shock(const Trial& trial);
[[nodiscard]] std::optional<Trial> standing_slow_shock(const Trial& trial);

}  // namespace mhdbench::audit
