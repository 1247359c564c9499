#include "harness/pipeline/score.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "harness/diagnose/standstill.hpp"
#include "harness/diagnose/yardstick.hpp"
#include "harness/io/cells.hpp"
#include "harness/io/fit/diagnosis.hpp"
#include "harness/io/fit/face_table.hpp"
#include "harness/io/hdf5_file.hpp"
#include "harness/io/readers/readers.hpp"
#include "harness/io/words.hpp"
#include "harness/judge/judge.hpp"
#include "harness/measure/measure.hpp"
#include "harness/measure/norms.hpp"
#include "harness/measure/stored_run.hpp"
#include "harness/pipeline/drawings.hpp"
#include "harness/system/machine.hpp"
#include "harness/system/memory.hpp"
#include "reports/records/sorting.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

struct ScoredFile {
  std::string origin, code;
  RunOutput output;
  std::vector<std::string> absent, notes;
  std::vector<std::string> misfits;  ///< The decisive diagnoses.
  std::string suspect;               ///< The faint one.
};

/// The files that are one scheme's runs.
struct FileSeries {
  std::string name;
  std::vector<ScoredFile> files;
};

/// Other codes report the errors of the conserved variables.
void add_conserved_errors(RunOutput& output, const FieldData& reference) {
  const Conserved<double> l1 = conserved_errors(output.fields, reference);
  auto& measurements = output.record.measurements;
  measurements.insert({{"l1_mx", l1.mx}, {"l1_my", l1.my}, {"l1_mz", l1.mz}});
  if (!reference.header.gas.is_isothermal()) measurements["l1_energy"] = l1.energy;
}

CheckRecord check_fit(const FileSeries& series, const PreparedCase& prepared) {
  CheckRecord check = {prepared.setup.name, series.name, "fit"};
  for (const ScoredFile& file : series.files) {
    if (file.misfits.empty()) continue;
    check.reason = fmt::format("{}: {}", file.origin, fmt::join(file.misfits, "; "));
    return check;
  }
  check.verdict = prepared.has_exact_reference() ? Verdict::pass : Verdict::not_judged;
  check.reason = prepared.has_exact_reference()
                     ? "no gross error, nor a sign of other units, time, origin or gamma"
                     : "it needs an exact solution";
  return check;
}

void name_suspect(const ScoredFile& finest, Results& results) {
  const auto failed = std::ranges::find_if(results.checks, [](const CheckRecord& check) {
    return judges_accuracy(check) && check.verdict == Verdict::fail;
  });
  if (failed == results.checks.end() || finest.suspect.empty()) return;
  results.notes.push_back(fmt::format("{}: the {} fails, and the best suspect is that {}",
                                      finest.origin, failed->name, finest.suspect));
}

/// Measures and judges one scheme's files, which give up their fields.
Results assess_series(FileSeries& series, const PreparedCase& prepared,
                      const ScoreRequest& request) {
  const std::vector<std::string>& absent = series.files.front().absent;
  std::vector<RunOutput> outputs;
  outputs.reserve(series.files.size());
  for (ScoredFile& file : series.files) {
    file.output.record.absent = absent;
    outputs.push_back(std::move(file.output));
  }
  const double order = request.order.value_or(1);
  FieldStore store;
  measure_runs(prepared, outputs, store);
  measure_for_verdicts(prepared, outputs, store);
  measure_sizes(prepared, order, outputs, store);
  // On the coarsest grid a scheme's own error is least likely to be lost in rounding.
  if (outputs.front().record.sampling != point_sampling) {
    measure_total_standstill(prepared, outputs.front(), store);
  }
  for (RunOutput& output : outputs) {
    if (output.record.reference == Reference::exact && absent.empty()) {
      add_conserved_errors(output, *reference_for(output, prepared, outputs, store));
    }
  }
  Results results = records_of(prepared, outputs);
  const Promises promises = {
      .order = order,
      .solenoidal = has_div_b(results.runs),
      .known_failures = settings_for(prepared.setup, {series.name}).known_failures};
  results.checks = judge_runs(prepared.facts, promises, results.runs);
  results.checks.insert(results.checks.begin(), check_fit(series, prepared));
  name_suspect(series.files.back(), results);

  if (request.drawings) add_drawings(prepared, outputs, store, results);
  for (const std::string& variable : absent) {
    for (ProfileRecord& profile : results.profiles) {
      profile.values.erase(variable);
      profile.reference.erase(variable);
    }
    std::erase_if(results.maps, [&](const MapRecord& map) { return map.variable == variable; });
  }
  return results;
}

