#pragma once

#include <vector>

#include "harness/outside/score/fitted_file.hpp"

namespace mhdbench {

/// Makes the fields of a file whose rows have been placed and whose header is set. It also finds
/// what the file lacks, and what its columns mean. `points` are those of a list, or none.
void fill_fields(FittedFile& file, const PreparedCase& prepared, const std::vector<double>& points);

}  // namespace mhdbench
