#include "reports/records/joined_results.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "reports/records/commands.hpp"
#include "reports/records/sorting.hpp"

namespace mhdbench {
namespace {

constexpr std::string_view source_mark = " @ ";

/// Calls `visit` with each list whose records have a case and a scheme.
void for_each_series_list(Results& results, const auto& visit) {
  visit(results.runs);
  visit(results.rates);
  visit(results.checks);
  visit(results.comparisons);
  visit(results.profiles);
  visit(results.maps);
}

void for_each_case_list(Results& results, const auto& visit) {
  for_each_series_list(results, visit);
  visit(results.claims);
  visit(results.figures);
}

void label_records(Results& results, const std::string& label) {
  const auto relabel = [&](std::string& name) {
    if (!name.empty()) name = with_source(name, label);
  };
  for_each_series_list(results, [&](auto& records) {
    for (auto& record : records) relabel(record.scheme);
  });
  for (ClaimRecord& claim : results.claims) {
    relabel(claim.statement);
    std::ranges::for_each(claim.schemes, relabel);
  }
  for (FigureRecord& record : results.figures) relabel(record.figure.title);
  for (TextTable& table : results.tables) relabel(table.title);
  for (std::string& note : results.notes) note = label + ": " + note;
  std::map<std::string, std::string> provenance = {{label + ": command", results.command}};
  for (const auto& [name, value] : results.provenance) provenance[label + ": " + name] = value;
  results.provenance = std::move(provenance);
}

/// A baseline does not tell its gas.
bool is_other_problem(const CaseRecord& a, const CaseRecord& b) {
  return a.units != b.units || a.dimensions != b.dimensions ||
         (a.eos != b.eos && !a.eos.empty() && !b.eos.empty());
}

void fit_cases(Results& whole, LabelledResults& source) {
  for (CaseRecord& info : source.results.cases) {
    info.command = case_command(source.results.command, info.command);
    const std::string name = info.name;
    const auto known = std::ranges::find(whole.cases, name, &CaseRecord::name);
    if (known == whole.cases.end()) continue;
    if (!is_other_problem(*known, info)) {
      if (known->eos.empty()) *known = info;
      continue;
    }
    info.name = with_source(name, source.label);
    for_each_case_list(source.results, [&](auto& records) {
      for (auto& record : records) {
        if (record.case_name == name) record.case_name = info.name;
      }
    });
  }
}

void put_namesakes_together(std::vector<RunRecord>& runs) {
  std::map<std::string, std::size_t> cases, schemes;
  for (const RunRecord& run : runs) {
    cases.emplace(run.case_name, cases.size());
    schemes.emplace(without_source(run.scheme), schemes.size());
  }
  sort_stably(runs, {}, [&](const RunRecord& run) {
    return std::pair(cases.at(run.case_name), schemes.at(without_source(run.scheme)));
  });
}

}  // namespace

Results join_results(std::vector<LabelledResults> sources) {
  Results whole;
  std::vector<std::string> labels;
  std::set<std::string> processors;
  for (LabelledResults& source : sources) {
    labels.push_back(source.label);
    const auto processor = source.results.provenance.find("processor");
    if (processor != source.results.provenance.end()) processors.insert(processor->second);
    fit_cases(whole, source);
    label_records(source.results, source.label);
    merge_results(whole, std::move(source.results));
  }
  put_namesakes_together(whole.runs);
  whole.title = fmt::format("{}", fmt::join(labels, " beside "));
  whole.command.clear();
  if (processors.size() > 1) {
    whole.notes.emplace_back(
        "these results come from unlike processors, so their times differ too");
  }
  return whole;
}

std::string with_source(const std::string& name, const std::string& label) {
  return fmt::format("{}{}{}", name, source_mark, label);
}

std::string without_source(const std::string& name) {
  return name.substr(0, name.find(source_mark));
}

void keep_cases(Results& results, const std::set<std::string>& cases) {
  for_each_case_list(results, [&](auto& records) {
    std::erase_if(records, [&](const auto& record) { return !cases.contains(record.case_name); });
  });
  std::erase_if(results.cases, [&](const CaseRecord& info) { return !cases.contains(info.name); });
}

void keep_schemes(Results& results, const std::set<std::string>& schemes) {
  const auto goes = [&](const std::string& name) {
    return !name.empty() && !schemes.contains(name);
  };
  for_each_series_list(results, [&](auto& records) {
    std::erase_if(records, [&](const auto& record) { return goes(record.scheme); });
  });
  std::erase_if(results.claims,
                [&](const ClaimRecord& claim) { return std::ranges::any_of(claim.schemes, goes); });
}

}  // namespace mhdbench
