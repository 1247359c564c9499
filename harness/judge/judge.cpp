#include "harness/judge/judge.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "harness/judge/checks.hpp"

namespace mhdbench {
namespace {

struct NamedCheck {
  const char* name;
  judge::Check (*make)(const judge::Evidence&);
};

/// A cause comes before what it would also spoil.
constexpr std::array<NamedCheck, 10> check_table = {{
    {"positivity", judge::check_positivity},
    {"evolution", judge::check_evolution},
    {"size", judge::check_size},
    {"limit", judge::check_limit},
    {"order", judge::check_order},
    {"conservation", judge::check_conservation},
    {"div_b", judge::check_div_b},
    {"expansion_shock", judge::check_expansion_shock},
    {"overshoot", judge::check_overshoot},
    {"symmetry", judge::check_symmetry},
}};

/// A failure measures the least share of the end time that a run reached.
CheckRecord check_run(const std::vector<RunRecord>& runs) {
  CheckRecord check = {.name = "run", .verdict = Verdict::pass};
  for (const RunRecord& run : runs) {
    const std::string fault = fault_of(run);
    if (fault.empty()) continue;
    if (check.verdict == Verdict::pass) {
      check.reason = fmt::format("{}, {}", judge::on_cells(run), fault);
    }
    check.verdict = Verdict::fail;
    check.bound = Bound::at_least;
    check.measured = std::fmin(check.measured, run.share_reached.value_or(0));
  }
  return check;
}

/// A run that stops in an unphysical state is a failure of `run` and of `positivity` alike.
bool explains(const KnownFailure& known, const CheckRecord& check,
              const std::vector<RunRecord>& runs) {
  const auto stopped_unphysical = [](const RunRecord& run) {
    return run.ok() ||
           (run.failure->state && !(run.failure->state->rho > 0 && run.failure->state->p > 0));
  };
  return known.check == check.name ||
         (known.check == "positivity" && check.name == "run" && check.verdict == Verdict::fail &&
          std::ranges::all_of(runs, stopped_unphysical));
}

CheckRecord with_known_failures(CheckRecord check, const Promises& promises,
                                const std::vector<RunRecord>& runs) {
  const auto known = std::ranges::find_if(
      promises.known_failures, [&](const KnownFailure& k) { return explains(k, check, runs); });
  if (known == promises.known_failures.end()) return check;
  if (check.verdict == Verdict::fail) {
    if (known->worst &&
        judge::bounded(check.measured, check.bound, *known->worst, "").verdict == Verdict::fail) {
      check.reason += fmt::format("; a known failure excuses no worse than {:.3g}", *known->worst);
      return check;
    }
    check.verdict = Verdict::known_failure;
    check.reason = fmt::format("{} ({})", known->reason, check.reason);
    return check;
  }
  const std::optional<std::string>& suite = promises.as_described_in;
  if (check.verdict == Verdict::pass && suite && known->shows_in.value_or(*suite) == *suite &&
      check_run(runs).verdict == Verdict::pass) {
    check.verdict = Verdict::unexpected_pass;
    check.reason = known->reason;
  }
  return check;
}

}  // namespace

std::vector<CheckRecord> judge_runs(const CaseFacts& facts, const Promises& promises,
                                    const std::vector<RunRecord>& runs) {
  std::vector<CheckRecord> checks;
  const auto add = [&](const std::string& name, CheckRecord check) {
    check.name = name;
    check.case_name = runs.front().case_name;
    check.scheme = runs.front().scheme;
    checks.push_back(with_known_failures(std::move(check), promises, runs));
  };
  add("run", check_run(runs));
  if (!facts.reference_fault.empty()) add("reference", {.reason = facts.reference_fault});

  std::vector<RunRecord> good;
  std::ranges::copy_if(runs, std::back_inserter(good),
                       [](const RunRecord& run) { return fault_of(run).empty(); });
  if (good.empty()) return checks;
  for (const auto& [name, make] : check_table) {
    if (auto check = make({facts, promises, good})) add(name, std::move(*check));
  }
  return checks;
}

}  // namespace mhdbench
