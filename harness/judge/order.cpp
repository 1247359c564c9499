#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "harness/arithmetic.hpp"
#include "harness/judge/check.hpp"
#include "harness/measure/rates.hpp"

// The order check: the observed order of accuracy, or convergence rate, fitted over all grids that
// resolve the flow and lie above the floor.
namespace mhdbench {
namespace {

/// A limiter clips each extremum over a width h^(2/3), where a second-order method's error is then
/// h^(4/3); in a system that error spreads. So a third of the order is allowed, but less than 1, so
/// that the next lower order always fails. First order has no limiter, only its damping.
double least_smooth_order(double order) {
  return order - std::min(order / (order < 2 ? 4 : 3), 0.75);
}

/// A contact converges as h^(p / (p + 1)) (Banks, Aslam and Rider 2008), and beside a jump limiters
/// leave no method more than second order. Shocks and the corners of fans make the slope uneven on
/// any grid, so two thirds of that must show.
double least_jump_order(double order) {
  const double p = std::min(order, 2.0);
  return 2.0 / 3 * p / (p + 1);
}

/// Coarse grids may flatter the fit, so the finest pair must show this share of the order, as an
/// error that levels off does not.
constexpr double least_final_share = 0.6;

/// Once a sound scheme loses this share of a wave, its error no longer goes as a power of h.
constexpr double unresolved_share = 0.25;
/// From this share on, a limiter has squared or clipped the wave as far as it can.
constexpr double marginal_share = 0.05;

bool resolves(const CaseFacts& facts, const RunRecord& run) {
  return facts.has_jumps() || !run.size ||
         run.size->yardstick_error <= unresolved_share * run.size->structure;
}

/// The orders between neighbouring grids, as points on a curve of log error against log cells.
struct ErrorCurve {
  std::vector<double> log_cells = {0}, log_gain = {0}, orders;
  std::size_t first = 0, last = 0;  ///< The runs at its ends.
  bool reaches_floor = false;

