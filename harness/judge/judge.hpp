#pragma once

#include <set>

#include "harness/setup/case_facts.hpp"
#include "reports/records/records.hpp"

namespace mhdbench {

/// What a scheme says of itself, and what a case excuses in it.
struct Promises {
  double order = 1;                   ///< On this case's flow, if that is smooth.
  std::optional<double> least_order;  ///< The case's own limit, in place of theory's.
  /// Those of `conserved_names` that it keeps to round-off, from the data that the bench hands out.
  std::set<std::string> conserved;
  bool solenoidal = false;  ///< div B stays at round-off.
  std::vector<KnownFailure> known_failures;
  /// The suite, if the runs are just those that the case describes; "" outside any.
  std::optional<std::string> as_described_in;
};

/// All that a check knows. Nothing here says who made the runs.
struct Evidence {
  const CaseFacts& facts;
  const Promises& promises;
  /// Those that reached the end with finite errors, coarsest first; never none.
  const std::vector<RunRecord>& runs;
};

/// Nothing where the check has no bearing on the case.
using Check = std::optional<CheckRecord>;

/// A row of the table of checks. Known failures, the gate and the outcome all go by it.
struct CheckInfo {
  std::string name;
  Check (*judge)(const Evidence&) = nullptr;
  bool of_accuracy = false;  ///< It bears on how near a run is to the right solution.
  /// The gate leaves its verdict aside, since a run's errors or its end tell of any change.
  bool told_by_numbers = false;
  bool sees_failed_runs = false;  ///< Its evidence holds every run.
  bool excusable = true;  ///< A known failure can name it, and a baseline can hold its failure.
  /// If given: whether a known failure of this check also excuses a run that stopped so.
  bool (*explains_stop)(const FailureRecord&) = nullptr;
};

[[nodiscard]] const std::vector<CheckInfo>& checks();

/// Null for a record that is not the judge's, such as an audit's.
[[nodiscard]] const CheckInfo* find_check(const std::string& name);

/// Throws InputError, with the nearest name, if one names a check that is not in the table.
void require_checks_of(const std::vector<KnownFailure>& known_failures);

/// The verdicts on one scheme's measured runs of a case, coarsest first. It is a pure function:
/// it runs nothing and reads no clock, and no later step changes what it gives.
[[nodiscard]] std::vector<CheckRecord> judge_runs(const CaseFacts& facts, const Promises& promises,
                                                  const std::vector<RunRecord>& runs);

/// A code that hands over face fields, and so has a div B, promises to keep that at round-off.
[[nodiscard]] bool has_div_b(const std::vector<RunRecord>& runs);

}  // namespace mhdbench
