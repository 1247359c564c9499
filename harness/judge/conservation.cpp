#include <fmt/format.h>

#include <cmath>

#include "harness/judge/check.hpp"
#include "harness/measure/rates.hpp"

// The totals. On a tube the ends bring in t (F(left) - F(right)), so this also tests every term of
// the physical flux, to round-off.
namespace mhdbench {
namespace {

/// A code that sets a case up itself has its numbers to five or six digits.
constexpr double typed_digits = 2e-5;

/// What any sound scheme keeps, at least in the limit (Lax and Wendroff 1960). Powell's term and
/// its like change the other totals wherever div B is free to stray.
bool must_keep(const CaseFacts& facts, const std::string& quantity) {
  return quantity == "mass" || facts.domain.dimensions == 1 || facts.varying_axis;
}

CheckRecord drift_check(double drift, double limit, const std::string& quantity,
                        const RunRecord& run) {
  return bounded(drift, Bound::at_most, limit,
                 fmt::format("drift of {} {}", quantity, on_cells(run)));
}

void check_promised(const Evidence& evidence, const std::string& quantity, Check& worst) {
  for (const RunRecord& run : evidence.runs) {
    const double rounding = sum_round_off(evidence.facts, run);
    const auto balance = run.balances.find(quantity);
    if (balance != run.balances.end()) {
      const double limit = rounding + balance->second.boundary_doubt;
      keep_worse(worst, drift_check(balance->second.drift, limit, quantity, run));
    }
    // A run that was watched step by step also has the totals before a wave reached the boundary.
    if (run.drifts.contains(quantity) &&
        (balance == run.balances.end() || run.measurements.contains("drifts_until"))) {
      keep_worse(worst, drift_check(run.drifts.at(quantity), rounding, quantity, run));
    }
  }
}

/// Without a promise a drift may be a truncation error, if it falls as one.
void check_unpromised(const Evidence& evidence, const std::string& quantity, Check& worst) {
  const RunRecord* coarse = nullptr;
  const RunRecord* fine = nullptr;
  for (const RunRecord& run : evidence.runs) {
    if (!run.balances.contains(quantity)) continue;
    if (coarse == nullptr) coarse = &run;
    fine = &run;
  }
  if (fine == nullptr) return;
  const Balance& balance = fine->balances.at(quantity);
  const double limit = typed_digits + sum_round_off(evidence.facts, *fine) +
                       balance.boundary_doubt + balance.start_doubt;
  CheckRecord check = drift_check(balance.least_drift, limit, quantity, *fine);
  const double finer = refinement(evidence.facts, coarse->cells, fine->cells);
  if (check.verdict == Verdict::fail && finer > 1) {
    const double before = coarse->balances.at(quantity).least_drift;
    check = drift_check(balance.least_drift, limit + before / std::sqrt(finer), quantity, *fine);
    check.reason += fmt::format(", after {:.2g} {}", before, on_cells(*coarse));
  }
  keep_worse(worst, std::move(check));
}

Check check_conservation(const Evidence& evidence) {
  Check worst;
  for (const std::string_view name : conserved_names) {
    const std::string quantity(name);
    if (evidence.promises.conserved.contains(quantity)) {
      check_promised(evidence, quantity, worst);
    } else if (must_keep(evidence.facts, quantity)) {
      check_unpromised(evidence, quantity, worst);
    }
  }
  return worst.value_or(unjudged("what crosses the boundary is not known"));
}

}  // namespace

CheckInfo conservation_check() { return {.name = "conservation", .judge = check_conservation}; }

}  // namespace mhdbench
