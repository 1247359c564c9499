#include "harness/regression/changes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "harness/judge/judge.hpp"
#include "harness/measure/rates.hpp"
#include "reports/records/sorting.hpp"

namespace mhdbench::gate {
namespace {

/// Errors within the default tolerance move an order by up to 0.015.
constexpr double least_order_change = 0.05;

/// A measurement has no known scale; below this it is taken for round-off.
constexpr double measurement_round_off = 1e-10;

/// One round-off can tip a cell into a fallback, and its neighbours after it.
constexpr double fallback_share = 0.02;

template <class Record, class Key>
auto index_by(const std::vector<Record>& records, Key key) {
  std::map<decltype(key(records.front())), const Record*> index;
  for (const Record& record : records) index.emplace(key(record), &record);
  return index;
}

std::pair<SeriesKey, std::string> check_key(const CheckRecord& check) {
  return {key_of(check), check.name};
}

class ChangeFinder {
 public:
  explicit ChangeFinder(const Tolerances& tolerances) : tolerances_(tolerances) {}

  void compare_runs(const Results& before, const Results& after) {
    const auto key = [](const RunRecord& run) { return std::pair(key_of(run), run.cells); };
    const auto old_runs = index_by(before.runs, key), new_runs = index_by(after.runs, key);
    for (const RunRecord& run : before.runs) {
      look_at(run, run.cells);
      if (new_runs.contains(key(run))) {
        compare_run(run, *new_runs.at(key(run)));
      } else {
        add(ChangeKind::missing, "this run was not made");
      }
    }
    for (const RunRecord& run : after.runs) {
      look_at(run, run.cells);
      if (!old_runs.contains(key(run))) add(ChangeKind::missing, "the baseline lacks this run");
    }
  }

  /// An order beside a failed run or at the floor has no value; the runs tell of any change.
  void compare_orders(const Results& before, const Results& after) {
    const auto key = [](const RateRecord& rate) {
      return std::tuple(key_of(rate), rate.variable, rate.norm);
    };
    const auto new_rates = index_by(after.rates, key);
    const double allowed = std::max(least_order_change, 3 * tolerances_.relative);
    for (const RateRecord& rate : before.rates) {
      const auto found = new_rates.find(key(rate));
      if (found == new_rates.end() || found->second->orders.size() != rate.orders.size()) continue;
      look_at(rate, {});
      for (std::size_t pair = 0; pair < rate.orders.size(); ++pair) {
        const double was = rate.orders[pair].value, is = found->second->orders[pair].value;
        if (!(std::abs(is - was) > allowed + noise_in("order"))) continue;
        add(is < was ? ChangeKind::lower_order : ChangeKind::improvement,
            fmt::format("{} order of {} from grid {} to {}", rate.norm, rate.variable, pair + 1,
                        pair + 2),
            was, is);
      }
    }
  }

  void compare_checks(const Results& before, const Results& after) {
    const auto old_checks = index_by(before.checks, check_key);
    for (const CheckRecord& check : after.checks) {
      if (is_told_by_numbers(check)) continue;
      const auto old = old_checks.find(check_key(check));
      const bool failed = old != old_checks.end() && is_failed(*old->second);
      look_at(check, {});
      if (is_failed(check) && !failed) {
        add(ChangeKind::new_failure,
            fmt::format(
                "the check {} fails: {}{}", check.name, check.reason,
                std::isnan(check.measured) ? "" : fmt::format(" ({:.3g})", check.measured)));
      } else if (failed && check.verdict == Verdict::pass) {
        add(ChangeKind::improvement, fmt::format("the check {} no longer fails", check.name));
      }
    }
  }

  /// Some checks, such as "evolution", have a record only while they fail. A series that was not
  /// run, or that stopped, lacks records for another reason.
  void find_vanished_failures(const Results& before, const Results& after) {
    std::map<SeriesKey, bool> sound;
    for (const RunRecord& run : after.runs) {
      sound.try_emplace(key_of(run), true).first->second &= fault_of(run).empty();
    }
    const auto new_checks = index_by(after.checks, check_key);
    for (const CheckRecord& check : before.checks) {
      if (is_told_by_numbers(check) || !is_failed(check) || !sound[key_of(check)] ||
          new_checks.contains(check_key(check))) {
        continue;
      }
      look_at(check, {});
      add(ChangeKind::improvement, fmt::format("the check {} no longer fails", check.name));
    }
  }

  std::vector<Change> changes;

 private:
  void look_at(const auto& record, const CellCounts& cells) {
    place_ = {record.case_name, record.scheme, cells};
  }

  /// Of the run or the series that is looked at.
  [[nodiscard]] double noise_in(std::string_view what) const {
    const auto run = tolerances_.noise.find({key_of(place_), place_.cells});
    if (run == tolerances_.noise.end()) return 0;
    const auto spread = run->second.find(std::string(what));
    return spread == run->second.end() ? 0 : spread->second;
  }

  void add(ChangeKind kind, std::string what, double before = not_measured,
           double after = not_measured) {
    changes.push_back(
        {place_.case_name, place_.scheme, place_.cells, kind, std::move(what), before, after});
  }

