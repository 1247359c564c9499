#include <gmock/gmock.h>

#include "tests/support/files.hpp"

namespace mhdbench::test {
namespace {

using testing::HasSubstr;

/// What bash offers for the last word, before it turns to files.
std::string completions(std::vector<std::string> words) {
  const std::string script = R"(PATH=$0:$PATH; source "$1"; shift
      COMP_WORDS=(mhdbench "$@") COMP_CWORD=$#
      _mhdbench mhdbench "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo -n "${COMPREPLY[*]}")";
  words.insert(words.begin(), {"bash", "-c", script, built_program("mhdbench").parent_path(),
                               source_path("packaging/completion.bash")});
  return run_program(words, ".").out;
}

TEST(Completion, OffersWhatEachPlaceTakes) {
  EXPECT_EQ(completions({"--v"}), "--version");
  EXPECT_EQ(completions({"ver"}), "verify");
  EXPECT_EQ(completions({"verify", "--resume", "roto"}), "rotor");
  EXPECT_EQ(completions({"verify", "--sam"}), "--sampling");
  EXPECT_EQ(completions({"verify", "--sampling", ""}), "average centre");
  EXPECT_EQ(completions({"verify", "--scheme", "remap"}), "remap-dw");
  EXPECT_EQ(completions({"score", "roto"}), "rotor");
  EXPECT_EQ(completions({"gate", "base.json", "roto"}), "rotor");
}

TEST(Completion, LeavesPathsToBash) {
  EXPECT_EQ(completions({"merge", "s"}), "");
  EXPECT_EQ(completions({"verify", "--program", ""}), "");
  EXPECT_EQ(completions({"score", "brio-wu", ""}), "");
}

TEST(ManPages, HaveTheirOwnNamesAndOneExampleALine) {
  if (!is_installed("help2man")) GTEST_SKIP() << "help2man is not installed";
  const ScratchFolder folder;
  run_program(
      {source_path("packaging/man-pages"), built_program("mhdbench").parent_path(), "man", "1"},
      folder.path());
  const std::string page = run_program({"zcat", "man/mhdbench-gate.1.gz"}, folder.path()).out;
  EXPECT_THAT(page, HasSubstr(".TH MHDBENCH-GATE "));
  EXPECT_THAT(page, HasSubstr(".SH NAME\nmhdbench-gate \\- Rerun"));
  EXPECT_THAT(page, testing::ContainsRegex("\n.br\nmhdbench gate baseline.json [^\n]*junit"));
}

}  // namespace
}  // namespace mhdbench::test
