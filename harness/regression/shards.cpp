#include "harness/regression/shards.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "harness/io/cells.hpp"
#include "harness/io/report_files.hpp"
#include "harness/io/words.hpp"
#include "reports/records/sorting.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench::gate {
namespace {

constexpr int most_shards = 100000;
constexpr std::string_view plan_table_title = "Series of the whole sweep";

bool joins_series(const Series& series) {
  const PaperResults& paper = series.prepared->setup.paper;
  return series.takes_measurements && (!paper.published.empty() || !paper.claims.empty() ||
                                       !paper.figures.empty() || !paper.measurements.empty());
}

std::vector<std::filesystem::path> shard_files(const std::filesystem::path& place) {
  std::error_code error;
  if (!std::filesystem::is_directory(place, error)) return {place};
  std::vector<std::filesystem::path> files;
  for (std::filesystem::recursive_directory_iterator entry(place, error), end;
       !error && entry != end; entry.increment(error)) {
    const std::string name = entry->path().filename();
    if (name.starts_with("shard-") && name.ends_with(".json")) files.push_back(entry->path());
  }
  if (error) throw InputError(fmt::format("{}: {}", place.string(), error.message()));
  if (files.empty()) throw InputError(place.string() + ": holds no shard-I-of-N.json");
  std::ranges::sort(files);
  return files;
}

struct ShardFile {
  std::string name;
  Shard shard;
  std::string sweep;
  TextTable plan;
  Results results;
};

ShardFile read_shard(const std::filesystem::path& file) {
  ShardFile read = {.name = file.string(), .results = read_results(file)};
  Results& results = read.results;
  if (!results.provenance.contains("shard") || results.tables.empty() ||
      results.tables.back().title != plan_table_title) {
    throw InputError(read.name + ": is not a shard; 'mhdbench verify --shard I/N' makes one");
  }
  try {
    read.shard = parse_shard(results.provenance["shard"]);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: /provenance/shard: {}", read.name, error.what()));
  }
  read.sweep = results.provenance["sweep"];
  read.plan = std::move(results.tables.back());
  results.tables.pop_back();
  results.provenance.erase("shard");
  results.provenance.erase("sweep");
  return read;
}

/// By number, after checking that they are all the shards of one sweep.
std::map<int, ShardFile> read_shards(const std::vector<std::filesystem::path>& places) {
  std::map<int, ShardFile> shards;
  for (const std::filesystem::path& place : places) {
    for (const std::filesystem::path& file : shard_files(place)) {
      ShardFile read = read_shard(file);
      const ShardFile& first = shards.empty() ? read : shards.begin()->second;
      if (read.sweep != first.sweep || read.shard.count != first.shard.count) {
        throw InputError(
            fmt::format("{} and {} are shards of different sweeps, or of different code",
                        first.name, read.name));
      }
      const int number = read.shard.number;
      if (shards.contains(number)) {
        throw InputError(
            fmt::format("{} and {} are both shard {}", shards.at(number).name, read.name, number));
      }
      shards.emplace(number, std::move(read));
    }
  }
  const int count = shards.begin()->second.shard.count;
  for (int number = 1; number <= count; ++number) {
    if (!shards.contains(number)) {
      throw InputError(fmt::format("shard {}/{} is missing; {} of the {} were given", number, count,
                                   shards.size(), count));
    }
  }
  return shards;
}

/// Puts the records as one sweep would have. Throws InputError if a series has no run.
void restore_order(Results& whole, const TextTable& plan) {
  std::map<SeriesKey, int> series_rank;
  std::map<std::string, int> case_rank;
  std::set<SeriesKey> made;
  for (const RunRecord& run : whole.runs) made.insert(key_of(run));
  for (const auto& row : plan.rows) {
    if (row.size() != 2) throw InputError("a shard's list of series is damaged");
    const SeriesKey key = {row[0].text, row[1].text};
    if (!made.contains(key)) {
      throw InputError(fmt::format("no shard has the runs of {} on {}", key.second, key.first));
    }
    series_rank.emplace(key, series_rank.size() + 1);
    case_rank.emplace(key.first, case_rank.size() + 1);
  }
  // What belongs to no series, as a reference curve or an audit's check, ranks 0.
  const auto by_series = [&](const auto& record) { return series_rank[key_of(record)]; };
  const auto by_case = [&](const auto& record) { return case_rank[record.case_name]; };
  sort_stably(whole.cases, {}, [&](const CaseRecord& c) { return case_rank[c.name]; });
  sort_stably(whole.runs, {}, by_series);
  sort_stably(whole.rates, {}, by_series);
  sort_stably(whole.checks, {}, by_series);
  sort_stably(whole.profiles, {}, by_series);
  sort_stably(whole.maps, {}, by_series);
  sort_stably(whole.comparisons, {}, by_case);
  sort_stably(whole.claims, {}, by_case);
  sort_stably(whole.figures, {}, by_case);
}

constexpr double least_kept_seconds = 0.02;

std::string file_stamp(const std::filesystem::path& file) {
  std::error_code ignored;
  return fmt::format("{}:{} ", std::filesystem::file_size(file, ignored),
                     std::filesystem::last_write_time(file, ignored).time_since_epoch().count());
}

/// Everything of a series that its results depend on, bar the code.
std::string series_description(const Series& series) {
  const Case& setup = series.prepared->setup;
  std::string text =
      fmt::format("{} {} {} {} {:.12g} {} {} {} {} {}", setup.name, fingerprint(setup.text),
                  series.solver.name(), static_cast<int>(series.sampling), series.time,
                  series.least_order.value_or(-1), series.known_failures.size(),
                  series.as_described, series.suite, series.takes_measurements);
  for (const PlannedRun& run : series.runs) text += " " + cells_text(run.grid);
  return text;
}

}  // namespace