  void compare_run(const RunRecord& before, const RunRecord& after) {
    if (before.ok() && !after.ok()) add(ChangeKind::new_failure, fault_of(after));
    if (!before.ok() && after.ok()) add(ChangeKind::improvement, "the run no longer fails");
    if (!after.ok()) return;
    if (const std::string fault = fault_of(after); !fault.empty()) {
      add(ChangeKind::not_finite, fault);
      return;
    }
    if (!before.ok()) return;
    compare_errors(before, after);
    compare_fallbacks(static_cast<double>(before.fallbacks), static_cast<double>(after.fallbacks));
    compare_measurements(before, after);
    // An outside program has none unless it writes its face fields.
    if (!std::isnan(before.div_b)) {
      compare_number("div B", before.div_b, after.div_b,
                     round_off_limit + unit_round_off(after) + noise_in("div B"));
    }
  }

  void compare_number(const std::string& what, double before, double after, double round_off,
                      bool lower_is_better = true) {
    if (!std::isfinite(after)) {
      add(ChangeKind::not_finite, what + " is not finite");
    } else if (!std::isfinite(before)) {
      add(ChangeKind::missing, "the baseline has no number for " + what);
    } else if (std::abs(after - before) > tolerances_.relative * std::abs(before) + round_off) {
      const ChangeKind kind = after > before ? ChangeKind::larger_error : ChangeKind::improvement;
      add(lower_is_better ? kind : ChangeKind::measurement, what, before, after);
    }
  }

  /// A baseline leaves out the variables whose errors are round-off.
  void compare_errors(const RunRecord& before, const RunRecord& after) {
    for (const auto& [variable, norms] : after.errors) {
      const double round_off = tolerances_.round_off(after, variable);
      const double scale = tolerances_.scale(after, variable);
      if (!before.errors.contains(variable)) {
        if (norms.linf <= round_off + noise_in("linf") * scale) continue;
        add(ChangeKind::missing, fmt::format("l1 error of {}: round-off or absent", variable), 0,
            norms.l1);
        continue;
      }
      for (const std::string_view norm : norm_names) {
        compare_number(fmt::format("{} error of {}", norm, variable),
                       before.errors.at(variable).get(norm), norms.get(norm),
                       round_off + noise_in(norm) * scale);
      }
    }
    for (const auto& [variable, norms] : before.errors) {
      if (after.errors.contains(variable) || norms.linf <= tolerances_.round_off(after, variable)) {
        continue;
      }
      add(ChangeKind::missing, fmt::format("the error of {} was not measured", variable));
    }
  }

  void compare_fallbacks(double before, double after) {
    if (std::abs(after - before) <=
        std::min(fallback_share, 4 * tolerances_.relative) * before + noise_in("fallbacks")) {
      return;
    }
    add(after > before ? ChangeKind::more_fallbacks : ChangeKind::improvement, "fallbacks", before,
        after);
  }

  void compare_measurements(const RunRecord& before, const RunRecord& after) {
    for (const auto& [name, value] : before.measurements) {
      // These follow from the errors and the time step.
      if (std::ranges::count(reserved_measurements, name) > 0) continue;
      const auto found = after.measurements.find(name);
      if (found == after.measurements.end()) {
        add(ChangeKind::missing, name + " was not measured");
      } else if (std::isfinite(value) || std::isfinite(found->second)) {
        // A file holds an infinity as it holds NaN.
        compare_number(name, value, found->second,
                       measurement_round_off + noise_in("measurement " + name), false);
      }
    }
  }

  const Tolerances& tolerances_;
  Change place_;
};

/// From 0 to 1; 0 without numbers.
double size_of_change(const Change& change) {
  const double size =
      std::abs(change.after - change.before) / (std::abs(change.after) + std::abs(change.before));
  return std::isnan(size) ? 0 : size;
}

}  // namespace

std::string_view kind_name(ChangeKind kind) {
  constexpr std::array<std::string_view, 8> names = {
      "not finite",  "missing",        "new failure",         "larger error",
      "lower order", "more fallbacks", "changed measurement", "improvement"};
  return names.at(static_cast<std::size_t>(kind));
}

double Tolerances::round_off(const RunRecord& run, const std::string& variable) const {
  return unit_round_off(run) * scale(run, variable);
}

std::string Change::text() const {
  if (std::isnan(before)) return what;
  std::string numbers = fmt::format("{}: {:.4g} -> {:.4g}", what, before, after);
  if (!(before > 0)) return numbers;
  const double ratio = after / before;
  return ratio >= 10 ? fmt::format("{} ({:.3g} times)", numbers, ratio)
                     : fmt::format("{} ({:+.3g}%)", numbers, 100 * (ratio - 1));
}

bool is_told_by_numbers(const CheckRecord& check) {
  const CheckInfo* const row = find_check(check.name);
  return row == nullptr || row->told_by_numbers;
}

bool is_failed(const CheckRecord& check) {
  return check.verdict == Verdict::fail || check.verdict == Verdict::known_failure;
}

std::vector<Change> find_changes(const Results& before, const Results& after,
                                 const Tolerances& tolerances) {
  ChangeFinder finder(tolerances);
  finder.compare_runs(before, after);
  finder.compare_orders(before, after);
  finder.compare_checks(before, after);
  finder.find_vanished_failures(before, after);
  sort_stably(finder.changes, {},
              [](const Change& change) { return std::pair(change.kind, -size_of_change(change)); });
  return std::move(finder.changes);
}

}  // namespace mhdbench::gate
