#pragma once

#include <gmock/gmock.h>

#include <nlohmann/json_fwd.hpp>

#include "harness/diagnose/audit/properties.hpp"
#include "harness/production/folder/number_table.hpp"
#include "harness/production/folder/run_folder.hpp"
#include "tests/support/files.hpp"

namespace mhdbench::test {

/// Runs the real mhd3d in a scratch folder.
class Mhd3d : public testing::Test {
 protected:
  static void SetUpTestSuite();

  /// The words of `arguments` are split at spaces. More than one rank means mpirun.
  [[nodiscard]] ProgramResult start(const std::string& arguments, int ranks = 1) const;
  /// The same, for a run that must succeed. Gives its standard error.
  std::string run(const std::string& arguments, int ranks = 1) const;

  [[nodiscard]] RunFolder folder(const std::string& name) const { return {scratch.path() / name}; }
  [[nodiscard]] nlohmann::json summary(const std::string& name) const;

  /// Whether two runs' last snapshots hold the same bits.
  [[nodiscard]] testing::AssertionResult same_end(const std::string& a, const std::string& b) const;

  ScratchFolder scratch;
};

[[nodiscard]] std::vector<std::string> words_of(const std::string& text);

}  // namespace mhdbench::test
