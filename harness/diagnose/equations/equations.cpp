#include "harness/diagnose/equations/equations.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "harness/diagnose/equations/causes.hpp"
#include "harness/diagnose/lab/lab.hpp"
#include "harness/lists.hpp"
#include "reports/records/sorting.hpp"

namespace mhdbench::diagnosis {
namespace {

/// A run lasts this long, times the width of its cells. So it has the same few steps on each grid,
/// and the errors in space and in time form one power series.
constexpr double time_per_width = 0.75;

std::string axes_text(const std::vector<int>& axes, std::string_view between) {
  return fmt::format("{}",
                     fmt::join(mapped(axes, [](int axis) { return axis_names[axis]; }), between));
}

/// The means differ in size and in sign from flow to flow, or the terms could not be told apart.
std::vector<Flow> flows_along(int axis) {
  constexpr int count = 6;
  constexpr double amplitude = 0.17;
  Dice dice(5);
  std::vector<Flow> flows;
  for (int n = 0; n < count; ++n) {
    Flow flow = {random_state(dice)};
    // Both signs of the normal velocity and of the normal field, in every combination.
    flow.mean.vx = std::copysign(flow.mean.vx, n % 2 - 0.5);
    flow.mean.bx = std::copysign(flow.mean.bx, n / 2 % 2 - 0.5);
    add_random_modes({{1, 0, 0}, {2, 0, 0}}, amplitude, dice, flow);
    flows.push_back(turned_to(axis, flow));
  }
  return flows;
}

/// The field varies more than the gas, since the terms that need two axes are the field's.
std::vector<Flow> flows_across(int first_axis, int count) {
  constexpr double amplitude = 0.08, field_gain = 4;
  Dice dice(6);
  std::vector<Flow> flows;
  for (int n = 0; n < count; ++n) {
    Flow flow = {random_state(dice)};
    add_random_modes({{1, 1, 0}, {1, -1, 0}}, amplitude, dice, flow);
    for (Mode& mode : flow.modes) {
      if (mode.amplitude.bx != 0) mode.amplitude = field_gain * mode.amplitude;
    }
    flows.push_back(turned_to(first_axis, flow));
  }
  return flows;
}

class Measurement {
 public:
  explicit Measurement(const Subject& subject) : subject_(subject), lab_(subject) {}

  EquationFindings findings() && {
    const int most = subject_.dimensions;
    for (int axis = 0; axis < most; ++axis) add(along(axis, most));
    if (most > 1) {
      // A code of several dimensions may have other lines for runs of one.
      MeasuredEquations alone = along(0, 1);
      is_of_1d_runs_ = found_.hold() && !alone.hold();
      if (is_of_1d_runs_) replace_x(std::move(alone));
      const bool is_known = found_.misfits.empty() && !is_of_1d_runs_ && !lab_.finding().is_fault();
      for (int axis = 0; axis < (most == 2 ? 1 : 3); ++axis) across(axis, is_known);
    }
    return report();
  }

 private:
  /// The runs of the flows on three grids; the first is kept as an example of them.
  std::vector<Run> run(const std::vector<Flow>& flows, const std::vector<int>& axes, int dimensions,
                       Index coarsest) {
    std::vector<Trial> trials;
    for (std::size_t n = 0; n < flows.size(); ++n) {
      for (int level = 0; level < grid_levels; ++level) {
        const Index cells = coarsest << level;
        const std::string name = fmt::format("{}equations-{}d-{}-{}-{}",
                                             subject_.gas.is_isothermal() ? "isothermal-" : "",
                                             dimensions, axes_text(axes, ""), n + 1, cells);
        trials.push_back(subject_.trial(name, flows[n], slab(dimensions, axes, cells, cell_aspect),
                                        time_per_width / static_cast<double>(cells)));
      }
    }
    std::vector<Run> runs = lab_.run(trials);
    examples_.insert_or_assign(axes, runs.front().saved);
    return runs;
  }

  MeasuredEquations along(int axis, int dimensions) {
    constexpr Index coarsest = 128;
    MeasuredEquations equations = unmeasured_equations(subject_, axis);
    const auto earlier = examples_;
    lab_.judge([&] {
      const WeakForm form(run(flows_along(axis), {axis}, dimensions, coarsest), {axis});
      equations = measure_along(subject_, form, axis);
      return Property{};
    });
    if (!found_.hold() && dimensions < subject_.dimensions) examples_ = earlier;
    return equations;
  }

  void across(int axis, bool are_other_terms_known) {
    constexpr Index coarsest = 32;
    const std::vector<int> axes = {axis, (axis + 1) % 3};
    // In 3D each term shows in two planes.
    const std::vector<Flow> flows = flows_across(axis, subject_.dimensions == 2 ? 2 : 1);
    lab_.judge([&] {
      const std::vector<Run> runs = run(flows, axes, subject_.dimensions, coarsest);
      if (!are_other_terms_known) return Property{};
      measure_across(subject_, WeakForm(runs, axes), axes, found_);
      has_planes_ = true;
      return Property{};
    });
  }

