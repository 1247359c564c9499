#pragma once

#include <string>
#include <vector>

#include "harness/outside/score/score.hpp"
#include "harness/verify/measure/measure.hpp"

namespace mhdbench {

struct ScoredFile {
  std::string origin, code;
  RunOutput output;
  std::vector<std::string> absent, notes;
  std::vector<std::string> misfits;  ///< The decisive diagnoses.
  std::string suspect;               ///< The faint one.
};

/// The files that are one scheme's runs.
struct FileSeries {
  std::string name;
  std::vector<ScoredFile> files;
};

/// Measures and judges one scheme's files, which give up their fields.
[[nodiscard]] Results assess_series(FileSeries& series, const PreparedCase& prepared,
                                    const ScoreRequest& request, bool drawn);

}  // namespace mhdbench
