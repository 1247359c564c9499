#include <gmock/gmock.h>

#include "harness/io/report_files.hpp"
#include "reports/figures/gnuplot.hpp"
#include "reports/records/figure.hpp"
#include "reports/tables/escape.hpp"
#include "tests/support/files.hpp"

namespace mhdbench::test {
namespace {

TEST(GnuplotQuoting, EveryShortTextOfSpecialCharactersComesBackFromGnuplot) {
  if (!is_installed("gnuplot")) GTEST_SKIP() << "gnuplot is not installed";
  std::vector<std::string> texts = {""};
  for (std::size_t i = 0; texts[i].size() < 4; ++i) {
    for (const char letter : std::string_view("'\"\\`@#;{ a")) texts.push_back(texts[i] + letter);
  }
  std::string script = "a = 'macro'\nset print 'printed'\n", expected;
  for (const std::string& text : texts) {
    script += "print " + quote_gnuplot(text) + ".'|'.'@a'\n";
    expected += text + "|@a\n";
  }
  const test::ScratchFolder scratch;
  const GnuplotFolder folder(scratch.path());
  folder.run({script + "unset print\n"});
  EXPECT_TRUE(folder.read("printed") == expected);
}

TEST(GnuplotQuoting, PrimesInLabelsAndFileNamesAreDrawn) {
  if (!is_installed("gnuplot")) GTEST_SKIP() << "gnuplot is not installed";
  const ScratchFolder folder;
  for (const std::string name : {"B''", "'quoted'", "''a''"}) {
    const std::filesystem::path file = folder.path() / (name + ".svg");
    draw_figure({name, {{name, {name}, {name}, {{name, {1, 2}, {3, 4}, 0}}}}}, file);
    const std::string drawn = read_text(file);
    EXPECT_THAT(drawn, testing::HasSubstr(">" + name + "<"));
    std::filesystem::remove(file);
    EXPECT_EQ(run_program({"gnuplot", "./" + name + ".svg.gp"}, folder.path()).exit_code, 0);
    EXPECT_TRUE(read_text(file) == drawn) << name;
  }
}

}  // namespace
}  // namespace mhdbench::test
