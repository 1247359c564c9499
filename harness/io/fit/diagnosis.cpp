#include "harness/io/fit/diagnosis.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

/// Another time or origin must move the waves by more cells than a scheme's own lag does.
constexpr double telling_cells = 1.5;

struct Suspect {
  double misfit = no_fit;
  std::string sign, flag;
  bool decisive = true;

  [[nodiscard]] std::string text(double present_misfit) const {
    return fmt::format("{}: that leaves {:.2g}% of the error. If so, give {}", sign,
                       100 * misfit / present_misfit, flag);
  }
};

/// The argument of the least value of `cost` in a range: a scan, refined twice around its best.
template <class Cost>
double best_argument(double lower, double upper, double preferred, const Cost& cost) {
  double best = preferred, least = cost(preferred);
  for (const int steps : {96, 16, 16}) {
    const double step = (upper - lower) / steps;
    std::vector<double> points;
    for (int i = 0; i <= steps; ++i) points.push_back(lower + i * step);
    // A periodic solution fits again after each period; the nearest one is meant.
    std::ranges::sort(points, {}, [&](double point) { return std::abs(point - preferred); });
    const double margin = steps > 16 ? 0.8 : 1;
    for (const double point : points) {
      if (const double value = cost(point); value < margin * least) {
        best = point;
        least = value;
      }
    }
    lower = best - 2 * step;
    upper = best + 2 * step;
  }
  return best;
}

class Diagnoser {
 public:
  Diagnoser(const FittedFile& file, const PreparedCase& prepared, const FileFlags& flags)
      : file_(file),
        flags_(flags),
        setup_(prepared.setup),
        grid_(file.fields.header.grid),
        given_{&prepared, file.interpretation, file.alignment.shift, file.fields.header.time},
        gauge_(file, given_, file.rows) {
    if (file.longer) whole_.emplace(file, given_, file.all_rows);
  }

  std::vector<Diagnosis> diagnose() {
    std::vector<Diagnosis> found;
    if (const auto units = try_units()) found.push_back(*units);
    if (const auto length =
            whole_ ? diagnose_length(file_, *whole_, given_, flags_) : std::nullopt) {
      found.push_back(*length);
      return found;
    }
    // Any reading that shrinks such numbers would seem to help.
    if (gauge_.negative_share(given_) > 0.5) {
      found.push_back(
          {"its density or pressure is negative in most cells; check what the columns "
           "hold (--columns)"});
      return found;
    }
    const double present = gauge_.misfit(given_);
    Suspect best = {telling_share * present};
    // A travelling wave cannot tell a time from an origin, so a later suspect must do clearly
    // better.
    std::vector<Suspect> suspects = {try_time(), try_origin(), try_axes(), try_gamma()};
    for (const Suspect& next : suspects) {
      if (next.misfit < (best.flag.empty() ? 1 : 0.9) * best.misfit) best = next;
    }
    constexpr double round_off = 1e-13;
    if (!best.flag.empty() && present > round_off) {
      found.push_back({best.text(present), best.decisive});
    }
    if (const auto sampling = found.empty() ? try_sampling() : std::nullopt) {
      found.push_back(*sampling);
    }
    if (std::ranges::none_of(found, &Diagnosis::decisive)) {
      if (const auto gross = try_gross(present)) found.push_back(*gross);
    }
    if (std::ranges::none_of(found, &Diagnosis::decisive)) {
      if (const auto branch = diagnose_branch(file_, gauge_, given_, flags_))
        found.push_back(*branch);
    }
    const Suspect& likeliest = *std::ranges::min_element(suspects, {}, &Suspect::misfit);
    if (best.flag.empty() && likeliest.misfit < present) {
      found.push_back({.text = likeliest.text(present), .decisive = false, .faint = true});
    }
    return found;
  }

