#include "harness/gate/migration.hpp"

#include <fmt/format.h>

#include <set>

#include "harness/gate/series_key.hpp"

namespace mhdbench::gate {
namespace {

/// In 2D and 3D, ppm's centred face values let short oblique waves grow.
constexpr const char* option = "faces";
constexpr const char* former_value = "centred";

bool is_affected(const RunRecord& run) {
  return run.scheme.starts_with("ppm-") && run.cells.size() > 1;
}

std::string with_former_value(const std::string& scheme) {
  const std::size_t colon = scheme.find(':');
  OptionValues values;
  if (colon != std::string::npos) values = parse_option_values(scheme.substr(colon + 1));
  values.emplace(option, former_value);
  std::vector<std::string> words;
  for (const auto& [name, value] : values) words.push_back(fmt::format("{}={}", name, value));
  return fmt::format("{}:{}", scheme.substr(0, colon), fmt::join(words, ","));
}

}  // namespace

std::vector<std::string> name_former_defaults(Results& baseline) {
  std::set<SeriesKey> former;
  std::set<std::string> notes;
  for (const RunRecord& run : baseline.runs) {
    // A program, whose name may begin so too, has no div B.
    if (!is_affected(run) || run.options.contains(option) || (run.ok() && std::isnan(run.div_b)))
      continue;
    former.insert(key_of(run));
    notes.insert(fmt::format("In 2D and 3D the baseline's {} is today's {}, and is run as that.",
                             run.scheme, with_former_value(run.scheme)));
  }
  const auto rename = [&](auto& records) {
    for (auto& record : records) {
      if (former.contains(key_of(record))) record.scheme = with_former_value(record.scheme);
    }
  };
  rename(baseline.runs);
  rename(baseline.rates);
  rename(baseline.checks);
  return {notes.begin(), notes.end()};
}

OptionValues options_to_store(const RunRecord& run) {
  if (!is_affected(run) || !run.options.contains(option)) return {};
  return {{option, run.options.at(option)}};
}

}  // namespace mhdbench::gate
