#include "harness/judge/checks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace mhdbench::judge {

CheckRecord unjudged(std::string reason, double measured) {
  return {.measured = measured, .verdict = Verdict::not_judged, .reason = std::move(reason)};
}

CheckRecord bounded(double measured, Bound bound, double limit, std::string reason) {
  const bool holds = bound == Bound::at_most ? measured <= limit : measured >= limit;
  return {.measured = measured,
          .limit = limit,
          .bound = bound,
          .verdict = holds ? Verdict::pass : Verdict::fail,
          .reason = std::move(reason)};
}

void keep_worse(Check& worst, CheckRecord other) {
  if (worst && std::isnan(worst->measured)) return;
  if (!worst || !(other.measured / other.limit <= worst->measured / worst->limit)) {
    worst = std::move(other);
  }
}

std::string on_cells(const RunRecord& run) { return "on " + cells_text(run.cells) + " cells"; }

std::string at_position(const std::vector<double>& position) {
  if (position.size() == 1) return fmt::format("at x = {:.3g}", position.front());
  return fmt::format("at ({:.3g})", fmt::join(position, ", "));
}

double least_limit(double coarse, double fine, double finer) {
  return std::max(0.0, std::abs(fine) - std::abs(fine - coarse) / (std::sqrt(finer) - 1));
}

std::optional<std::string> boundary_doubt(const RunRecord& run) {
  const auto error = run.errors.find(all_variables);
  if (error == run.errors.end() || !(run.boundary_error.value_or(0) > error->second.l1)) {
    return std::nullopt;
  }
  return "a wave has left the box, so the boundary may be at fault: end earlier";
}

}  // namespace mhdbench::judge
