#include "harness/regression/trace.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstring>

#include "harness/io/words.hpp"
#include "harness/system/console.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench::gate {
namespace {

constexpr std::string_view trace_magic = "mhdbench-trace ";
constexpr char pass_tag = 'P', row_tag = 'R', step_tag = 'S', end_tag = 'E';

/// Beyond any grid's cells and ghosts.
constexpr Index largest_index = Index{1} << 25;

template <class... Plain>
void put(std::ostream& stream, const Plain&... values) {
  (stream.write(reinterpret_cast<const char*>(&values), sizeof values), ...);
}

void put_text(std::ostream& stream, const std::string& text) {
  put(stream, static_cast<Index>(text.size()));
  stream << text;
}

Index variable_number(const ProbedRow& row) {
  if (row.phase == Phase::emf) return 0;
  const auto& names = row.phase == Phase::reconstruction ? primitive_names : conserved_names;
  return std::ranges::find(names, row.variable) - names.begin();
}

constexpr Index most_trace_bytes = Index{1} << 30;

/// `diff` holds a step of each trace in memory, at up to 13 kB a cell.
constexpr Index most_traced_cells = Index{1} << 17;

std::pair<Index, Index> step_range(const std::string& text) {
  if (text.empty()) return {1, std::numeric_limits<Index>::max()};
  const std::size_t dash = text.find('-');
  const Index first =
      dash == std::string::npos ? 1 : parse_integer(text.substr(0, dash)).value_or(0);
  const Index last = parse_integer(text.substr(dash + 1)).value_or(0);
  if (first < 1 || last < first) {
    throw InputError(fmt::format("--trace-steps: '{}' is not N or FIRST-LAST, from 1 on", text));
  }
  return {first, last};
}

}  // namespace

TraceWriter::TraceWriter(const std::filesystem::path& file, const TraceHeader& header, Index first,
                         Index last, Index most_bytes)
    : name_(file.string()),
      file_(file),
      stream_(file_.temporary(), std::ios::binary),
      first_(first),
      last_(last),
      most_bytes_(most_bytes) {
  stream_ << trace_magic << trace_format_version << '\n';
  put_text(stream_, header.case_name);
  put_text(stream_, header.scheme);
  put(stream_, header.dimensions, header.cells, header.gas, header.scales);
}

void TraceWriter::begin_pass() {
  if (is_recording()) put(stream_, pass_tag);
}

void TraceWriter::record(const ProbedRow& row) {
  if (!is_recording()) return;
  put(stream_, row_tag, static_cast<Index>(row.phase), Index{row.axis}, row.first[2], row.first[1],
      variable_number(row), Index{row.side == "right" ? 1 : 0}, row.first[0],
      static_cast<Index>(row.values.size()));
  stream_.write(reinterpret_cast<const char*>(row.values.data()),
                static_cast<std::streamsize>(row.values.size_bytes()));
}

void TraceWriter::end_step(double dt) { close_step(dt, "", std::nullopt); }

void TraceWriter::fail(const std::string& cause, const std::optional<Index3>& cell) {
  close_step(0, cause, cell);
}

void TraceWriter::close_step(double dt, const std::string& cause,
                             const std::optional<Index3>& cell) {
  if (is_recording()) {
    put(stream_, step_tag, step_, dt, Index{cell ? 1 : 0}, cell.value_or(Index3{}));
    put_text(stream_, cause);
    ++recorded_;
    full_ = stream_.tellp() > most_bytes_ && step_ < last_;
  }
  if (!stream_) throw SystemError(fmt::format("cannot write {}: {}", name_, std::strerror(errno)));
  ++step_;
}

void TraceWriter::finish() {
  put(stream_, end_tag);
  stream_.close();
  if (!stream_) throw SystemError(fmt::format("cannot write {}: {}", name_, std::strerror(errno)));
  file_.commit();
}

bool is_trace(const std::filesystem::path& file) {
  std::string start(trace_magic.size(), ' ');
  std::ifstream(file, std::ios::binary).read(start.data(), trace_magic.size());
  return start == trace_magic;
}

void TraceReader::refuse(std::string_view cause) const {
  throw InputError(fmt::format("{}: {}", name_, cause));
}

template <class Plain>
Plain TraceReader::take() {
  Plain value = {};
  if (!stream_.read(reinterpret_cast<char*>(&value), sizeof value))
    refuse("the trace is cut short");
  return value;
}

