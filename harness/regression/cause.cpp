#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <ranges>

#include "harness/lists.hpp"
#include "harness/regression/verdict.hpp"
#include "reports/records/sorting.hpp"

namespace mhdbench::gate {
namespace {

constexpr std::size_t most_traits = 3;

/// The options that choose a part of an unsplit method. Any other is the trait "option NAME".
constexpr std::array part_options = {"integrator", "emf", "divb", "limiter"};

/// Of traits that tell equally much, the earlier is named. Other options come after these.
constexpr std::array trait_order = {"flux",      "method",     "integrator",
                                    "emf",       "limiter",    "gas",
                                    "direction", "boundary",   "constrained transport",
                                    "divb",      "dimensions", "grid",
                                    "flow",      "reference",  "units",
                                    "sampling",  "case"};

struct Suspect {
  SeriesKey key;
  std::map<std::string, std::string> traits;
  bool changed = false;
};

std::string direction_of(const PreparedCase& prepared) {
  const Grid& domain = prepared.setup.domain;
  if (domain.dimensions == 1) return "x";
  if (prepared.frame() != nullptr) {
    const auto axis = prepared.frame()->aligned_axis();
    return axis ? std::string(1, axis_names[*axis]) : "oblique";
  }
  // Formulas have no frame, but a lone axis with ends shows which way they vary.
  std::string bounded;
  for (int axis = 0; axis < domain.dimensions; ++axis) {
    if (prepared.setup.boundaries.sides[axis][0] != Boundary::periodic) bounded += axis_names[axis];
  }
  return bounded.size() == 1 ? bounded : "oblique";
}

/// The rarest kind on any side.
std::string boundary_of(const Case& setup) {
  Boundary rarest = Boundary::periodic;
  for (int axis = 0; axis < setup.domain.dimensions; ++axis) {
    for (const Boundary side : setup.boundaries.sides[axis]) rarest = std::max(rarest, side);
  }
  return boundary_word(rarest);
}

/// A tube counts as one even if the exact solver failed on it: that solver is then the suspect.
std::string reference_of(const PreparedCase& prepared) {
  if (prepared.tube || !prepared.reference_fault.empty()) return "exact tube";
  if (prepared.wave) return "exact wave";
  if (prepared.has_exact_reference()) return "formulas";
  return prepared.has_finest_reference() ? "finest run" : "none";
}

std::map<std::string, std::string> traits_of(const Series& series) {
  const PreparedCase& prepared = *series.prepared;
  const Case& setup = prepared.setup;
  const Scheme* const scheme = series.solver.scheme();
  const bool transports = series.traits().staggered && setup.domain.dimensions > 1;
  std::map<std::string, std::string> traits = {
      {"method", scheme != nullptr ? scheme->method.name : series.solver.base_name()},
      {"gas", setup.gas.is_isothermal() ? "isothermal" : "ideal"},
      {"direction", direction_of(prepared)},
      {"boundary", boundary_of(setup)},
      {"constrained transport", transports ? "on" : "off"},
      {"dimensions", std::to_string(setup.domain.dimensions)},
      {"grid", setup.domain.is_stretched() ? "stretched" : "uniform"},
      {"flow", setup.expect.smoothness == Smoothness::discontinuous ? "with jumps" : "smooth"},
      {"reference", reference_of(prepared)},
      {"units", std::string(units_name(setup.units))},
      {"sampling", std::string(sampling_word(series.sampling))},
      {"case", setup.name}};
  if (scheme != nullptr) traits["flux"] = scheme->flux.name;
  for (const auto& [name, value] : series.solver.options().values) {
    traits[std::ranges::count(part_options, name) > 0 ? name : "option " + name] = value;
  }
  return traits;
}

bool has_trait(const Suspect& suspect, const Trait& trait) {
  const auto value = suspect.traits.find(trait.name);
  return value != suspect.traits.end() && trait.values.contains(value->second);
}

/// The values of one trait that are commoner among the changed series than among the others.
struct Lead {
  TraitTallies tallies;
  Trait trait = {};
  Tally with = {};
  /// The share of the changed series that have them, less the share of the others that do
  /// (Youden 1950, doi:10.1002/1097-0142(1950)3:1<32::AID-CNCR2820030106>3.0.CO;2-3).
  double contrast = 0;
};

Lead lead_of(const std::string& name, const std::vector<Suspect>& suspects, const Tally& all) {
  const auto contrast = [&](const Tally& part) {
    return 1.0 * part.changed / all.changed -
           1.0 * (part.series - part.changed) / std::max(all.series - all.changed, 1);
  };
  Lead lead = {{name}, {name}};
  for (const Suspect& suspect : suspects) {
    if (!suspect.traits.contains(name)) continue;
    Tally& tally = lead.tallies.by_value[suspect.traits.at(name)];
    tally = {tally.changed + (suspect.changed ? 1 : 0), tally.series + 1};
  }
  for (const auto& [value, tally] : lead.tallies.by_value) {
    // A list of cases would fit any change, and explain none.
    if (name == "case" && contrast(tally) > lead.contrast) {
      lead.trait.values.clear();
      lead.with = {};
    } else if (name == "case" || !(contrast(tally) > 0)) {
      continue;
    }
    lead.trait.values.insert(value);
    lead.with = {lead.with.changed + tally.changed, lead.with.series + tally.series};
    lead.contrast = contrast(lead.with);
  }
  return lead;
}

Tally tally_of(const std::vector<Suspect>& suspects) {
  return {static_cast<int>(std::ranges::count(suspects, true, &Suspect::changed)),
          static_cast<int>(suspects.size())};
}

/// The greatest contrast first. An option that only some suspects have would merely stand in for
/// their method or flux, and is left out.
std::vector<Lead> leads_among(const std::vector<Suspect>& suspects) {
  std::vector<std::string> names(trait_order.begin(), trait_order.end());
  for (const auto& trait : suspects.front().traits) {
    const auto has_it = [&](const Suspect& other) { return other.traits.contains(trait.first); };
    if (trait.first.starts_with("option ") && std::ranges::all_of(suspects, has_it))
      names.push_back(trait.first);
  }
  const Tally all = tally_of(suspects);
  auto leads = mapped(names, [&](const std::string& name) { return lead_of(name, suspects, all); });
  sort_stably(leads, std::greater(), &Lead::contrast);
  return leads;
}

/// The first lead, if its contrast is over a half and most series without it did not change.
std::optional<Trait> best_trait(const std::vector<Suspect>& suspects) {
  const std::vector<Lead> leads = leads_among(suspects);
  const Tally all = tally_of(suspects), with = leads.front().with;
  if (leads.front().contrast <= 0.5 ||
      2 * (all.changed - with.changed) >= all.series - with.series) {
    return std::nullopt;
  }
  Trait best = leads.front().trait;
  for (const Lead& other : leads | std::views::drop(1)) {
    const auto agree = [&](const Suspect& suspect) {
      return has_trait(suspect, other.trait) == has_trait(suspect, best);
    };
    if (std::ranges::all_of(suspects, agree)) best.equivalents.push_back(other.trait.text());
  }
  return best;
}

bool have_same_solutions(const std::vector<Change>& changes, const std::set<SeriesKey>& changed,
                         const Results& before, const Results& after) {
  const auto moved = [](const Change& change) {
    return change.kind > ChangeKind::new_failure && change.kind != ChangeKind::more_fallbacks;
  };
  if (!std::ranges::all_of(changes, moved)) return false;
  std::map<std::pair<SeriesKey, CellCounts>, const RunRecord*> stored;
  for (const RunRecord& run : before.runs) stored[{key_of(run), run.cells}] = &run;
  // A baseline has eight digits of these, which a wave of small amplitude does not reach.
  const auto close = [](double a, double b) { return std::abs(a - b) <= 1e-7 * std::abs(a); };
  std::set<double> telltales;
  for (const RunRecord& run : after.runs) {
    if (!changed.contains(key_of(run))) continue;
    const RunRecord& old = *stored.at({key_of(run), run.cells});
    if (old.steps != run.steps || old.fallbacks != run.fallbacks ||
        !close(old.least_rho, run.least_rho) || !close(old.least_p, run.least_p)) {
      return false;
    }
    telltales.insert(std::round(1e5 * std::log(run.least_p)));
  }
  // Least values that every run shares are the data's, and say nothing of the scheme.
  std::set<std::string> cases;
  for (const SeriesKey& key : changed) cases.insert(key.first);
  return telltales.size() > cases.size();
}

/// Among the series that have the traits; a run that got worse goes before one that got better.
std::string smallest_command(const std::vector<Change>& changes, const Results& after,
                             const std::set<SeriesKey>& explained) {
  std::multimap<SeriesKey, const RunRecord*> runs;
  for (const RunRecord& run : after.runs) runs.emplace(key_of(run), &run);
  std::optional<std::tuple<bool, bool, bool, double, std::string>> best;
  for (const Change& change : changes) {
    for (auto [entry, end] = runs.equal_range(key_of(change)); entry != end; ++entry) {
      const RunRecord& run = *entry->second;
      if (!change.cells.empty() && change.cells != run.cells) continue;
      double work = static_cast<double>(run.steps + 1);
      for (const std::int64_t cells : run.cells) work *= static_cast<double>(cells);
      const std::tuple rank(!explained.contains(entry->first), change.cells.empty(),
                            change.kind == ChangeKind::improvement, work, run.command);
      if (!best || rank < *best) best = rank;
    }
  }
  return best ? std::get<std::string>(*best) : "";
}

}  // namespace

std::string Trait::text() const {
  std::string own = fmt::format("{} {}", name, fmt::join(values, " or "));
  if (equivalents.empty()) return own;
  return fmt::format("{} (or, equally, {})", own, fmt::join(equivalents, "; "));
}

TextTable Cause::table() const {
  constexpr int most_rows = 6;
  constexpr std::size_t most_values = 4;
  TextTable table = {.header = {"trait", "series that changed, by its value"}};
  for (const auto& [name, by_value] : tallies | std::views::take(most_rows)) {
    std::vector<std::pair<std::string, Tally>> values(by_value.begin(), by_value.end());
    sort_stably(values, std::greater(),
                [](const auto& one) { return 1.0 * one.second.changed / one.second.series; });
    for (; values.size() > most_values + 1; values.pop_back()) {
      auto& [label, rest] = values[most_values];
      label = "others";
      rest = {rest.changed + values.back().second.changed,
              rest.series + values.back().second.series};
    }
    const auto texts = mapped(values, [](const auto& one) {
      return fmt::format("{}: {} of {}", one.first, one.second.changed, one.second.series);
    });
    table.rows.push_back({name, fmt::format("{}", fmt::join(texts, ", "))});
  }
  return table;
}

std::vector<std::string> Cause::sentences() const {
  std::vector<std::string> all;
  if (!traits.empty()) {
    auto texts = mapped(traits, &Trait::text);
    all.push_back(fmt::format("What the changed runs share: {}.", fmt::join(texts, ", and ")));
    all.push_back(fmt::format("{} of the {} series with that changed, and {} of the other {}.",
                              with.changed, with.series, without.changed, without.series));
  } else if (with.changed > 0 && with.series > 1) {
    all.push_back(fmt::format(
        "No trait sets the {} changed series of {} apart: look at code that all of them run.",
        with.changed, with.series));
  }
  if (same_solutions) {
    all.emplace_back(
        "Steps and least values are as before: look at the reference and the norms, not the "
        "scheme.");
  }
  return all;
}

Cause find_cause(const std::vector<Change>& changes, const Plan& plan, const Results& before,
                 const Results& after) {
  std::set<SeriesKey> changed;
  for (const Change& change : changes) changed.insert(key_of(change));
  std::vector<Suspect> suspects;
  for (const Series& series : plan.series) {
    const SeriesKey key = key_of(series);
    suspects.push_back({key, traits_of(series), changed.contains(key)});
  }
  const Tally all = tally_of(suspects);
  Cause cause;
  if (all.changed == 0) return cause;
  for (const Lead& lead : leads_among(suspects)) {
    if (lead.tallies.by_value.size() > 1) cause.tallies.push_back(lead.tallies);
  }
  while (cause.traits.size() < most_traits) {
    const std::optional<Trait> trait = best_trait(suspects);
    if (!trait) break;
    std::erase_if(suspects, [&](const Suspect& suspect) { return !has_trait(suspect, *trait); });
    cause.traits.push_back(*trait);
  }
  cause.with = tally_of(suspects);
  cause.without = {all.changed - cause.with.changed, all.series - cause.with.series};
  cause.same_solutions = have_same_solutions(changes, changed, before, after);
  std::set<SeriesKey> explained;
  for (const Suspect& suspect : suspects) explained.insert(suspect.key);
  cause.command = smallest_command(changes, after, explained);
  return cause;
}

}  // namespace mhdbench::gate
