#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "cases/case.hpp"
#include "solvers/engine/scheme.hpp"

namespace mhdbench {

/// Of a program's description, and of the run.json that it is handed.
inline constexpr int program_format_version = 1;

/// An outside command that stands for a scheme. Only the command line can name one.
struct Program {
  std::filesystem::path file;  ///< Its description, as an absolute path.
  std::string name, description;
  std::vector<std::string> command;  ///< With placeholders such as {input}; no shell reads it.
  std::string output = "result.csv";
  std::vector<std::string> columns;
  double time_limit = 600;         ///< Wall-clock seconds for each run.
  Units units = Units::heaviside;  ///< Of all that it reads and writes.
  int dimensions = 1;              ///< The most that it can do.
  std::vector<Boundary> boundaries = {Boundary::periodic, Boundary::outflow};
  bool isothermal = false;
  MethodTraits traits;
  bool states_sampling = false;
};

/// A word of a command with each {name} replaced. Throws InputError for an unknown name.
[[nodiscard]] std::string fill_placeholders(const std::string& word,
                                            const std::map<std::string, std::string>& values);

/// Throws InputError, naming the file, the key and the cause.
[[nodiscard]] Program load_program(const std::filesystem::path& file);

/// Why the program cannot run the case; nothing if it can. Scheme::unsuited has further reasons.
[[nodiscard]] std::optional<std::string> beyond_program(const Program& program, const Case& setup);

[[nodiscard]] std::string boundary_word(Boundary boundary);

/// The program as the planner sees it: a method of its name with no flux, and with nothing to make.
[[nodiscard]] Scheme scheme_of(const Program& program);

}  // namespace mhdbench
