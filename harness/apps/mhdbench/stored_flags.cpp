#include "harness/apps/mhdbench/stored_flags.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cases/model/case.hpp"
#include "harness/io/report_files.hpp"
#include "harness/io/words.hpp"
#include "harness/lists.hpp"
#include "harness/setup/case_facts.hpp"
#include "harness/setup/solver.hpp"
#include "reports/records/joined_results.hpp"
#include "reports/records/sorting.hpp"
#include "reports/tables/file_names.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

std::vector<std::string> names_matching(const std::string& pattern,
                                        const std::vector<std::string>& names) {
  std::vector<std::string> whole, globbed;
  for (const std::string& name : names) {
    const std::string own = without_source(name);
    if (name == pattern || own == pattern) whole.push_back(name);
    if (scheme_matches(pattern, name) || scheme_matches(pattern, own)) globbed.push_back(name);
  }
  return whole.empty() ? globbed : whole;
}

std::vector<std::string> picked_names(const std::string& flag, const std::string& kind,
                                      const std::vector<std::string>& texts,
                                      const std::vector<std::string>& names) {
  std::vector<std::string> picked;
  for (const std::string& text : texts) {
    const bool is_name = std::ranges::count(names, text) > 0;
    for (const std::string& pattern : is_name ? std::vector{text} : separate_patterns(text)) {
      const std::vector<std::string> found =
          is_name ? std::vector{text} : names_matching(std::string(trimmed(pattern)), names);
      if (found.empty()) {
        throw InputError(
            fmt::format("--{}: among these results, {}", flag, unknown_name(kind, pattern, names)));
      }
      std::ranges::copy_if(found, std::back_inserter(picked), [&](const std::string& name) {
        return std::ranges::count(picked, name) == 0;
      });
    }
  }
  return picked;
}

std::vector<std::string> checked_items(const Arguments& arguments, const std::string& flag,
                                       const std::vector<std::string>& valid) {
  const std::vector<std::string> items = arguments.items(flag);
  for (const std::string& item : items) {
    if (std::ranges::count(valid, item) > 0) continue;
    throw InputError(fmt::format("--{}: {}", flag, unknown_name(flag, item, valid)));
  }
  return items;
}

/// The runs decide the order in which cases are shown.
void order_cases(Results& results, const std::vector<std::string>& order) {
  sort_stably(results.runs, {}, [&](const RunRecord& run) {
    return std::ranges::find(order, run.case_name) - order.begin();
  });
}

}  // namespace

std::vector<Flag> with_stored_flags(const std::vector<Flag>& own) {
  std::vector<Flag> flags = {
      {"case", "GLOB", "the cases, in this order (default: all)", true},
      {"scheme", "GLOB", "the schemes, in this order", true},
      {"variable", "V,V...", "such as rho,by or all (default: each case's leading one)"},
      {"norm", "N,N...", "of l1, l2 and linf (default: l1)"},
      {"name", "TEXT", "what to call each of several results (default: their folders)", true}};
  flags.insert(flags.end(), own.begin(), own.end());
  return flags;
}

void refuse_flags(const Arguments& arguments, const std::vector<Flag>& flags,
                  std::string_view why) {
  for (const Flag& flag : flags) {
    if (arguments.has(flag.name)) throw InputError(fmt::format("--{} {}", flag.name, why));
  }
}

std::vector<std::string> source_names(const Arguments& arguments) {
  const auto are_distinct = [](const std::vector<std::string>& names) {
    return std::set(names.begin(), names.end()).size() == names.size();
  };
  const std::vector<std::string>& operands = arguments.operands;
  std::vector<std::string> names = arguments.texts("name");
  if (!names.empty() && names.size() != operands.size()) {
    throw InputError(fmt::format("--name: give one for each of the {} operands", operands.size()));
  }
  if (names.empty()) {
    names = mapped(operands, [](const std::string& operand) {
      const auto path = (std::filesystem::absolute(operand) / "").lexically_normal().parent_path();
      return (path.filename() == "results.json" ? path.parent_path() : path).filename().string();
    });
    if (!are_distinct(names)) names = operands;
  }
  if (!are_distinct(names))
    throw InputError("two results have one name; tell them apart with --name");
  return names;
}

