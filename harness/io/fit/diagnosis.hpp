#pragma once

#include "harness/io/fit/fitted_file.hpp"
#include "harness/io/fit/misfit.hpp"

namespace mhdbench {

/// A known way in which a file fits its case badly.
struct Diagnosis {
  std::string text;  ///< What was found, and the flag that says so.
  /// The errors mean nothing until this is settled. Otherwise it may be the scheme's own doing, or
  /// the user has already said that it is not so.
  bool decisive = true;
  bool faint = false;  ///< It explains so little that it is told only if the order fails.
};

/// Tries other units, times, origins, lengths, axes, gammas, branches and the other sampling, and
/// tells of those under which the file is far nearer to the exact solution, or else of an error
/// that no scheme would make. It changes nothing.
[[nodiscard]] std::vector<Diagnosis> diagnose_fit(const FittedFile& file,
                                                  const PreparedCase& prepared,
                                                  const FileFlags& flags);

// Whether a file is of a variant of the case: another branch of it, or another length.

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
