#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "harness/diagnose/audit/audit.hpp"
#include "harness/io/tube_case.hpp"
#include "harness/system/atomic_file.hpp"
#include "harness/system/console.hpp"
#include "reports/tables/file_names.hpp"

namespace mhdbench::audit {
namespace {

using Json = nlohmann::ordered_json;

std::string regime_name(Regime regime) {
  if (regime == Regime::ordinary) return "ordinary";
  return regime == Regime::extreme ? "extreme" : "degenerate";
}

TableCell verdict_cell(const PropertyAudit& outcome) {
  if (outcome.broken()) return {"BROKEN", Tone::bad};
  if (outcome.trials() == 0) return {"untested", Tone::muted};
  const std::string mark = outcome.promised() ? "*" : "";
  if (outcome.holds()) return {"yes" + mark, Tone::good};
  const auto holds = [](const Tally& tally) { return tally.trials > 0 && tally.failures == 0; };
  if (holds(outcome.ideal)) return {"ideal" + mark, Tone::warning};
  if (holds(outcome.isothermal)) return {"iso" + mark, Tone::warning};
  return {"no"};
}

std::string case_name(const FluxAudit& audit, const PropertyAudit& outcome) {
  return safe_file_name(audit.flux) + "-" + outcome.property->name;
}

Json counterexample_json(const FluxAudit& audit, const PropertyAudit& outcome) {
  const std::optional<Evidence>& evidence = outcome.telling().counterexample;
  if (!evidence) return nullptr;
  const auto& [left, right, gas] = evidence->states;
  const std::string description =
      fmt::format("For the flux {} it is false that {} (defect {:.2g})", audit.flux,
                  outcome.property->claim, evidence->defect);
  return tube_case_json(case_name(audit, outcome), description, left, right, gas);
}

std::string states_text(const Trial& trial) {
  const auto side = [&](const State& w) {
    std::vector<std::string> words;
    const Json values = tube_side_json(w, trial.gas);
    for (const auto& item : values.items()) {
      words.push_back(fmt::format("{} {:.4g}", item.key(), item.value().get<double>()));
    }
    return fmt::format("{}", fmt::join(words, ", "));
  };
  const std::string gas = trial.gas.is_isothermal()
                              ? fmt::format("sound speed {:.4g}", trial.gas.sound_speed)
                              : fmt::format("gamma {:.4g}", trial.gas.gamma);
  return fmt::format("{} | {}; bx {:.4g}; {}", side(trial.left), side(trial.right), trial.left.bx,
                     gas);
}

Json tally_json(const Tally& tally) {
  return {{"promised", tally.promised},
          {"trials", tally.trials},
          {"failures", tally.failures},
          {"mildest_failure",
           tally.mildest_failure ? Json(regime_name(*tally.mildest_failure)) : Json()}};
}

}  // namespace

TextTable property_table(const std::vector<FluxAudit>& audits, const Settings& settings) {
  TextTable table = {
      .title = "Properties of the fluxes",
      .header = {"property"},
      .note = fmt::format(
          "* promised. ideal, iso: for that gas only. Distances: from exact. Seed {}, {} trials.",
          settings.seed, settings.trials)};
  for (const Property& property : properties()) table.rows.push_back({property.name});
  std::vector<TableCell> median = {"median distance"}, largest = {"largest distance"};
  for (const FluxAudit& audit : audits) {
    table.header.push_back(audit.flux);
    for (std::size_t i = 0; i < audit.outcomes.size(); ++i) {
      table.rows[i].push_back(verdict_cell(audit.outcomes[i]));
    }
    const bool measured = audit.distance.trials > 0;
    median.emplace_back(measured ? fmt::format("{:.2g}", audit.distance.median) : "-");
    largest.emplace_back(measured ? fmt::format("{:.2g}", audit.distance.largest) : "-");
  }
  table.rows.insert(table.rows.end(), {median, largest});
  return table;
}

void add_audit(const std::vector<FluxAudit>& audits, const Settings& settings, Results& results) {
  if (!audits.empty()) results.tables.push_back(property_table(audits, settings));
  for (const FluxAudit& audit : audits) {
    for (const PropertyAudit& outcome : audit.outcomes) {
      if (!outcome.broken()) continue;
      const std::optional<Evidence>& evidence = outcome.telling().counterexample;
      results.checks.push_back(
          {.case_name = "audit",
           .scheme = audit.flux,
           .name = outcome.property->name,
           .measured = evidence ? evidence->defect : not_measured,
           .limit = outcome.property->tolerance,
           .verdict = Verdict::fail,
           .reason = "breaks its promise that " + outcome.property->claim +
                     (evidence ? ", at " + states_text(evidence->states) : "")});
    }
  }
}

TextTable counterexample_table(const std::vector<FluxAudit>& audits, bool broken_only) {
  TextTable table = {.title = broken_only ? "Broken promises" : "Counterexamples",
                     .header = {"case", "failed", "first in", "defect", "left | right"}};
  for (const FluxAudit& audit : audits) {
    for (const PropertyAudit& outcome : audit.outcomes) {
      const Tally& tally = outcome.telling();
      if (!tally.counterexample || (broken_only && !outcome.broken())) continue;
      table.rows.push_back({{case_name(audit, outcome), outcome.broken() ? Tone::bad : Tone::plain},
                            fmt::format("{}/{}", tally.failures, tally.trials),
                            regime_name(*tally.mildest_failure),
                            fmt::format("{:.1e}", tally.counterexample->defect),
                            states_text(tally.counterexample->states)});
    }
  }
  return table;
}

void save_counterexamples(const std::vector<FluxAudit>& audits,
                          const std::filesystem::path& folder) {
  for (const FluxAudit& audit : audits) {
    for (const PropertyAudit& outcome : audit.outcomes) {
      const std::filesystem::path file = folder / (case_name(audit, outcome) + ".json");
      const Json document = counterexample_json(audit, outcome);
      std::error_code absent;
      if (document.is_null()) {
        std::filesystem::remove(file, absent);
      } else {
        write_file(file, json_text(document));
      }
    }
  }
}

nlohmann::ordered_json audit_json(const std::vector<FluxAudit>& audits, const Settings& settings) {
  Json fluxes = Json::object(), distances = Json::object();
  for (const FluxAudit& audit : audits) {
    for (const PropertyAudit& outcome : audit.outcomes) {
      const std::optional<Evidence>& evidence = outcome.telling().counterexample;
      fluxes[audit.flux][outcome.property->name] = {
          {"holds", outcome.holds()},
          {"promised", outcome.promised()},
          {"broken", outcome.broken()},
          {"tolerance", outcome.property->tolerance},
          {"defect", evidence ? Json(evidence->defect) : Json()},
          {"counterexample", counterexample_json(audit, outcome)},
          {"ideal", tally_json(outcome.ideal)},
          {"isothermal", tally_json(outcome.isothermal)}};
    }
    const auto [trials, median, largest] = audit.distance;
    distances[audit.flux] = {{"trials", trials}, {"median", median}, {"largest", largest}};
  }
  return {{"version", audit_format_version},
          {"seed", settings.seed},
          {"trials", settings.trials},
          {"passed", keeps_all_promises(audits)},
          {"fluxes", fluxes},
          {"distance_from_exact", distances}};
}

}  // namespace mhdbench::audit