Index TraceReader::take_index(Index least, Index most) {
  const auto value = take<Index>();
  if (value < least || value > most) {
    refuse(fmt::format("the trace is damaged before byte {}", Index{stream_.tellg()}));
  }
  return value;
}

std::string TraceReader::take_text() {
  constexpr Index longest = Index{1} << 20;
  std::string text(take_index(0, longest), ' ');
  for (char& letter : text) letter = take<char>();
  return text;
}

TraceReader::TraceReader(const std::filesystem::path& file)
    : name_(file.string()), stream_(file, std::ios::binary) {
  if (!is_trace(file)) refuse("is not a trace; 'mhdbench run --trace FILE' records one");
  int version = 0;
  stream_.ignore(trace_magic.size()) >> version;
  if (version > trace_format_version) {
    refuse(fmt::format("trace format {} is newer than this release reads ({})", version,
                       trace_format_version));
  }
  if (version < 1 || take<char>() != '\n') refuse("the trace is damaged in its first line");
  header_.case_name = take_text();
  header_.scheme = take_text();
  header_.dimensions = take_index(1, 3);
  for (Index& cells : header_.cells) cells = take_index(1, largest_index);
  header_.gas = take<Gas>();
  header_.scales = take<State>();
}

void TraceReader::take_row(TracePass& pass) {
  const auto index = [&] { return take_index(-largest_index, largest_index); };
  const TraceLine line = {.phase = static_cast<Phase>(take_index(0, 3)),
                          .axis = take_index(0, 2),
                          .k = index(),
                          .j = index(),
                          .variable = take_index(0, variable_count - 1),
                          .side = take_index(0, 1)};
  const Index first = index();
  const Index end = first + take_index(0, largest_index);
  std::map<Index, double>& values = pass[line];
  for (Index i = first; i < end; ++i) values.insert_or_assign(values.end(), i, take<double>());
}

std::optional<TraceStep> TraceReader::next_step() {
  TraceStep step;
  for (char tag = take<char>(); tag != step_tag; tag = take<char>()) {
    if (tag == end_tag) return std::nullopt;
    if (tag == pass_tag) {
      step.passes.emplace_back();
    } else if (tag == row_tag && !step.passes.empty()) {
      take_row(step.passes.back());
    } else {
      refuse(fmt::format("the trace is damaged before byte {}", Index{stream_.tellg()}));
    }
  }
  step.number = take_index(1, std::numeric_limits<Index>::max());
  step.dt = take<double>();
  const bool has_cell = take_index(0, 1) == 1;
  Index3 cell = {};
  for (Index& index : cell) index = take_index(-largest_index, largest_index);
  if (has_cell) step.failed_cell = cell;
  step.failure = take_text();
  return step;
}

RunOutput run_traced(const Series& series, const Grid& grid, const InitialData& initial,
                     const std::filesystem::path& file, const std::string& steps) {
  if (series.solver.scheme() == nullptr) throw InputError("--trace: a program cannot be traced");
  if (grid.cell_count() > most_traced_cells) {
    throw InputError(
        fmt::format("--trace: takes up to {} cells; give fewer with --cells", most_traced_cells));
  }
  const auto [first, last] = step_range(steps);
  const Case& setup = series.prepared->setup;
  TraceWriter writer(file,
                     {setup.name, series.solver.name(), grid.dimensions, grid.cells, setup.gas,
                      series.prepared->scales},
                     first, last, most_trace_bytes);
  RunOutput output =
      run_in_process(series, grid, initial, {.probe = &writer},
                     [&](const Simulation& stepped) { writer.end_step(stepped.clock().last_dt); });
  if (const auto& failure = output.record.failure) {
    std::optional<Index3> cell;
    if (!failure->cell.empty()) std::ranges::copy(failure->cell, cell.emplace().begin());
    writer.fail(failure->cause, cell);
  }
  writer.finish();
  if (writer.recorded_steps() == 0) print_note("The trace is empty: the run has no such step.");
  if (writer.is_full()) {
    print_note(fmt::format("The trace ends at 1 GiB, with step {}; --trace-steps picks others.",
                           first + writer.recorded_steps() - 1));
  }
  return output;
}

}  // namespace mhdbench::gate
