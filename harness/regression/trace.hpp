#pragma once

#include <compare>
#include <fstream>

#include "harness/run/runner.hpp"
#include "harness/system/atomic_file.hpp"
#include "solvers/engine/probe.hpp"

// A trace holds every value that a run's probe saw. The file is a line "mhdbench-trace VERSION",
// then binary records in this machine's byte order, in Heaviside-Lorentz units.
namespace mhdbench::gate {

inline constexpr int trace_format_version = 1;

struct TraceHeader {
  std::string case_name, scheme;
  Index dimensions = 1;
  Index3 cells = {1, 1, 1};
  Gas gas;
  State scales = {};  ///< What each primitive variable is small against.
};

/// A line of values along x. The order is that in which the phases feed each other.
struct TraceLine {
  Phase phase = Phase::update;
  Index axis = 0, k = 0, j = 0;
  Index variable = 0;  ///< Its place in `primitive_names` or `conserved_names`; 0 for an edge.
  Index side = 0;      ///< 1 for the state to the right of a face.
  auto operator<=>(const TraceLine&) const = default;
};

/// A Runge-Kutta stage or a directional sweep: each line's values by x index. Where a fallback made
/// a value again, the last counts.
using TracePass = std::map<TraceLine, std::map<Index, double>>;

struct TraceStep {
  Index number = 0;
  double dt = 0;  ///< 0 if the step failed.
  std::vector<TracePass> passes;
  std::string failure;  ///< Its cause, if the run ended here.
  std::optional<Index3> failed_cell;
};

/// The file appears at `finish`. Throws SystemError if it cannot be written.
class TraceWriter final : public Probe {
 public:
  /// Records the steps from `first` to `last`, until the file passes `most_bytes`.
  TraceWriter(const std::filesystem::path& file, const TraceHeader& header, Index first, Index last,
              Index most_bytes);

  void begin_pass() override;
  void record(const ProbedRow& row) override;
  void end_step(double dt);
  /// Ends the step under way as the one that failed.
  void fail(const std::string& cause, const std::optional<Index3>& cell);
  void finish();

  [[nodiscard]] Index recorded_steps() const { return recorded_; }
  [[nodiscard]] bool is_full() const { return full_; }

 private:
  [[nodiscard]] bool is_recording() const { return step_ >= first_ && step_ <= last_ && !full_; }
  void close_step(double dt, const std::string& cause, const std::optional<Index3>& cell);

  std::string name_;
  PendingFile file_;
  std::ofstream stream_;
  Index first_, last_, most_bytes_;
  Index step_ = 1, recorded_ = 0;
  bool full_ = false;
};

[[nodiscard]] bool is_trace(const std::filesystem::path& file);

/// Holds one step at a time. Throws InputError for a file that is cut short, damaged or newer.
class TraceReader {
 public:
  explicit TraceReader(const std::filesystem::path& file);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const TraceHeader& header() const { return header_; }
  [[nodiscard]] std::optional<TraceStep> next_step();

 private:
  template <class Plain>
  Plain take();
  Index take_index(Index least, Index most);
  std::string take_text();
  void take_row(TracePass& pass);
  [[noreturn]] void refuse(std::string_view cause) const;

  std::string name_;
  std::ifstream stream_;
  TraceHeader header_;
};

/// `run_in_process` on one thread, recording a trace. `steps` is "N" for the first N, "FIRST-LAST",
/// or empty for all. Throws InputError for anything else.
[[nodiscard]] RunOutput run_traced(const Series& series, const Grid& grid,
                                   const InitialData& initial, const std::filesystem::path& file,
                                   const std::string& steps);

}  // namespace mhdbench::gate
