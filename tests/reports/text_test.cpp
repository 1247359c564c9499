#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <sstream>

#include "reports/records/headline.hpp"
#include "reports/records/results_json.hpp"
#include "reports/tables/escape.hpp"
#include "reports/tables/file_names.hpp"
#include "reports/tables/result_tables.hpp"
#include "reports/tables/terminal_summary.hpp"
#include "reports/tables/text_table.hpp"
#include "solvers/state/errors.hpp"
#include "tests/reports/sample_results.hpp"
#include "tests/support/files.hpp"

namespace mhdbench::test {
namespace {

using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;
using testing::ThrowsMessage;

TEST(Escapes, KeepTextPlainInEachFormat) {
  EXPECT_EQ(escape_html("<a href=\"x\">&'"), "&lt;a href=&quot;x&quot;&gt;&amp;&#39;");
  EXPECT_EQ(escape_latex("50%_&\\x"), "50\\%\\_\\&\\textbackslash{}x");
  EXPECT_EQ(escape_csv("=1+1"), "'=1+1");
  EXPECT_EQ(escape_csv("a,\"b\""), "\"a,\"\"b\"\"\"");
  EXPECT_EQ(escape_markdown("a|`b`"), "a\\|\\`b\\`");
  EXPECT_EQ(escape_terminal("a\x1b[2J\n\xff"), "a [2J \uFFFD");
}

TEST(Escapes, AQuotedWordComesThroughAShellUnchanged) {
  const ScratchFolder folder;
  const std::string command = shell_command({"printf", "%s", hostile_name});
  EXPECT_EQ(run_program({"/bin/sh", "-c", command}, folder.path()).out, hostile_name);
}

TEST(FileNames, StayInTheirFolderAndApart) {
  FileNames names;
  EXPECT_EQ(names.unique("../../Tube"), "Tube");
  EXPECT_EQ(names.unique("tube"), "tube-2");
  EXPECT_EQ(names.unique("/"), "unnamed");
}

TEST(Tables, CsvKeepsEveryDigitAndLatexWritesPowersOfTen) {
  const TextTable table{
      "", {"a", "b"}, {{scientific_cell(-1.23456789e-7), fixed_cell(not_measured)}}};
  EXPECT_EQ(table_csv(table), "a,b\n-1.23456789e-07,\n");
  EXPECT_THAT(table_latex(table), HasSubstr("$-1.23\\times10^{-7}$ & --"));
}

TEST(Tables, WavesThatShareANameKeepTheirOwnColumns) {
  Results results = sample_results();
  for (RunRecord& run : results.runs) run.waves = {{"shock", "rho", 1, 2}, {"shock", "rho", 3}};
  const Overview overview(results);
  const TextTable table = case_waves_table(overview.cases.at(0));
  ASSERT_EQ(table.header.size(), 4);
  EXPECT_EQ(table.rows.at(1).at(2).text, "1.00e+00 (2.0)");
  EXPECT_EQ(table.rows.at(1).at(3).text, "3.00e+00");
}

TEST(ResultsFile, ReadsBackToTheSameText) {
  Results results = sample_results(hostile_name);
  results.runs[0].failure = FailureRecord{"negative pressure", 7, 0.01, {3}, State{1, 0, 0, 0, -1}};
  results.rates[0].orders[0] = {.at_floor = true};
  const std::string text = results_text(results, {.drawings = true});
  const Results read = parse_results(text, "results.json");
  EXPECT_EQ(results_text(read, {.drawings = true}), text);
  EXPECT_EQ(read.runs.at(0).failure->step, 7);
  EXPECT_EQ(read.maps.at(0).raster.values, results.maps[0].raster.values);
}

TEST(ResultsFile, ANewerVersionIsRefused) {
  const auto read = [] {
    return parse_results(R"({"format": "mhdbench-results", "version": 99})", "old.json");
  };
  EXPECT_THAT(read,
              ThrowsMessage<InputError>(HasSubstr("old.json: /version: version 99 is newer")));
}

TEST(Verdict, NothingMeasuredOrANanErrorIsNoPass) {
  EXPECT_FALSE(Results().passed());
  Results results = sample_results();
  EXPECT_TRUE(results.passed());
  results.runs[1].errors["rho"].linf = not_measured;
  EXPECT_FALSE(results.passed());
  EXPECT_THAT(terminal_summary(results, {}, {}), HasSubstr("the error of rho is not finite"));
}

TEST(Verdict, AKnownFailurePassesUntilItStopsFailing) {
  Results results = sample_results();
  results.checks[0].verdict = Verdict::known_failure;
  EXPECT_THAT(terminal_summary(results, {}, {}), HasSubstr("PASSED"));
  results.checks[0].verdict = Verdict::unexpected_pass;
  EXPECT_THAT(terminal_summary(results, {}, {}), HasSubstr("known failure, but passes"));
  EXPECT_FALSE(results.passed());
}

TEST(Summary, PutsFailuresFirstAndFitsTheScreen) {
  Results results = large_results(40);
  for (std::size_t i = 500; i < 560; ++i) results.checks[i].verdict = Verdict::fail;
  for (const Screen screen : {Screen{24, 80}, Screen{40, 100}, Screen{70, 200}}) {
    const std::string text = terminal_summary(results, {"out/report.html"}, screen);
    EXPECT_THAT(text, StartsWith("Failures\n  tube-27  ppm-ecusp  order"));
    EXPECT_THAT(text, HasSubstr("FAILED: 60 failures"));
    EXPECT_THAT(text, testing::EndsWith("Report: out/report.html\n"));
    EXPECT_LT(std::count(text.begin(), text.end(), '\n'), screen.rows) << text;
    std::istringstream lines(text);
    for (std::string line; std::getline(lines, line);) EXPECT_LE(text_width(line), screen.columns);
  }
}

TEST(Summary, ANarrowMissIsNotRoundedOntoItsLimit) {
  Results results = sample_results();
  results.checks[0].measured = 0.89996;
  results.checks[0].verdict = Verdict::fail;
  EXPECT_THAT(terminal_summary(results, {}, {}), HasSubstr("0.89996, needs at least 0.9"));
}

TEST(Summary, ShowsNoOrderForRoundOff) {
  Results results = sample_results();
  for (RateRecord& rate : results.rates) rate.orders.assign(2, {.at_floor = true});
  const std::string text = terminal_summary(results, {}, {});
  EXPECT_THAT(text, HasSubstr("at floor"));
  EXPECT_THAT(text, Not(HasSubstr("nan")));
}

TEST(Summary, AFalseClaimAndAMissedFigureFail) {
  Results results = sample_results();
  results.claims[0].verdict = Verdict::fail;
  results.comparisons[0].verdict = Verdict::fail;
  const std::string text = terminal_summary(results, {}, {});
  EXPECT_THAT(text, HasSubstr("L1 error of by at 32: 0.03188, published 0.03125"));
  EXPECT_THAT(text, HasSubstr("claim: plm-hlld damps less"));
  EXPECT_THAT(text, HasSubstr("FAILED: 2 failures"));
}

TEST(Headline, AClaimOrComparisonThatWasNotJudgedLeavesAccuracyOpen) {
  const Results open = {
      .runs = {{.scheme = "a"}},
      .checks = {{.scheme = "a", .name = "order", .verdict = Verdict::not_judged}}};
  for (const Verdict verdict : {Verdict::not_judged, Verdict::pass}) {
    Results claimed = open, compared = open;
    claimed.claims.push_back({.verdict = verdict, .schemes = {"a"}});
    compared.comparisons.push_back({.scheme = "a", .verdict = verdict});
    const std::string expected = verdict == Verdict::pass ? "" : ", but accuracy was not judged";
    EXPECT_EQ(accuracy_caveat(claimed).text, expected);
    EXPECT_EQ(accuracy_caveat(compared).text, expected);
  }
}

}  // namespace
}  // namespace mhdbench::test
