#include "reports/diagnosis/diagnosis.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "reports/records/json_text.hpp"
#include "solvers/state/grid.hpp"

namespace mhdbench::diagnosis {
namespace {

nlohmann::ordered_json coefficient_json(const Coefficient& coefficient) {
  return {{"expected", coefficient.expected},
          {"measured", coefficient.measured},
          {"uncertainty", coefficient.uncertainty},
          {"holds", coefficient.holds()}};
}

nlohmann::ordered_json terms_json(const std::vector<Term>& terms) {
  auto list = nlohmann::ordered_json::array();
  for (const Term& term : terms) {
    nlohmann::ordered_json entry = {{"equation", term.equation},
                                    {"axis", std::string(1, axis_names.at(term.axis))},
                                    {"term", term.term}};
    entry.update(coefficient_json(term));
    entry["resolved"] = term.is_resolved();
    list.push_back(std::move(entry));
  }
  return list;
}

nlohmann::ordered_json property_json(const Property& property) {
  nlohmann::ordered_json entry = {{"holds", property.holds()},
                                  {"status", status_name(property.status)},
                                  {"detail", property.detail}};
  if (!property.cause.empty()) entry["usual_cause"] = property.cause;
  if (!property.values.empty()) entry["values"] = property.values;
  for (const SavedCase& saved : property.cases) {
    entry["cases"].push_back(
        {{"name", saved.name}, {"command", saved.command}, {"case", parse_json(saved.text)}});
  }
  return entry;
}

}  // namespace

bool Diagnosis::passed() const { return std::ranges::none_of(properties, &Property::is_fault); }

std::string_view Diagnosis::outcome() const {
  if (!passed()) return "failed";
  return !terms.empty() && std::ranges::all_of(terms, &Term::is_resolved) ? "passed" : "not-judged";
}

const Property& Diagnosis::property(std::string_view name) const {
  return properties.at(std::ranges::find(properties, name, &Property::name) - properties.begin());
}

std::string_view status_name(Status status) {
  constexpr std::array<std::string_view, 5> names = {"not judged", "holds", "trait", "lost",
                                                     "fails"};
  return names.at(static_cast<std::size_t>(status));
}

nlohmann::ordered_json diagnosis_json(const Diagnosis& diagnosis) {
  nlohmann::ordered_json json = {{"version", diagnosis_format_version},
                                 {"scheme", diagnosis.scheme},
                                 {"passed", diagnosis.passed()},
                                 {"outcome", diagnosis.outcome()},
                                 {"summary", diagnosis.summary},
                                 {"dimensions", diagnosis.dimensions},
                                 {"gas", diagnosis.is_isothermal ? "isothermal" : "ideal"},
                                 {"magnetic", diagnosis.is_magnetic},
                                 {"precision", diagnosis.precision.value_or(not_measured)},
                                 {"runs", diagnosis.runs},
                                 {"gamma", coefficient_json(diagnosis.gamma)},
                                 {"terms", terms_json(diagnosis.terms)},
                                 {"isothermal_terms", terms_json(diagnosis.isothermal_terms)}};
  for (const Property& property : diagnosis.properties) {
    json["properties"][property.name] = property_json(property);
  }
  return json;
}

}  // namespace mhdbench::diagnosis
