#pragma once

#include <map>
#include <string>

#include "harness/io/field_data.hpp"
#include "harness/judge/facts.hpp"
#include "reports/records.hpp"

namespace mhdbench {

/// The member of a state that has one of `primitive_names`.
[[nodiscard]] double State::* member_named(std::string_view variable);

/// What each variable's error is small against. No scale vanishes: with `stiffness` =
/// rho v² + gamma p + B², they are rho, sqrt(stiffness / rho), stiffness and its root.
[[nodiscard]] State primitive_scales(double rho, double stiffness);
[[nodiscard]] double stiffness_of(const State& state, const Gas& gas);

/// The same for the totals: rho, rho (|v| + c_fast), and so on.
[[nodiscard]] Conserved<double> conserved_scales(const State& state, const Gas& gas);

/// The length of a difference of states, each variable over its scale.
[[nodiscard]] double scaled_length(const State& difference, const State& scales);

/// The mean distance of each variable from its mean, over its scale.
[[nodiscard]] State scaled_variation(const std::vector<State>& samples, const State& scales);

/// The L1 error of each variable over its scale. Both fields are on one grid.
[[nodiscard]] State scaled_l1(const FieldData& fields, const FieldData& reference,
                              const State& scales);

/// By primitive variable in the units of `fields`, and for `all_variables`. Both fields are on one
/// grid. A NaN in any cell makes all three norms NaN.
[[nodiscard]] std::map<std::string, ErrorNorms> error_norms(const FieldData& fields,
                                                            const FieldData& reference,
                                                            const State& scales);

/// The L1 error of each conserved variable; 0 for the energy of isothermal gas.
[[nodiscard]] Conserved<double> conserved_errors(const FieldData& fields,
                                                 const FieldData& reference);

/// The error that Athena++ reports: those added in quadrature.
[[nodiscard]] double conserved_l1(const FieldData& fields, const FieldData& reference);

}  // namespace mhdbench
