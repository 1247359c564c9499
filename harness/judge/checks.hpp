#pragma once

#include <optional>
#include <string>
#include <vector>

#include "harness/judge/facts.hpp"

// The checks, one file each, and what they share. judge.cpp has their table, and gives the names.
namespace mhdbench::judge {

struct Evidence {
  const CaseFacts& facts;
  const Promises& promises;
  /// Those that reached the end with finite errors, coarsest first; never none.
  const std::vector<RunRecord>& runs;
};

/// Nothing where the check has no bearing on the case.
using Check = std::optional<CheckRecord>;

[[nodiscard]] Check check_positivity(const Evidence& evidence);
[[nodiscard]] Check check_size(const Evidence& evidence);
[[nodiscard]] Check check_limit(const Evidence& evidence);
[[nodiscard]] Check check_order(const Evidence& evidence);
[[nodiscard]] Check check_evolution(const Evidence& evidence);
[[nodiscard]] Check check_conservation(const Evidence& evidence);
[[nodiscard]] Check check_div_b(const Evidence& evidence);
[[nodiscard]] Check check_overshoot(const Evidence& evidence);
[[nodiscard]] Check check_expansion_shock(const Evidence& evidence);
[[nodiscard]] Check check_symmetry(const Evidence& evidence);

[[nodiscard]] CheckRecord unjudged(std::string reason, double measured = not_measured);

/// NaN is on the wrong side of every limit.
[[nodiscard]] CheckRecord bounded(double measured, Bound bound, double limit, std::string reason);

/// Keeps whichever of two checks "at most" has used more of its limit. NaN uses the most.
void keep_worse(Check& worst, CheckRecord other);

/// "on 64x32 cells".
[[nodiscard]] std::string on_cells(const RunRecord& run);

/// "at x = 0.31" or "at (0.31, 0.5)".
[[nodiscard]] std::string at_position(const std::vector<double>& position);

/// The least size that a quantity can tend to, if it was `coarse`, is `fine` on a grid `finer`
/// times finer, and converges as slowly as anything does beside a jump: as the root of the width.
[[nodiscard]] double least_limit(double coarse, double fine, double finer);

/// Why a tube's errors may not be the scheme's; nothing if they are.
[[nodiscard]] std::optional<std::string> boundary_doubt(const RunRecord& run);

}  // namespace mhdbench::judge
