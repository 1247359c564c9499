#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "solvers/state/errors.hpp"

namespace mhdbench {

/// gnuplot is missing or has failed. A report can do without it.
struct GnuplotError : SystemError {
  using SystemError::SystemError;
};

/// A private folder in which gnuplot runs, and which the caller makes and removes. Callers name
/// its files, never users.
class GnuplotFolder {
 public:
  explicit GnuplotFolder(std::filesystem::path folder) : folder_(std::move(folder)) {}

  void write(const std::string& name, const std::string& bytes) const;
  [[nodiscard]] std::string read(const std::string& name) const;

  /// Runs the scripts, shared among a few processes. Throws GnuplotError with gnuplot's message.
  void run(const std::vector<std::string>& scripts) const;

 private:
  std::filesystem::path folder_;
};

}  // namespace mhdbench