Shard parse_shard(const std::string& text) {
  const std::size_t slash = text.find('/');
  const Index number = parse_integer(text.substr(0, slash)).value_or(0);
  const Index count = parse_integer(text.substr(slash + 1)).value_or(0);
  if (slash == std::string::npos || number < 1 || number > count || count > most_shards) {
    throw InputError(fmt::format("--shard: '{}' is not I/N with 1 <= I <= N <= {}, such as 2/4",
                                 text, most_shards));
  }
  return {static_cast<int>(number), static_cast<int>(count)};
}

std::string shard_file_name(const Shard& shard) {
  return fmt::format("shard-{}-of-{}.json", shard.number, shard.count);
}

std::set<SeriesKey> series_of_shard(const Plan& plan, const Shard& shard) {
  struct Lot {
    std::vector<SeriesKey> series;
    double work = 0;
  };
  std::vector<Lot> lots;
  for (const Series& series : plan.series) {
    const SeriesKey key = key_of(series);
    if (lots.empty() || !joins_series(series) || lots.back().series[0].first != key.first) {
      lots.emplace_back();
    }
    lots.back().series.push_back(key);
    // In whole milliseconds, so that no machine's round-off reorders the lots.
    for (const PlannedRun& run : series.runs) lots.back().work += 1 + std::round(1e3 * run.seconds);
  }
  sort_stably(lots, std::greater(), &Lot::work);
  std::vector<double> loads(shard.count);
  std::set<SeriesKey> own;
  for (const Lot& lot : lots) {
    const auto lightest = std::ranges::min_element(loads);
    *lightest += lot.work;
    if (lightest - loads.begin() == shard.number - 1)
      own.insert(lot.series.begin(), lot.series.end());
  }
  return own;
}

void write_shard(Results results, const Plan& plan, const Shard& shard, const std::string& code,
                 const std::filesystem::path& file) {
  TextTable table = {std::string(plan_table_title), {"case", "scheme"}};
  std::string description =
      results.provenance["version"] + " " + results.provenance["commit"] + " " + code;
  for (const Series& series : plan.series) {
    table.rows.push_back({series.prepared->setup.name, series.solver.name()});
    description += "\n" + series_description(series);
  }
  results.tables.push_back(std::move(table));
  results.provenance["shard"] = fmt::format("{}/{}", shard.number, shard.count);
  results.provenance["sweep"] = fingerprint(description);
  write_results(results, file, {.drawings = true});
}

Results merge_shards(const std::vector<std::filesystem::path>& places) {
  std::map<int, ShardFile> shards = read_shards(places);
  Results whole;
  for (auto& [number, shard] : shards) {
    // Each shard of a case has its reference curve.
    std::erase_if(shard.results.profiles, [&](const ProfileRecord& profile) {
      return profile.scheme.empty() &&
             std::ranges::count(whole.cases, profile.case_name, &CaseRecord::name) > 0;
    });
    merge_results(whole, std::move(shard.results));
  }
  restore_order(whole, shards.at(1).plan);
  return whole;
}

Journal::Journal(std::filesystem::path folder, const std::string& code)
    : folder_(std::move(folder)), code_stamp_(code) {
  std::error_code ignored;
  code_stamp_ +=
      file_stamp("/proc/self/exe") +
      file_stamp(
          std::filesystem::read_symlink("/proc/self/exe", ignored).replace_filename("mhd3d"));
}

std::filesystem::path Journal::file_of(const Series& series) const {
  return folder_ / (fingerprint(series_description(series)) + ".json");
}

void Journal::keep(const Series& series, const Results& results) const {
  double seconds = 0;
  for (const RunRecord& run : results.runs) {
    if (!run.ok()) return;
    seconds += run.seconds;
  }
  // An outside program may not tell its time; scans take time of their own.
  if (seconds < least_kept_seconds && series.solver.scheme() != nullptr &&
      (!series.takes_measurements || series.prepared->setup.paper.measurements.empty())) {
    return;
  }
  Results kept = results;
  kept.provenance["code"] = code_stamp_;
  write_results(kept, file_of(series), {.drawings = true});
}

std::optional<Results> Journal::recall(const Series& series) const {
  try {
    Results kept = read_results(file_of(series));
    if (kept.provenance["code"] != code_stamp_) return std::nullopt;
    kept.provenance.clear();
    return kept;
  } catch (const InputError&) {
    return std::nullopt;  // Absent or damaged: the series is run again.
  }
}

void Journal::forget(const Series& series) const {
  std::error_code ignored;
  if (std::filesystem::remove(file_of(series), ignored)) std::filesystem::remove(folder_, ignored);
}

}  // namespace mhdbench::gate