  [[nodiscard]] bool is_rising() const {
    return orders.size() > 1 && orders.back() > orders[orders.size() - 2] + 0.05;
  }
  [[nodiscard]] double slope() const { return fitted_slope(log_cells, log_gain); }
};

ErrorCurve curve_of(const Evidence& evidence, const std::string& variable, std::size_t first) {
  const auto& [facts, promises, runs] = evidence;
  ErrorCurve curve;
  for (std::size_t fine = first + 1; fine < runs.size(); ++fine) {
    const Order order = order_between(facts, runs, fine - 1, fine, variable, "l1");
    curve.reaches_floor = order.at_floor || (curve.reaches_floor && std::isnan(order.value));
    if (std::isnan(order.value)) continue;
    if (curve.orders.empty()) curve.first = fine - 1;
    curve.last = fine;
    const double step = std::log(refinement(facts, runs[fine - 1].cells, runs[fine].cells));
    curve.log_cells.push_back(curve.log_cells.back() + step);
    curve.log_gain.push_back(curve.log_gain.back() + order.value * step);
    curve.orders.push_back(order.value);
  }
  return curve;
}

/// Whether two terms of the error, in h^p and h^(p + 1), cancel on the last grid but one, so that
/// the finest pair is slow only because it starts too low. No sum of such terms with one sign falls
/// faster than h^(p + 1). Across the dip they show an order from p to p + 1, where a term of the
/// next lower order that cancels there leaves p - 1/2, and a floor p / 2. A scheme that is faster
/// than it says could stall unseen, so the error must also go on falling as h.
bool ends_in_dip(const ErrorCurve& curve, double order) {
  const std::size_t pairs = curve.orders.size();
  if (pairs < 2) return false;
  const double across = (curve.log_gain[pairs] - curve.log_gain[pairs - 2]) /
                        (curve.log_cells[pairs] - curve.log_cells[pairs - 2]);
  return curve.orders[pairs - 2] > order + 1 && across >= order - 0.25 && across < order + 1 &&
         curve.orders.back() >= 1;
}

CheckRecord order_check(double order, double limit, const std::string& variable,
                        const RunRecord& coarse, const RunRecord& fine) {
  return bounded(order, Bound::at_least, limit,
                 fmt::format("L1 of {} from {} to {} cells",
                             variable == all_variables ? "all variables" : variable,
                             cells_text(coarse.cells), cells_text(fine.cells)));
}

CheckRecord check_smooth_curve(const Evidence& evidence, const std::string& variable,
                               const ErrorCurve& curve) {
  const auto& [facts, promises, runs] = evidence;
  const auto on_finest_pair = [&](double limit) {
    return order_check(curve.orders.back(), limit, variable, evidence.runs[curve.last - 1],
                       evidence.runs[curve.last]);
  };
  if (promises.least_order) return on_finest_pair(*promises.least_order);
  CheckRecord fitted = order_check(curve.slope(), least_smooth_order(promises.order), variable,
                                   runs[curve.first], runs[curve.last]);
  if (fitted.verdict == Verdict::pass) {
    CheckRecord last = on_finest_pair(least_final_share * promises.order);
    return last.verdict == Verdict::pass || ends_in_dip(curve, promises.order) ? fitted : last;
  }
  // Coarse grids can also lower the fitted order, so the finest pair alone may pass.
  CheckRecord last = on_finest_pair(fitted.limit);
  return last.verdict == Verdict::pass ? last : fitted;
}

bool is_below_yardstick(const RunRecord& run) {
  return run.size && run.size->error <= run.size->yardstick_error;
}

/// Why a low order on smooth flow may be the grids' doing; nothing if it is not.
std::optional<std::string> smooth_doubt(const Evidence& evidence, const ErrorCurve& curve) {
  const RunRecord& coarse = evidence.runs[curve.first];
  const bool is_marginal =
      coarse.size && coarse.size->yardstick_error > marginal_share * coarse.size->structure;
  const bool may_yet_rise = is_marginal && is_below_yardstick(evidence.runs[curve.last]) &&
                            (curve.orders.size() == 1 || curve.is_rising());
  if (curve.slope() <= 0 || (resolves(evidence.facts, coarse) && !may_yet_rise))
    return std::nullopt;
  return "these grids hardly resolve the flow" + finer_grids_advice;
}

/// Why a low slope on a tube is not the scheme's doing; nothing if it is.
std::optional<std::string> jump_doubt(const Evidence& evidence, const ErrorCurve& curve,
                                      double limit) {
  const RunRecord& coarse = evidence.runs[curve.first];
  const RunRecord& fine = evidence.runs[curve.last];
  if (curve.reaches_floor) return "a finer grid has reached the floor";
  if (auto doubt = boundary_doubt(fine)) return doubt;
  // The waves of a very diffusive scheme overlap until the grid is much finer than these.
  if (evidence.promises.order < 2 && curve.slope() >= 0.75 * limit &&
      size_check().judge(evidence)->verdict == Verdict::pass) {
    return "it falls, and its size suits a first-order scheme" + finer_grids_advice;
  }
  if (!coarse.size || !is_below_yardstick(fine)) {
    return std::nullopt;
  }
  // The slope wavers with where each jump lies in its cell. An error that falls, and is below a
  // sound scheme's, is no sign of a fault.
  if (curve.slope() >= limit / 2) return "it falls, and is below that of " + fine.size->yardstick;
  const double sound =
      std::log(coarse.size->yardstick_error / fine.size->yardstick_error) / curve.log_cells.back();
  if (sound >= limit) return std::nullopt;
  return fmt::format("these grids are too coarse: {} shows {:.2f}", fine.size->yardstick, sound);
}

/// What a user should try next.
std::string advice(const Evidence& evidence, const ErrorCurve& curve) {
  const std::vector<double>& orders = curve.orders;
  if (curve.slope() < 0 || orders.back() < 0) {
    return "; the error grows as the grid is refined, as an unstable or a wrong scheme's does";
  }
  const bool is_small = size_check().judge(evidence)->verdict != Verdict::fail;
  return curve.is_rising() && is_small && orders[orders.size() - 2] > 0
             ? "; it is still rising" + finer_grids_advice
             : "";
}

CheckRecord check_variable(const Evidence& evidence, const std::string& variable) {
  const auto& [facts, promises, runs] = evidence;
  const auto resolved = std::ranges::find_if(
      runs, [&](const RunRecord& run) { return resolves(evidence.facts, run); });
  ErrorCurve curve =
      curve_of(evidence, variable, promises.least_order ? 0 : resolved - runs.begin());
  if (curve.orders.empty() && !curve.reaches_floor) curve = curve_of(evidence, variable, 0);
  if (curve.orders.empty()) {
    if (curve.reaches_floor) {
      return unjudged("the error is at its floor: round-off, or the reference's own");
    }
    return unjudged(facts.has_finest_reference ? "against a finer run, an order needs three grids"
                                               : "an order needs errors on two grids");
  }
  CheckRecord check =
      facts.has_jumps()
          ? order_check(curve.slope(),
                        promises.least_order.value_or(least_jump_order(promises.order)), variable,
                        runs[curve.first], runs[curve.last])
          : check_smooth_curve(evidence, variable, curve);
  if (check.verdict == Verdict::pass) return check;
  const auto doubt =
      facts.has_jumps() ? jump_doubt(evidence, curve, check.limit) : smooth_doubt(evidence, curve);
  if (doubt) check.verdict = Verdict::not_judged;
  check.reason += doubt ? "; " + *doubt : advice(evidence, curve);
  return check;
}

/// The order of the total hides one variable whose error never falls. In a manufactured case it
/// also hides one that begins to level off, as a small wrong term makes it. A variable with a
/// lesser error is not asked, since two truncation errors may nearly cancel in it.
Check check_leading_variables(const Evidence& evidence) {
  constexpr double any_fall = 0.1;       // Under a third of what a contact asks of first order.
  constexpr double leading_share = 0.5;  // Of the largest error, each over its scale.
  const auto& [facts, promises, runs] = evidence;
  // The finest run has no errors where it is the reference.
  const std::size_t fine = runs.size() - (runs.back().errors.empty() ? 2 : 1);
  const bool asks_more = facts.is_manufactured && !promises.least_order;
  const std::size_t coarse = asks_more ? fine - 1 : 0;
  const double least_order = asks_more ? least_final_share * promises.order : any_fall;
  std::multimap<double, std::string, std::greater<>> by_size;
  for (const auto& [variable, error] : runs[fine].errors) {
    if (variable != all_variables) by_size.emplace(error.l1 / facts.scale(variable), variable);
  }
  for (const auto& [size, variable] : by_size) {
    if (size < leading_share * by_size.begin()->first) break;
    const double order = order_between(facts, runs, coarse, fine, variable, "l1").value;
    if (!(order < least_order)) continue;
    if (asks_more && ends_in_dip(curve_of(evidence, variable, 0), promises.order)) continue;
    return order_check(order, least_order, variable + ", a leading part of the error,",
                       runs[coarse], runs[fine]);
  }
  return std::nullopt;
}

/// Theory gives no order here, but a scheme must come nearer to its own finest run.
CheckRecord check_growth(const Evidence& evidence) {
  const ErrorCurve curve = curve_of(evidence, all_variables, 0);
  const std::vector<RunRecord>& runs = evidence.runs;
  if (curve.orders.empty() || runs[curve.last].errors.at(all_variables).l1 <=
                                  runs[curve.first].errors.at(all_variables).l1) {
    return unjudged("theory gives no order for jumps without an exact solution");
  }
  return {.reason =
              fmt::format("the distance from the finest run grows from {} to {} cells",
                          cells_text(runs[curve.first].cells), cells_text(runs[curve.last].cells))};
}

Check check_order(const Evidence& evidence) {
  const auto& [facts, promises, runs] = evidence;
  if (!facts.has_exact_reference && !facts.has_finest_reference) {
    return unjudged("there is no reference");
  }
  if (runs.back().time == 0) return unjudged("these are the initial data");
  if (facts.has_jumps() && !facts.has_exact_reference && !promises.least_order) {
    return check_growth(evidence);
  }
  std::vector<std::string> variables = facts.expect.variables;
  if (variables.empty()) variables = {all_variables};
  variables.insert(variables.end(), facts.exact_scalars.begin(), facts.exact_scalars.end());
  const auto rank = [](const CheckRecord& check) {
    return std::pair(check.verdict == Verdict::fail   ? 0
                     : check.verdict == Verdict::pass ? 1
                                                      : 2,
                     check.measured);
  };
  Check worst;
  for (const std::string& variable : variables) {
    CheckRecord check = check_variable(evidence, variable);
    if (!worst || rank(check) < rank(*worst)) worst = std::move(check);
  }
  // Between jumps that still overlap, one variable's error may well stall while it is small.
  if (worst->verdict != Verdict::pass || boundary_doubt(runs.back()) ||
      (facts.has_jumps() && is_below_yardstick(runs.back()))) {
    return worst;
  }
  return check_leading_variables(evidence).value_or(*worst);
}

}  // namespace

CheckInfo order_check() {
  return {.name = "order", .judge = check_order, .of_accuracy = true, .told_by_numbers = true};
}

}  // namespace mhdbench
