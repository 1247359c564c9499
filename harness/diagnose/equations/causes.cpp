#include "harness/diagnose/equations/causes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numbers>
#include <ranges>

#include "harness/diagnose/lab/lab.hpp"
#include "reports/records/sorting.hpp"

namespace mhdbench::diagnosis {
namespace {

constexpr double four_pi = 4 * std::numbers::pi;

bool is_near(double factor, double value) { return std::abs(factor / value - 1) < 0.01; }

/// Three decimals, without the zeros that end them.
std::string number_text(double value) {
  return fmt::format("{:g}", std::round(1000 * value) / 1000 + 0.0);
}

/// Such as "is 2% too large", of something that is this many times what it should be.
std::string size_text(double factor) {
  constexpr double negligible = 0.01, slight = 0.25;
  if (std::abs(factor) < negligible) return "is missing";
  if (is_near(factor, -1)) return "has the wrong sign";
  if (std::abs(factor - 1) > slight)
    return fmt::format("is {:.3g} times what it should be", factor);
  return fmt::format("is {:.2g}% too {}", 100 * std::abs(factor - 1),
                     factor > 1 ? "large" : "small");
}

/// A part of the equations that a code computes once, and that enters several terms.
struct Ingredient {
  std::string name;
  /// What it adds to the coefficient of a term.
  std::function<double(const FluxTerm&)> share;
  /// The usual cause, given its factor and whether only one axis has that; may give nothing.
  std::function<std::string(double, bool)> cause = {};
};

template <class Test>
std::function<double(const FluxTerm&)> whole_terms(Test test) {
  return [test](const FluxTerm& term) { return test(term) ? term.coefficient : 0; };
}

/// The total pressure enters the normal momentum's flux, and with the normal velocity the energy's.
double share_of_pressure(const FluxTerm& term, const Monomial& part, double coefficient) {
  const bool pushes = term.equation == momentum_equation(term.axis) && term.monomial == part;
  const bool works =
      term.equation == energy_equation && term.monomial == part * Monomial::v(term.axis);
  return pushes || works ? coefficient : 0;
}

double share_of_field_pressure(const FluxTerm& term, int k) {
  return share_of_pressure(term, Monomial::b(k) * Monomial::b(k), 0.5);
}

constexpr const char* other_axis_width = "the cell width of another axis, used for this one";

std::string cause_of_flux_factor(double factor, bool is_of_one_axis) {
  return is_of_one_axis && is_near(factor, 1 / cell_aspect) ? other_axis_width : "";
}

std::string cause_of_emf_factor(double factor, bool is_of_one_axis) {
  if (is_of_one_axis || std::abs(factor) >= 0.01)
    return cause_of_flux_factor(factor, is_of_one_axis);
  return "a wrong sign on the fluxes of one axis, so that they cancel the other's in the corner "
         "EMF, or a curl that is never applied";
}

std::string cause_of_common_factor(double factor, bool is_of_one_axis) {
  if (std::abs(factor) < 0.01) return "an update that is never made, or never written out";
  if (factor < 0) return "a difference of fluxes that is taken the wrong way round";
  if (!is_of_one_axis) {
    return "a wrong end time or cell width, or weights of the integrator that do not add up to 1";
  }
  return is_near(factor, 1 / cell_aspect) ? other_axis_width : "a wrong cell width along this axis";
}

std::string cause_of_magnetic_factor(double factor, bool /*is_of_one_axis*/) {
  if (is_near(factor, 1 / four_pi)) {
    return R"(Gaussian units, with their 1/(4 pi); if they are meant, give "units": "gaussian")";
  }
  return is_near(factor, four_pi) ? "the units of B: a factor 4 pi too many"
                                  : "the units of B, or a wrong 4 pi";
}

std::vector<Ingredient> known_ingredients() {
  const auto is_force = [](const FluxTerm& t) {
    return t.monomial.is_magnetic() && is_momentum(t.equation);
  };
  const auto is_poynting = [](const FluxTerm& t) {
    return t.monomial.is_magnetic() && t.equation == energy_equation;
  };
  std::vector<Ingredient> all = {
      {"every flux", whole_terms([](const FluxTerm&) { return true; }), cause_of_common_factor},
      {"every magnetic term of the momentum and the energy",
       whole_terms([=](const FluxTerm& t) { return is_force(t) || is_poynting(t); }),
       cause_of_magnetic_factor},
      {"the magnetic stress", whole_terms(is_force), cause_of_magnetic_factor},
      {"the Poynting flux", whole_terms(is_poynting), cause_of_magnetic_factor},
      {"the flux of kinetic energy", whole_terms([](const FluxTerm& t) {
         return t.equation == energy_equation && t.monomial.holds(Monomial::rho());
       })},
      {"the gas pressure in the total pressure",
       [](const FluxTerm& t) { return share_of_pressure(t, Monomial::p(), 1); }}};
  const auto add_sum = [&](const std::string& name, double (*share)(const FluxTerm&, int)) {
    all.push_back(
        {name, [share](const FluxTerm& t) { return share(t, 0) + share(t, 1) + share(t, 2); }});
  };
  add_sum("the magnetic pressure B^2/2 in the total pressure", share_of_field_pressure);
  add_sum("the magnetic pressure B^2/2 in the momentum's flux", [](const FluxTerm& t, int k) {
    return is_momentum(t.equation) ? share_of_field_pressure(t, k) : 0;
  });
  add_sum("the magnetic pressure B^2/2 in the energy flux", [](const FluxTerm& t, int k) {
    return is_momentum(t.equation) ? 0 : share_of_field_pressure(t, k);
  });
  add_sum("the magnetic tension", [](const FluxTerm& t, int k) {
    const bool pulls = t.monomial == Monomial::b(t.axis) * Monomial::b(k);
    return t.equation == momentum_equation(k) && pulls ? -1.0 : 0;
  });
  add_sum("the term -B (v.B) of the energy flux", [](const FluxTerm& t, int k) {
    const bool works = t.monomial == Monomial::b(t.axis) * Monomial::b(k) * Monomial::v(k);
    return t.equation == energy_equation && works ? -1.0 : 0;
  });
  for (int number = 0; number < variable_count; ++number) {
    all.push_back({flux_name(number),
                   whole_terms([number](const FluxTerm& t) { return t.equation == number; }),
                   cause_of_flux_factor});
  }
  for (int k = 0; k < 3; ++k) {
    all.push_back({fmt::format("b{}^2/2 in the total pressure", axis_names[k]),
                   [k](const FluxTerm& t) { return share_of_field_pressure(t, k); }});
    all.push_back({fmt::format("the EMF E{}", axis_names[k]), whole_terms([k](const FluxTerm& t) {
                     return is_induction(t.equation) && t.axis != k &&
                            t.equation != induction_equation(k);
                   }),
                   cause_of_emf_factor});
  }
  all.push_back(
      {"every EMF", whole_terms([](const FluxTerm& t) { return is_induction(t.equation); })});
  return all;
}

struct Explanation {
  std::string clause;
  std::vector<const MeasuredTerm*> terms;  ///< The wrong ones that it accounts for.
};

/// Nothing unless one factor on the ingredient gives the measured value of every term that has it.
Explanation explain_by(const Ingredient& ingredient, std::optional<int> axis,
                       const std::vector<const MeasuredTerm*>& terms) {
  std::vector<std::pair<const MeasuredTerm*, double>> shares;
  double sum = 0, weight = 0;
  for (const MeasuredTerm* term : terms) {
    const auto& [flux, value] = *term;
    const double share = flux.axis == axis.value_or(flux.axis) ? ingredient.share(flux) : 0;
    if (share == 0 || std::isnan(value.measured)) continue;
    shares.emplace_back(term, share);
    const double trust = share / (value.uncertainty * value.uncertainty);
    sum += trust * (value.measured - value.expected);
    weight += trust * share;
  }
  if (shares.empty()) return {};
  const double excess = sum / weight;
  Explanation found;
  for (const auto& [term, share] : shares) {
    const Coefficient& value = term->value;
    const double doubt = value.uncertainty + std::abs(share) / std::sqrt(weight);
    if (std::abs(value.measured - value.expected - excess * share) > doubt) return {};
    if (!value.holds()) found.terms.push_back(term);
  }
  found.clause = fmt::format("{}{} {} (a factor of {})", ingredient.name,
                             axis ? fmt::format(" along {}", axis_names[*axis]) : "",
                             size_text(1 + excess), number_text(1 + excess));
  const std::string cause = ingredient.cause ? ingredient.cause(1 + excess, axis.has_value()) : "";
  if (!cause.empty()) found.clause += "; the usual cause is " + cause;
  return found;
}

/// The one that accounts for the most wrong terms.
Explanation best_explanation(const std::vector<const MeasuredTerm*>& terms) {
  static const std::vector<Ingredient> ingredients = known_ingredients();
  const bool has_several_axes =
      std::ranges::any_of(terms, [](const MeasuredTerm* term) { return term->flux.axis > 0; });
  Explanation best;
  for (const Ingredient& ingredient : ingredients) {
    // An axis is named if all the wrong terms lie along it.
    for (const auto axis : std::array<std::optional<int>, 4>{0, 1, 2, std::nullopt}) {
      if (axis && !has_several_axes) continue;
      Explanation found = explain_by(ingredient, axis, terms);
      if (found.terms.size() > best.terms.size()) best = std::move(found);
    }
  }
  return best;
}

std::string place_of(const FluxTerm& flux) {
  return fmt::format("{} along {}", flux_name(flux.equation), axis_names[flux.axis]);
}

std::string signed_name(const MeasuredTerm& term) {
  const double coefficient = term.value.expected != 0 ? term.value.expected : term.value.measured;
  return (coefficient < 0 ? "-" : "") + term.flux.monomial.name();
}

std::string figures_of(const Coefficient& value) {
  return fmt::format("(measured {}, expected {})", number_text(value.measured),
                     number_text(value.expected));
}

bool is_dropped(const Coefficient& value) {
  return value.expected != 0 &&
         std::abs(value.measured) <= std::max(value.uncertainty, 0.01 * std::abs(value.expected));
}

std::string clause_for(const MeasuredTerm& term) {
  const auto& [flux, value] = term;
  if (value.expected == 0) {
    return fmt::format("{} has the term {}, which should not be there {}", place_of(flux),
                       signed_name(term), figures_of(value));
  }
  if (is_dropped(value)) {
    return fmt::format("{} lacks the term {} {}", place_of(flux), signed_name(term),
                       figures_of(value));
  }
  return fmt::format("in {}, the term {} {} {}", place_of(flux), signed_name(term),
                     size_text(value.measured / value.expected), figures_of(value));
}

/// Whether one equation has the coefficients that theory gives another, along an axis.
bool has_flux_of(const std::vector<MeasuredTerm>& terms, int equation, int other, int axis) {
  std::map<std::string, Coefficient> by_monomial;
  for (const auto& [flux, value] : terms) {
    if (flux.axis != axis || flux.needs_two_axes()) continue;
    if (flux.equation != equation && flux.equation != other) continue;
    Coefficient& one =
        by_monomial.try_emplace(flux.monomial.name(), Coefficient{0, 0, 0}).first->second;
    if (flux.equation == other) {
      one.expected = value.expected;
    } else {
      one = {one.expected, value.measured, value.uncertainty};
    }
  }
  const auto values = std::views::values(by_monomial);
  return std::ranges::any_of(values, [](const Coefficient& one) { return one.expected != 0; }) &&
         std::ranges::all_of(values, [](const Coefficient& one) {
           return std::abs(one.measured - one.expected) <= one.uncertainty;
         });
}

/// Names the equations that get another's flux, and takes their terms out of `left`.
std::vector<std::string> mixed_up_fluxes(const std::vector<MeasuredTerm>& terms,
                                         std::vector<const MeasuredTerm*>& left) {
  std::vector<std::string> clauses;
  for (int axis = 0; axis < 3; ++axis) {
    std::vector<std::string> mistakes;
    for (int equation = 0; equation < variable_count; ++equation) {
      for (int other = 0; other < variable_count; ++other) {
        if (other == equation || !has_flux_of(terms, equation, other, axis)) continue;
        mistakes.push_back(fmt::format("{} gets {}", conserved_names[equation], flux_name(other)));
        std::erase_if(left, [&](const MeasuredTerm* term) {
          return term->flux.equation == equation && term->flux.axis == axis;
        });
      }
    }
    if (mistakes.empty()) continue;
    clauses.push_back(fmt::format(
        "along {}, {}; the usual cause is a mixed-up index, or components that are not turned "
        "back after the Riemann solver",
        axis_names[axis], listed(mistakes)));
  }
  return clauses;
}

/// A stray term that makes up for the loss of another in the same flux was typed in its place.
std::vector<std::string> clauses_for(std::vector<const MeasuredTerm*> wrong) {
  std::vector<std::string> clauses;
  clauses.reserve(wrong.size());
  // The largest error comes first: a corner EMF passes half of a slip on to the other axis.
  sort_stably(wrong, std::greater(), [](const MeasuredTerm* term) {
    return std::round(10 * std::abs(term->value.measured - term->value.expected));
  });
  for (const MeasuredTerm* stray : std::vector(wrong)) {
    if (stray->value.expected != 0) continue;
    const auto meant = std::ranges::find_if(wrong, [&](const MeasuredTerm* other) {
      const Coefficient& value = other->value;
      return value.expected != 0 && place_of(other->flux) == place_of(stray->flux) &&
             std::abs(value.measured + stray->value.measured - value.expected) <=
                 value.uncertainty + stray->value.uncertainty;
    });
    if (meant == wrong.end()) continue;
    clauses.push_back(fmt::format(
        "{} has {} in place of {} (measured {} and {}, expected 0 and {})", place_of(stray->flux),
        signed_name(*stray), signed_name(**meant), number_text(stray->value.measured),
        number_text((*meant)->value.measured), number_text((*meant)->value.expected)));
    wrong.erase(meant);
    std::erase(wrong, stray);
  }
  for (const MeasuredTerm* term : wrong) clauses.push_back(clause_for(*term));
  return clauses;
}

}  // namespace

std::string flux_name(int equation) {
  const std::string_view name = conserved_names.at(equation);
  const bool is_noun = equation == mass_equation || equation == energy_equation;
  return is_noun ? fmt::format("the {} flux", name) : fmt::format("the flux of {}", name);
}

std::vector<std::string> name_causes(const MeasuredEquations& equations, const Gas& gas) {
  std::vector<std::string> clauses;
  if (!equations.gamma.holds()) {
    clauses.push_back(fmt::format(
        "gamma is {:.4g}, where the run asks for {}; the usual cause is a gamma that is built in",
        equations.gamma.measured, gas.gamma));
  }
  std::vector<const MeasuredTerm*> terms;
  terms.reserve(equations.terms.size());
  for (const MeasuredTerm& term : equations.terms) terms.push_back(&term);
  std::ranges::move(mixed_up_fluxes(equations.terms, terms), std::back_inserter(clauses));
  for (Explanation common; (common = best_explanation(terms)).terms.size() > 1;) {
    clauses.push_back(common.clause);
    std::erase_if(terms,
                  [&](const auto* term) { return std::ranges::count(common.terms, term) > 0; });
  }
  for (const EnergyPart& part : equations.energy_parts) {
    // Gamma says that already, and so do the units.
    if (part.name == thermal_energy) continue;
    const bool is_of_units = std::ranges::any_of(clauses, [&](const std::string& clause) {
      return part.name == magnetic_energy && clause.starts_with("every magnetic term");
    });
    if (is_of_units) continue;
    clauses.insert(clauses.begin(),
                   fmt::format("in the total energy, {} {} (a factor of {})", part.name,
                               size_text(part.weight.measured), number_text(part.weight.measured)));
  }
  std::erase_if(terms, [](const MeasuredTerm* term) { return term->value.holds(); });
  std::ranges::move(clauses_for(terms), std::back_inserter(clauses));
  return clauses;
}

}  // namespace mhdbench::diagnosis
