#include "harness/verify/audit/audit_output.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "harness/io/tube_case.hpp"
#include "reports/output_file.hpp"

namespace mhdbench::audit {
namespace {

using Json = nlohmann::ordered_json;

std::string regime_name(Regime regime) {
  if (regime == Regime::ordinary) return "ordinary";
  return regime == Regime::extreme ? "extreme" : "degenerate";
}

TableCell verdict_cell(const Finding& finding) {
  if (finding.broken()) return {"BROKEN", Tone::bad};
  if (finding.trials() == 0) return {"untested", Tone::muted};
  const std::string mark = finding.promised() ? "*" : "";
  if (finding.holds()) return {"yes" + mark, Tone::good};
  const auto holds = [](const Tally& tally) { return tally.trials > 0 && tally.failures == 0; };
  if (holds(finding.ideal)) return {"ideal" + mark, Tone::warning};
  if (holds(finding.isothermal)) return {"iso" + mark, Tone::warning};
  return {"no"};
}

std::string case_name(const FluxAudit& audit, const Finding& finding) {
  return safe_file_name(audit.flux) + "-" + finding.property->name;
}

Json counterexample_json(const FluxAudit& audit, const Finding& finding) {
  const std::optional<Evidence>& evidence = finding.telling().counterexample;
  if (!evidence) return nullptr;
  const auto& [left, right, gas] = evidence->states;
  const std::string description =
      fmt::format("For the flux {} it is false that {} (defect {:.2g})", audit.flux,
                  finding.property->claim, evidence->defect);
  return tube_case_json(case_name(audit, finding), description, left, right, gas);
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
    for (std::size_t i = 0; i < audit.findings.size(); ++i) {
      table.rows[i].push_back(verdict_cell(audit.findings[i]));
    }
    const bool measured = audit.distance.trials > 0;
    median.emplace_back(measured ? fmt::format("{:.2g}", audit.distance.median) : "-");
    largest.emplace_back(measured ? fmt::format("{:.2g}", audit.distance.largest) : "-");
  }
  table.rows.insert(table.rows.end(), {median, largest});
  return table;
}

void add_audit(const std::vector<FluxAudit>& audits, const Settings& settings, Results& results) {
  results.tables.push_back(property_table(audits, settings));
  for (const FluxAudit& audit : audits) {
    for (const Finding& finding : audit.findings) {
      if (!finding.broken()) continue;
      const std::optional<Evidence>& evidence = finding.telling().counterexample;
      results.checks.push_back(
          {.case_name = "audit",
           .scheme = audit.flux,
           .name = finding.property->name,
           .measured = evidence ? evidence->defect : not_measured,
           .limit = finding.property->tolerance,
           .verdict = Verdict::fail,
           .reason = "breaks its promise that " + finding.property->claim +
                     (evidence ? ", at " + states_text(evidence->states) : "")});
    }
  }
}

TextTable counterexample_table(const std::vector<FluxAudit>& audits, bool broken_only) {
  TextTable table = {.title = broken_only ? "Broken promises" : "Counterexamples",
                     .header = {"case", "failed", "first in", "defect", "left | right"}};
  for (const FluxAudit& audit : audits) {
    for (const Finding& finding : audit.findings) {
      const Tally& tally = finding.telling();
      if (!tally.counterexample || (broken_only && !finding.broken())) continue;
      table.rows.push_back({{case_name(audit, finding), finding.broken() ? Tone::bad : Tone::plain},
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
    for (const Finding& finding : audit.findings) {
      const std::filesystem::path file = folder / (case_name(audit, finding) + ".json");
      const Json document = counterexample_json(audit, finding);
      std::error_code absent;
      if (document.is_null()) {
        std::filesystem::remove(file, absent);
      } else {
        write_file(file, document.dump(2, ' ', false, Json::error_handler_t::replace) + "\n");
      }
    }
  }
}

nlohmann::ordered_json audit_json(const std::vector<FluxAudit>& audits, const Settings& settings) {
  Json fluxes = Json::object(), distances = Json::object();
  for (const FluxAudit& audit : audits) {
    for (const Finding& finding : audit.findings) {
      const std::optional<Evidence>& evidence = finding.telling().counterexample;
      fluxes[audit.flux][finding.property->name] = {
          {"holds", finding.holds()},
          {"promised", finding.promised()},
          {"broken", finding.broken()},
          {"tolerance", finding.property->tolerance},
          {"defect", evidence ? Json(evidence->defect) : Json()},
          {"counterexample", counterexample_json(audit, finding)},
          {"ideal", tally_json(finding.ideal)},
          {"isothermal", tally_json(finding.isothermal)}};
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
