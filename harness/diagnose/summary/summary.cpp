#include "harness/diagnose/summary/summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "harness/diagnose/lab/lab.hpp"
#include "harness/lists.hpp"
#include "reports/records/sorting.hpp"

namespace mhdbench::diagnosis {
namespace {

/// A fault that an earlier experiment finds can make the later ones fail, but seldom the reverse:
/// a wrong term spoils the waves, while wrong waves leave the terms alone.
constexpr std::array<std::string_view, 18> causal_order = {"uniform-state",  "end-time",
                                                           "translation",    "consistency",
                                                           "equations",      "isothermal-equations",
                                                           "field-reversal", "mirror",
                                                           "axis-swap",      "emf",
                                                           "scale",          "small-amplitude",
                                                           "conservation",   "order",
                                                           "stability",      "boundaries",
                                                           "isolated-waves", "div-b"};

/// Those of the runs that show it; 0 if it names none.
double dimensions_of(const Property& fault) {
  const auto found = fault.values.find("dimensions");
  return found == fault.values.end() ? 0 : found->second;
}

std::vector<const Property*> ranked_faults(const Diagnosis& diagnosis) {
  std::vector<const Property*> faults;
  for (const Property& property : diagnosis.properties) {
    if (property.is_fault()) faults.push_back(&property);
  }
  // What is wrong in 1D is wrong with more axes too, where it can take other forms.
  const bool fails_in_1d = std::ranges::any_of(faults, [](const Property* fault) {
    return fault->status == Status::fails && !fault->is_vague && dimensions_of(*fault) == 1;
  });
  sort_stably(faults, {}, [&](const Property* fault) {
    return std::tuple(fault->status == Status::lost, fault->is_vague,
                      fails_in_1d && dimensions_of(*fault) > 1,
                      std::ranges::find(causal_order, fault->name));
  });
  return faults;
}

std::string sentence_of(const Property& property) {
  if (property.status == Status::lost) {
    return sentence(
        fmt::format("the experiment {} is lost, since {}", property.name, property.detail));
  }
  return sentence(property.detail +
                  (property.cause.empty() ? "" : "; the usual cause is " + property.cause));
}

void add_term_faults(const Diagnosis& diagnosis, const std::vector<std::string>& faults,
                     std::vector<std::string>& summary) {
  constexpr std::size_t most_shown = 6;
  const std::size_t shown = std::min(faults.size(), most_shown);
  for (std::size_t n = 0; n < shown; ++n) summary.push_back(sentence(faults[n]));
  if (shown < faults.size()) {
    summary.push_back(fmt::format("The table of terms has {} more.", faults.size() - shown));
  }
  const auto holding = std::ranges::count_if(
      diagnosis.terms, [](const Term& term) { return term.holds() && term.is_resolved(); });
  if (std::ranges::all_of(diagnosis.terms, &Term::holds)) {
    summary.push_back(fmt::format("With that, {} terms hold.", holding));
  } else if (holding > 1) {
    summary.push_back(fmt::format("The other {} terms hold.", holding));
  }
}

std::string clean_bill(const Diagnosis& diagnosis) {
  const auto judged = std::ranges::count_if(diagnosis.properties, [](const Property& property) {
    return property.status != Status::not_judged;
  });
  const std::string clean = judged == 1
                                ? "the experiment finds no fault"
                                : fmt::format("none of {} experiments finds a fault", judged);
  if (diagnosis.terms.empty()) return sentence(clean + ", and the equations were not measured");
  const std::string gamma = std::isnan(diagnosis.gamma.measured)
                                ? ""
                                : fmt::format(", gamma is {:.4g},", diagnosis.gamma.measured);
  return sentence(fmt::format("{}{} and {}", diagnosis.property("equations").detail, gamma, clean));
}

void add_traits(const Diagnosis& diagnosis, std::vector<std::string>& summary) {
  const auto add = [&](const std::string& clause) {
    summary.push_back("A trait, and no fault: " + clause + ".");
  };
  if (!diagnosis.is_magnetic)
    add("the code has no magnetic field, so only its gas dynamics is judged");
  if (diagnosis.precision) {
    add(fmt::format(
        "its numbers are rounded to about {:.0e}, as with single precision or few digits",
        *diagnosis.precision));
  }
  for (const Property& property : diagnosis.properties) {
    if (property.status == Status::trait) add(property.detail);
  }
}

}  // namespace

std::string sentence(std::string clause) {
  const std::string first_word = clause.substr(0, clause.find_first_of(" ^"));
  if (std::ranges::count(primitive_names, first_word) == 0 && !clause.empty()) {
    clause.front() = static_cast<char>(std::toupper(clause.front()));
  }
  return clause.ends_with('.') ? clause : clause + ".";
}

std::vector<std::string> summarise(const Diagnosis& diagnosis,
                                   const std::vector<std::string>& term_faults) {
  const std::vector<const Property*> faults = ranked_faults(diagnosis);
  std::vector<std::string> summary;
  if (faults.empty()) {
    summary.push_back(clean_bill(diagnosis));
  } else if (const Property& root = *faults.front();
             root.name == "equations" && !term_faults.empty()) {
    add_term_faults(diagnosis, term_faults, summary);
  } else {
    summary.push_back(sentence_of(root));
    if (!diagnosis.terms.empty() && diagnosis.property("equations").status == Status::holds) {
      summary.push_back(sentence(diagnosis.property("equations").detail));
    }
  }
  if (faults.size() > 1) {
    const auto names = mapped(std::span(faults).subspan(1), &Property::name);
    summary.push_back(fmt::format(
        "{} too, perhaps for the same reason: {}.",
        names.size() > 1 ? "These experiments fail" : "This experiment fails", listed(names)));
  }
  add_traits(diagnosis, summary);
  return summary;
}

}  // namespace mhdbench::diagnosis