ScoredFile read_run(FittedFile file, const PreparedCase& prepared, const ScoreRequest& request) {
  const FieldTable& table = file.cells.table();
  const FileFacts& facts = table.facts;
  const std::string code = facts.code.empty() ? "yours" : lower_case(facts.code);
  ScoredFile scored = {.origin = table.origin,
                       .code = request.name.value_or(facts.scheme.empty() ? code : facts.scheme),
                       .absent = file.absent,
                       .notes = file.notes,
                       .misfits = file.misfits};
  scored.notes.insert(scored.notes.end(), file.misfits.begin(), file.misfits.end());
  for (const Diagnosis& diagnosis : diagnose_fit(file, prepared, request.flags)) {
    if (diagnosis.faint) {
      scored.suspect = diagnosis.text;
      continue;
    }
    scored.notes.push_back(diagnosis.text);
    if (diagnosis.decisive) scored.misfits.push_back(diagnosis.text);
  }
  if (const auto why = too_few_digits(file, prepared)) scored.notes.push_back(*why);
  const FieldHeader& header = file.fields.header;
  RunRecord& record = scored.output.record;
  record = {.case_name = prepared.setup.name,
            .cells = cell_counts(header.grid),
            .options = {{"file", table.origin}},
            .sampling = std::string(sampling_word(header.sampling)),
            .units = std::string(units_name(header.units)),
            .time = header.time,
            .steps = header.steps};
  if (file.is_point_list) record.sampling = point_sampling;
  if (const auto& leaves = file.fields.leaves) {
    record.sampling = sampling_word(leaves->sampling);
    record.measurements.insert({{"leaf_cells", static_cast<double>(leaves->states.size())},
                                {"refinement", static_cast<double>(leaves->refinement)}});
  }
  if (file.precision) record.measurements["precision"] = *file.precision;
  if (!file.fault.empty()) record.failure = FailureRecord{table.origin + ", " + file.fault};
  scored.output.fields = std::move(file.fields);
  return scored;
}

/// A code's last step may overshoot the end time, by less on each finer grid. The exact solution
/// is taken at each file's own time, but a finer run serves only at the same one.
bool is_same_time(double a, double b, const PreparedCase& prepared) {
  constexpr double most_overshoot = 0.05;
  return std::abs(a - b) <= (prepared.has_exact_reference() ? most_overshoot * std::max(a, b) : 0);
}

/// The coarsest grids of adaptive meshes give an order only if the finest keep pace with them.
Index refinement_of(const ScoredFile& file) {
  return file.output.fields.leaves ? file.output.fields.leaves->refinement : 1;
}

bool may_join(const FileSeries& series, const ScoredFile& file, const PreparedCase& prepared) {
  const RunRecord& run = file.output.record;
  return std::ranges::all_of(series.files, [&](const ScoredFile& other) {
    const RunRecord& peer = other.output.record;
    return other.code == file.code && other.absent == file.absent &&
           is_same_time(peer.time, run.time, prepared) && peer.sampling == run.sampling &&
           refinement_of(other) == refinement_of(file) &&
           !std::equal(run.cells.begin(), run.cells.begin() + prepared.setup.domain.dimensions,
                       peer.cells.begin());
  });
}

/// A code whose files make several series gets them numbered.
std::vector<FileSeries> sort_into_series(std::vector<ScoredFile> files,
                                         const PreparedCase& prepared) {
  std::vector<FileSeries> all;
  std::map<std::string, int> count_of_code;
  for (ScoredFile& file : files) {
    auto home = std::ranges::find_if(
        all, [&](const auto& series) { return may_join(series, file, prepared); });
    if (home == all.end()) {
      const int count = ++count_of_code[file.code];
      home = all.insert(home, {count == 1 ? file.code : fmt::format("{} ({})", file.code, count)});
    }
    if (home->name != file.code) {
      file.notes.push_back(
          fmt::format("scored apart as '{}': an earlier file has the same grid, or another time, "
                      "variables or depth of refinement",
                      home->name));
    }
    file.output.record.scheme = file.output.fields.header.scheme = home->name;
    home->files.push_back(std::move(file));
  }
  for (FileSeries& series : all) {
    sort_stably(series.files, {},
                [](const ScoredFile& file) { return file.output.fields.header.grid.cell_count(); });
  }
  return all;
}

