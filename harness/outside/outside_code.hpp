#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "harness/outside/programs/program.hpp"
#include "harness/verify/runner.hpp"

namespace mhdbench {

/// The values of --plugin, --program, --time-limit, --keep and --ranks.
struct OutsideFlags {
  std::vector<std::string> plugins, programs;
  std::optional<double> time_limit;
  std::optional<std::filesystem::path> keep;
  std::optional<int> ranks;  ///< Our schemes then run through mhd3d.
};

/// Our schemes together with the user's plug-ins and programs, and how to run each.
class OutsideCode {
 public:
  /// Finds the precision of each. Throws InputError for one that cannot be loaded, or whose
  /// name is taken.
  explicit OutsideCode(OutsideFlags flags = {});

  [[nodiscard]] const std::vector<Scheme>& schemes() const { return schemes_; }

  /// Patterns for the user's schemes: each program, and each plug-in with the methods of a glob.
  [[nodiscard]] std::vector<std::string> patterns(const std::string& methods = "*") const;

  /// `make_plan`. A selection without schemes takes the user's, if there are any.
  [[nodiscard]] Plan plan(Selection selection) const;

  /// Gives a code with few digits waves that it can show. `plan` has done so.
  void suit_precision(Plan& plan) const;

  /// Audits the plug-ins that the plan runs.
  void add_audits(const Plan& plan, const std::vector<std::string>& waived, Results& results) const;

  /// Whether the scheme is the user's, and so runs in a child process.
  [[nodiscard]] bool owns(const Scheme& scheme) const;

  /// A Runner for any of `schemes`. Threads may share it.
  [[nodiscard]] RunOutput run(const Series& series, const Grid& grid, const InitialData& initial,
                              const Execution& execution) const;

  /// What a command needs to load the same again, such as " --plugin mine.so"; else empty.
  [[nodiscard]] std::string command_flags() const;

 private:
  [[nodiscard]] const Program* program_of(const Scheme& scheme) const;
  [[nodiscard]] std::optional<double> precision_of(const std::string& name) const;

  OutsideFlags flags_;
  std::map<std::string, std::optional<double>> precisions_;  ///< By program and by plug-in.
  std::vector<std::string> plugin_names_;
  std::vector<Program> programs_;
  std::vector<Scheme> schemes_;
};

}  // namespace mhdbench