 private:
  /// Adopts the units that it finds, so that a second fault can show.
  std::optional<Diagnosis> try_units() {
    // A field that has merely decayed by this factor has lost its shape too.
    constexpr double most_field_misfit = 0.3;
    Hypothesis other = given_;
    const bool to_gaussian = given_.interpretation.units == Units::heaviside;
    other.interpretation.units = to_gaussian ? Units::gaussian : Units::heaviside;
    const double left = gauge_.field_misfit(other);
    if (!(left < most_field_misfit && left < 0.4 * gauge_.field_misfit(given_)))
      return std::nullopt;
    given_ = other;
    return Diagnosis{fmt::format("B is too {} by a factor of sqrt(4 pi); give --units {}",
                                 to_gaussian ? "large" : "small",
                                 units_name(other.interpretation.units))};
  }

  [[nodiscard]] bool is_tube() const { return std::holds_alternative<TubeSetup>(setup_.initial); }

  [[nodiscard]] double telling_length() const {
    double widest = 0;
    for (int axis = 0; axis < setup_.domain.dimensions; ++axis) {
      widest = std::max(widest, grid_.width(axis, 0));
    }
    return telling_cells * widest;
  }

  [[nodiscard]] Suspect try_time() const {
    const bool stated = file_.stated_time.has_value();
    Hypothesis guess = given_;
    const auto cost = [&](double time) {
      guess.time = std::max(time, 0.0);
      return gauge_.misfit(guess);
    };
    const double latest = (is_tube() ? 4 : 2) * std::max(given_.time, setup_.time);
    const double left = cost(best_argument(0, latest, given_.time, cost));
    if (std::abs(guess.time - given_.time) * gauge_.fastest_signal() < telling_length()) return {};
    // A smooth wave that is late by its own clock has a phase error.
    return {left, fmt::format("it looks like t = {:.3g}, not {:.6g}", guess.time, given_.time),
            "--time with the time that the run reached", !flags_.time && (is_tube() || !stated)};
  }

  [[nodiscard]] Suspect try_origin() const {
    Suspect best;
    for (int axis = 0; axis < setup_.domain.dimensions; ++axis) {
      Hypothesis guess = given_;
      const auto cost = [&](double shift) {
        guess.shift[axis] = shift;
        return gauge_.misfit(guess);
      };
      const double now = given_.shift[axis], reach = 0.6 * setup_.domain.width(axis, 0);
      const double found = best_argument(now - reach, now + reach, now, cost);
      const double width = grid_.width(axis, 0);
      const double left = cost(now + width * std::round((found - now) / width));
      if (std::abs(guess.shift[axis] - now) < telling_length() || left >= best.misfit) continue;
      // Some part of a long file fits after any shift, and the next shift would be advised in turn.
      if (whole_ && !(whole_->misfit(guess) < telling_share * whole_->misfit(given_))) continue;
      best = {left,
              fmt::format("it looks shifted by {:.3g} along {}", guess.shift[axis] - now,
                          axis_names[(axis + given_.interpretation.axis) % 3]),
              origin_flag(setup_, guess.shift) + " or the exact place",
              flags_.origin.empty() && is_tube()};
    }
    return best;
  }

  [[nodiscard]] Suspect try_axes() const {
    Suspect best;
    for (int axis = 0; axis < grid_.dimensions && grid_.dimensions > 1; ++axis) {
      Hypothesis guess = given_;
      guess.interpretation.axis = axis;
      if (const double left = gauge_.misfit(guess); left < best.misfit) {
        best = {left, fmt::format("its {} looks like the case's x", axis_names[axis]),
                fmt::format("--axis {}", axis_names[axis]), !flags_.axis};
      }
    }
    return best;
  }

