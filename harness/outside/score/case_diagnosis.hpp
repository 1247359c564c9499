#pragma once

#include <optional>

#include "harness/outside/score/diagnosis.hpp"
#include "harness/outside/score/misfit.hpp"

// Whether a file is of a variant of the case: another branch of it, or another length.
namespace mhdbench {

/// Which solution the file follows, where a tube has more than one. It is decisive if that is
/// clearly not the reference, unless the user has chosen the reference.
[[nodiscard]] std::optional<Diagnosis> diagnose_branch(const FittedFile& file,
                                                       const MisfitGauge& gauge,
                                                       const Hypothesis& given,
                                                       const FileFlags& flags);

/// For a file with a `longer` domain: whether the whole of it fits far better in other units, or
/// with its middle on the case's. `whole` samples all its rows.
[[nodiscard]] std::optional<Diagnosis> diagnose_length(const FittedFile& file,
                                                       const MisfitGauge& whole,
                                                       const Hypothesis& given,
                                                       const FileFlags& flags);

}  // namespace mhdbench