  void add(MeasuredEquations more) {
    if (found_.terms.empty() || (found_.gamma.holds() && !more.gamma.holds()))
      found_.gamma = more.gamma;
    if (found_.energy_parts.empty()) found_.energy_parts = more.energy_parts;
    std::ranges::move(more.terms, std::back_inserter(found_.terms));
    std::ranges::move(more.misfits, std::back_inserter(found_.misfits));
  }

  void replace_x(MeasuredEquations alone) {
    std::erase_if(found_.terms, [](const MeasuredTerm& term) { return term.flux.axis == 0; });
    add(std::move(alone));
  }

  [[nodiscard]] std::vector<SavedCase> example_for(const FluxTerm& flux) const {
    for (const auto& [axes, saved] : examples_) {
      if (std::ranges::count(axes, flux.axis) > 0 && (axes.size() > 1) == flux.needs_two_axes()) {
        return {saved};
      }
    }
    return {};
  }

  /// About the worst of the misfits that are, or are not, of the induction equation in a plane.
  [[nodiscard]] Property judge_misfits(bool of_emf) const {
    std::vector<Misfit> misfits = found_.misfits;
    std::erase_if(misfits, [&](const Misfit& misfit) {
      return (misfit.axes.size() > 1 && is_induction(misfit.equation)) != of_emf;
    });
    if (misfits.empty()) return {};
    const Misfit& worst = *std::ranges::max_element(misfits, {}, &Misfit::share);
    const bool is_plane = worst.axes.size() == 1;
    return {
        .status = Status::fails,
        .detail = fmt::format(
            "where the flow varies along {}, no sum of flux terms gives the change of {}: {:.3g}% "
            "of it is left over, however fine the grid",
            axes_text(worst.axes, " and "), conserved_names[worst.equation], 100 * worst.share),
        .cause = of_emf ? "a wrong corner EMF, or a wrong index or cell width in its curl"
                 : is_plane
                     ? "a Riemann solver that does not give the physical flux for equal states, as "
                       "with a wrong star state or wave speed; or a source or a diffusion left on"
                     : "a wrong term in the derivative of the normal field, as in Powell's source, "
                       "or a mixed-up index between the axes",
        .cases = {examples_.at(worst.axes)},
        .is_vague = !is_plane &&
                    !std::ranges::all_of(found_.terms, &Coefficient::holds, &MeasuredTerm::value)};
  }

  [[nodiscard]] Property judge_terms(const EquationFindings& found) const {
    if (found.faults.empty()) {
      if (Property lost = lab_.finding(); lost.is_fault()) return lost;
      const auto resolved = std::ranges::count_if(found.terms, &Term::is_resolved);
      if (resolved == std::ssize(found.terms)) {
        return {.detail = fmt::format("all {} terms hold", resolved)};
      }
      return {.status = Status::not_judged,
              .detail = fmt::format("only {} of the {} terms could be measured to a tenth",
                                    resolved, found.terms.size())};
    }
    const auto wrong =
        std::ranges::find_if_not(found_.terms, &Coefficient::holds, &MeasuredTerm::value);
    return {.status = Status::fails,
            .detail = fmt::format("{}", fmt::join(found.faults, "; ")),
            .cases = example_for(wrong == found_.terms.end() ? FluxTerm{} : wrong->flux)};
  }

  EquationFindings report() {
    sort_stably(found_.terms, {}, [](const MeasuredTerm& term) {
      return std::pair(term.flux.axis, term.flux.equation);
    });
    EquationFindings found = {.gamma = found_.gamma,
                              .faults = name_causes(found_, subject_.gas),
                              .consistency = judge_misfits(false),
                              .emf = judge_misfits(true),
                              .runs = lab_.runs()};
    if (subject_.gas.is_isothermal()) found.gamma = {1};
    for (std::string& fault : found.faults)
      fault.insert(0, is_of_1d_runs_ ? "in 1D runs alone, " : "");
    for (const auto& [flux, value] : found_.terms) {
      found.terms.push_back(
          {value, std::string(conserved_names[flux.equation]), flux.axis, flux.monomial.name()});
    }
    found.equations = judge_terms(found);
    if (found.equations.status == Status::lost && !found.consistency.is_fault()) {
      found.consistency = {.status = Status::not_judged,
                           .detail = "it needs the runs of equations"};
    }
    if (!has_planes_ || !subject_.is_magnetic) {
      found.emf = {.status = Status::not_judged,
                   .detail = "it needs a field, two axes, and known fluxes along each"};
    }
    return found;
  }

  const Subject& subject_;
  Lab lab_;
  MeasuredEquations found_;
  std::map<std::vector<int>, SavedCase> examples_;  ///< By the axes that their flow varies along.
  bool is_of_1d_runs_ = false, has_planes_ = false;
};

}  // namespace

EquationFindings measure_equations(const Subject& subject) {
  return Measurement(subject).findings();
}

}  // namespace mhdbench::diagnosis
