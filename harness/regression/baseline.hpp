#pragma once

#include <filesystem>

#include "harness/regression/changes.hpp"
#include "harness/setup/plan.hpp"
#include "reports/records/records.hpp"

// A baseline is a results document, cut down to what the gate reruns and compares. Paths of case
// files in it start from its own `folder`.
namespace mhdbench::gate {

/// A baseline that lists a plan's runs, and has no numbers yet.
[[nodiscard]] Results list_runs(const Plan& plan, const std::filesystem::path& folder);

/// Lets each operand that is a file stand in for the listed case of its name.
void use_case_files(const std::vector<std::string>& operands, const std::filesystem::path& folder,
                    Results& listed);

/// What to give `load_case` for a listed case. The paths in a results file of `verify` start where
/// it ran.
[[nodiscard]] std::string case_origin(const Results& baseline, const std::string& name,
                                      const std::filesystem::path& folder);

/// Whether a baseline stores it: the case's own measurements, less those of time.
[[nodiscard]] bool is_gated_measurement(const Case& setup, const std::string& name);

/// With the round-off of each case's own scales. It refers to the plan.
[[nodiscard]] Tolerances tolerances_for(const Plan& plan, double relative);

/// The results of a plan as a baseline stores them: rounded, and without round-off.
[[nodiscard]] Results as_baseline(const Results& results, const Plan& plan,
                                  const std::filesystem::path& folder);

[[nodiscard]] std::set<SeriesKey> series_in(const Results& results);

/// The records of these series alone, with their cases.
[[nodiscard]] Results only_series(Results results, const std::set<SeriesKey>& kept);

/// Writes atomically, sorted by case and scheme so that a record keeps its line.
void write_baseline(Results baseline, const std::filesystem::path& file);

// Where a default has been corrected, the results of the old one live on under an option.

/// Renames the series that a baseline stored under such a default, so that they are repeated as
/// they were. Gives a note for each renamed scheme.
[[nodiscard]] std::vector<std::string> name_former_defaults(Results& baseline);

/// The options that tell a new baseline's run from such a one.
[[nodiscard]] OptionValues options_to_store(const RunRecord& run);

}  // namespace mhdbench::gate
