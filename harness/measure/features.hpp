#pragma once

#include "harness/io/field_data.hpp"
#include "harness/setup/field_store.hpp"
#include "harness/setup/prepared_case.hpp"
#include "reports/records/records.hpp"

namespace mhdbench {

/// Splits the L1 error of a solved tube's leading variable among the waves that are present: each
/// cell counts for the nearest. A discontinuity's width is the number of cells along the tube that
/// have made between 10% and 90% of its jump.
[[nodiscard]] std::vector<WaveError> wave_errors(const PreparedCase& prepared,
                                                 const FieldData& fields,
                                                 const FieldData& reference);

/// The largest |vx| + fast speed among a tube's states.
[[nodiscard]] double fastest_signal(const RiemannSolution& solution, const Gas& gas);

/// The exact solution is that of an endless tube, which a box that a wave has left is not. This is
/// the L1 error of all variables that a whole reflection of what has left could make; 0 if no wave
/// has. It needs a solved tube.
[[nodiscard]] double departed_waves_error(const PreparedCase& prepared, double time);

// How a run on a solved tube departs from the reference on its grid, feature by feature.

/// Each plateau that lies in the box, and each strong wave between two of them.
[[nodiscard]] std::vector<Landmark> measure_landmarks(const PreparedCase& prepared,
                                                      const FieldData& fields,
                                                      const FieldData& reference);

/// The rms ripple on the plateau behind the strongest shock, over that shock's jump.
[[nodiscard]] std::optional<Shape> noise_behind_shocks(const PreparedCase& prepared,
                                                       const std::vector<Landmark>& landmarks);

// Features that norms hide. Each is nothing where the case cannot show it.

/// How far a tube's variable passes the range of its exact values, over the largest such range.
[[nodiscard]] std::optional<Shape> largest_overshoot(const PreparedCase& prepared,
                                                     const FieldData& fields,
                                                     const FieldData& reference);

/// The largest step between two cells inside a fan, beyond the exact one, over the fan's jump.
[[nodiscard]] std::optional<Shape> largest_step_in_fans(const PreparedCase& prepared,
                                                        const FieldData& fields,
                                                        const FieldData& reference);

/// The L1 norm of the part of the fields that breaks a mirror symmetry, a half turn or a
/// uniformity along one axis which the initial data and the boundaries have.
[[nodiscard]] std::optional<Shape> largest_asymmetry(const PreparedCase& prepared,
                                                     const FieldData& fields, FieldStore& store);

}  // namespace mhdbench
