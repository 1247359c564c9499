#pragma once

#include <gtest/gtest.h>

#include <map>
#include <nlohmann/json_fwd.hpp>
#include <string>
#include <utility>
#include <vector>

#include "solvers/flux/flux.hpp"

namespace mhdbench::test {

[[nodiscard]] RowFlux make_flux(const std::string& name, const Gas& gas,
                                const std::map<std::string, std::string>& options = {});

/// Ideal MHD written out anew, so that the kernels' own formula is not its own check.
[[nodiscard]] Conserved<double> textbook_flux(const State& w, const Gas& gas);

/// Within `tolerance` times the largest expected component, or times 1. NaN is never near.
/// The energy flux of isothermal gas is ignored.
[[nodiscard]] testing::AssertionResult near(const Conserved<double>& actual,
                                            const Conserved<double>& expected, double tolerance,
                                            const Gas& gas = {});

[[nodiscard]] State state_from(const nlohmann::json& values, double bx);

}  // namespace mhdbench::test