  [[nodiscard]] Suspect try_gamma() const {
    Suspect best;
    if (setup_.gas.is_isothermal()) return best;
    const std::vector<std::pair<double, std::string_view>> usual = {
        {1.1, "1.1"}, {4.0 / 3, "4/3"}, {1.4, "1.4"}, {5.0 / 3, "5/3"}, {2, "2"}, {3, "3"}};
    for (const auto& [gamma, spelling] : usual) {
      if (std::abs(gamma / setup_.gas.gamma - 1) < 0.1) continue;
      try {
        const PreparedCase other = prepare_case(with_gamma(setup_, gamma));
        if (!other.has_exact_reference()) continue;
        Hypothesis guess = given_;
        guess.prepared = &other;
        guess.interpretation.gas = other.setup.gas;
        const double left = gauge_.misfit(guess);
        if (left >= best.misfit) continue;
        best = {left,
                fmt::format("it looks like gamma = {}, not {:.6g}", spelling, setup_.gas.gamma),
                fmt::format("--gamma {}", spelling),
                !flags_.gamma_given && (is_tube() || file_.cells.subtracts_energy())};
      } catch (const InputError&) {
        continue;  // The case's wave or branch does not exist for this gamma.
      }
    }
    return best;
  }

  [[nodiscard]] std::optional<Diagnosis> try_sampling() const {
    // A scheme's damping also looks like averaging, so only a large gain tells.
    constexpr double sampling_share = 0.25;
    if (flags_.sampling) return {};
    const Sampling now = file_.fields.header.sampling;
    const Sampling other = now == Sampling::average ? Sampling::centre : Sampling::average;
    const double present = gauge_.cell_misfit(given_, now).value_or(0);
    const double left = gauge_.cell_misfit(given_, other).value_or(0);
    constexpr double round_off = 1e-13;
    if (!(left < sampling_share * present && present > round_off)) return {};
    return Diagnosis{
        fmt::format("its values look like {}: that leaves {:.2g}% of the error. If so, give "
                    "--sampling {}",
                    other == Sampling::average ? "cell averages" : "centre values",
                    100 * left / present, sampling_word(other)),
        false};
  }

  /// More than the most diffusive scheme errs by: Rusanov's spreads a jump over sqrt(h c t).
  [[nodiscard]] double smearing_misfit() const {
    const double reach =
        telling_length() + 2 * std::sqrt(telling_length() * gauge_.fastest_signal() * given_.time);
    const auto exact = exact_fields(*given_.prepared, grid_, Sampling::centre, given_.time);
    double most = 0;
    for (int axis = 0; axis < setup_.domain.dimensions; ++axis) {
      // The shorter moves serve where the whole one is a wavelength.
      for (const double share : {1.0, -1.0, 0.4, -0.15}) {
        most = std::max(most, gauge_.misfit_of(*exact, given_, axis, share * reach));
      }
    }
    return most;
  }

  /// The initial data alone are no yardstick: they solve a steady flow, or a wave after a period.
  [[nodiscard]] std::optional<Diagnosis> try_gross(double present) const {
    const double rounding = 1e-9 + 10 * file_.precision.value_or(0);
    const auto start = initial_fields(*given_.prepared, grid_, Sampling::centre);
    if (!(present > rounding && present >= gauge_.misfit_of(*start, given_) &&
          present > smearing_misfit())) {
      return std::nullopt;
    }
    if (file_.longer)
      return Diagnosis{"it is far from the solution, and " + file_.longer->advice()};
    return Diagnosis{fmt::format(
        "it is no nearer to the solution of {} than the initial data are, and further than any "
        "scheme's smearing explains; check the case and the columns (--columns)",
        setup_.name)};
  }

  const FittedFile& file_;
  const FileFlags& flags_;
  const Case& setup_;
  const Grid& grid_;
  Hypothesis given_;
  MisfitGauge gauge_;
  std::optional<MisfitGauge> whole_;  ///< Of all rows, if the file is much longer than the case.
};

}  // namespace

std::vector<Diagnosis> diagnose_fit(const FittedFile& file, const PreparedCase& prepared,
                                    const FileFlags& flags) {
  if (!prepared.has_exact_reference() && file.longer && flags.origin.empty()) {
    return {Diagnosis{file.longer->advice()}};
  }
  if (!prepared.has_exact_reference() || !file.fault.empty()) return {};
  return Diagnoser(file, prepared, flags).diagnose();
}

}  // namespace mhdbench