Results read_stored_results(const Arguments& arguments, bool with_solutions) {
  const std::vector<std::string> names = source_names(arguments);
  std::vector<LabelledResults> sources(names.size());
  std::vector<std::string> known;
  for (std::size_t i = 0; i < names.size(); ++i) {
    sources[i] = {names[i], read_results(results_file_of(arguments.operands[i]))};
    for (const CaseRecord& info : sources[i].results.cases) {
      if (std::ranges::count(known, info.name) == 0) known.push_back(info.name);
    }
  }
  // Joining may add a source's name to that of a case.
  const std::vector<std::string> given = arguments.texts("case");
  const auto plain = mapped(given, [&](const std::string& name) {
    return std::ranges::count(known, name) > 0 ? name : without_source(name);
  });
  const std::vector<std::string> wanted =
      given.empty() ? known : picked_names("case", "case", plain, known);
  const std::set<std::string> cases(wanted.begin(), wanted.end());
  for (std::size_t i = 0; with_solutions && i < names.size(); ++i) {
    read_solutions(sources[i].results, results_file_of(arguments.operands[i]), cases);
  }
  Results results =
      sources.size() == 1 ? std::move(sources.front().results) : join_results(std::move(sources));
  if (given.empty()) return results;
  const std::vector<std::string> order =
      picked_names("case", "case", given, mapped(results.cases, &CaseRecord::name));
  keep_cases(results, {order.begin(), order.end()});
  order_cases(results, order);
  return results;
}

std::vector<std::string> source_words(const Arguments& arguments) {
  std::vector<std::string> words = arguments.operands;
  for (const std::string& name : arguments.texts("name"))
    words.insert(words.end(), {"--name", name});
  return words;
}

std::vector<std::string> stored_schemes(const Arguments& arguments, const std::string& flag,
                                        const Overview& overview) {
  return picked_names(flag, "scheme", arguments.texts(flag), overview.schemes);
}

std::vector<std::string> chosen_norms(const Arguments& arguments) {
  if (!arguments.has("norm")) return {"l1"};
  return checked_items(arguments, "norm", {norm_names.begin(), norm_names.end()});
}

std::vector<std::string> chosen_variables(const Overview& overview, const Arguments& arguments) {
  std::vector<std::string> valid(primitive_names.begin(), primitive_names.end());
  valid.emplace_back(all_variables);
  // Only the results know the names of passive scalars.
  const auto allow = [&](const std::string& name) {
    if (std::ranges::count(valid, name) == 0) valid.push_back(name);
  };
  for (const RunRecord& run : overview.results.runs) {
    for (const auto& error : run.errors) allow(error.first);
  }
  for (const ProfileRecord& profile : overview.results.profiles) {
    for (const auto& column : profile.values) allow(column.first);
  }
  for (const MapRecord& map : overview.results.maps) allow(map.variable);
  return checked_items(arguments, "variable", valid);
}

std::string latex_label(const Arguments& arguments, const std::string& name) {
  const std::string label = arguments.text("label").value_or("tab:" + safe_file_name(name));
  const auto is_fit = [](unsigned char c) {
    return std::isalnum(c) != 0 || c == ':' || c == '-' || c == '_' || c == '.';
  };
  if (std::ranges::all_of(label, is_fit)) return label;
  throw InputError("--label: give only letters, digits and :-_. as in tab:errors");
}

Flag width_flag(const std::string& usual) {
  return {"width", "W",
          "single (84mm), double (174mm), or as 9cm or 244pt (default: " + usual + ")"};
}

std::optional<double> chosen_width(const Arguments& arguments) {
  const std::optional<std::string> text = arguments.text("width");
  if (!text) return std::nullopt;
  if (*text == "single" || *text == "double")
    return *text == "single" ? single_column : double_column;
  static const std::map<std::string, double> per_inch = {
      {"mm", 25.4}, {"cm", 2.54}, {"in", 1}, {"pt", 72.27}};
  constexpr double least = 1.5, most = 40;
  for (const auto& [unit, count] : per_inch) {
    if (!text->ends_with(unit)) continue;
    const double inches = parse_real(text->substr(0, text->size() - 2)).value_or(0) / count;
    if (inches >= least && inches <= most) return inches;
  }
  throw InputError(fmt::format(
      "--width: '{}' is not single, double, or a length from {}in to {}in in mm, cm, in or pt",
      *text, least, most));
}

}  // namespace mhdbench
