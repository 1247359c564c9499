#pragma once

#include <string>
#include <vector>

#include "harness/outside/score/fitted_file.hpp"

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

}  // namespace mhdbench