/// Each note once, after the files that it concerns.
std::vector<std::string> gathered_notes(const std::vector<FileSeries>& all,
                                        std::size_t file_count) {
  std::vector<std::string> texts;
  std::map<std::string, std::vector<std::string>> origins;
  for (const FileSeries& series : all) {
    for (const ScoredFile& file : series.files) {
      for (const std::string& note : file.notes) {
        if (!origins.contains(note)) texts.push_back(note);
        origins[note].push_back(file.origin);
      }
    }
  }
  for (std::string& text : texts) {
    const std::vector<std::string>& files = origins.at(text);
    text = files.size() > 1 && files.size() == file_count
               ? "each file: " + text
               : fmt::format("{}: {}", fmt::join(files, ", "), text);
  }
  return texts;
}

void require_reference(const PreparedCase& prepared, const std::vector<FileSeries>& all) {
  if (prepared.has_exact_reference() || !prepared.reference_fault.empty()) return;
  if (find_stored_run(prepared.setup)) return;
  const std::string& name = prepared.setup.name;
  if (!prepared.has_finest_reference()) {
    throw InputError(name + " has no reference to score against; 'mhdbench reference' makes one");
  }
  for (const FileSeries& series : all) {
    if (series.files.size() > 1) continue;
    throw InputError(fmt::format(
        "{}: {} has no exact solution, so errors are measured from the finest file; give files of "
        "at least two resolutions at one time, or three for an order",
        series.files.front().origin, name));
  }
}

std::vector<FieldTable> tables_of(const ScoreRequest& request) {
  std::vector<std::filesystem::path> files;
  std::vector<FieldTable> held;
  for (const std::filesystem::path& file : request.files) {
    if (auto table = request.held ? request.held(file) : std::nullopt) {
      held.push_back(std::move(*table));
    } else {
      files.push_back(file);
    }
  }
  const std::scoped_lock lock(hdf5::library_mutex());
  std::ranges::move(read_runs(files, {request.flags.columns, request.flags.layout}),
                    std::back_inserter(held));
  return held;
}

}  // namespace

Results score_files(const PreparedCase& prepared, const ScoreRequest& request) try {
  require_checks_of(prepared.setup.known_failures);
  std::vector<ScoredFile> files;
  double latest = 0;
  FaceFiles faces(request.faces);
  for (FieldTable& table : tables_of(request)) {
    FittedFile file = fit_file(std::move(table), prepared, request.flags);
    faces.give_to(file);
    files.push_back(read_run(std::move(file), prepared, request));
    latest = std::max(latest, files.back().output.record.time);
  }
  faces.require_all_taken();
  const std::size_t file_count = files.size();
  std::vector<FileSeries> all = sort_into_series(std::move(files), prepared);
  require_reference(prepared, all);

  Results results = {.title = prepared.setup.name,
                     .provenance = provenance(),
                     .cases = {describe_case(prepared, latest)},
                     .notes = gathered_notes(all, file_count)};
  if (all.size() == file_count) {
    results.notes.emplace_back(
        "one resolution shows the size of the error, but not whether it falls: add a finer file");
  }
  if (!request.order) {
    results.notes.emplace_back("the scheme is held to first order only (--order)");
  }
  if (request.drawings) add_reference_curve(prepared, latest, results);
  for (FileSeries& series : all) {
    std::string& shown = results.cases.front().variable;
    if (std::ranges::count(series.files.front().absent, shown) > 0) shown = all_variables;
    merge_results(results, assess_series(series, prepared, request));
  }
  return results;
} catch (const std::bad_alloc&) {
  out_of_memory(request.files.front().string() +
                (request.files.size() > 1 ? " and the rest: scoring them" : ": scoring it"));
}

}  // namespace mhdbench
