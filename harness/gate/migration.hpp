#pragma once

#include <string>
#include <vector>

#include "harness/verify/plan.hpp"
#include "reports/records.hpp"

// Where a default has been corrected, the results of the old one live on under an option.
namespace mhdbench::gate {

/// Renames the series that a baseline stored under such a default, so that they are repeated as
/// they were. Gives a note for each renamed scheme.
[[nodiscard]] std::vector<std::string> name_former_defaults(Results& baseline);

/// The options that tell a new baseline's run from such a one.
[[nodiscard]] OptionValues options_to_store(const RunRecord& run);

}  // namespace mhdbench::gate
