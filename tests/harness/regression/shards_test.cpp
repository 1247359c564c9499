#include "harness/regression/shards.hpp"
#include "tests/support/json_result.hpp"

namespace mhdbench::test {
namespace {

JsonResult small_sweep(const ScratchFolder& folder, std::vector<std::string> more) {
  more.insert(more.begin(), {"verify", "brio-wu", "linear-fast-1d", "--scheme",
                             "godunov-llf,plm-hlld,ppm-roe", "--cells", "16,32"});
  return run_for_json(more, folder);
}

TEST(Shards, MergeIntoTheResultsOfOneSweep) {
  const ScratchFolder folder;
  JsonResult whole = small_sweep(folder, {});
  for (const char* shard : {"3/3", "1/3", "2/3"}) {
    const JsonResult part = small_sweep(folder, {"--shard", shard, "--out", "parts"});
    EXPECT_EQ(part.json.at("runs").size(), 4) << part.err;
  }
  const ProgramResult merged = run_mhdbench({"merge", "parts", "--format", "json"}, folder.path());
  EXPECT_EQ(merged.exit_code, whole.exit_code) << merged.err;
  nlohmann::json joined = nlohmann::json::parse(merged.out);
  for (nlohmann::json* results : {&joined, &whole.json}) {
    for (nlohmann::json& run : results->at("runs")) run.erase("seconds");
  }
  for (const char* key : {"cases", "runs", "rates", "checks", "passed"}) {
    EXPECT_EQ(joined.at(key), whole.json.at(key)) << key;
  }
}

TEST(Shards, AMissingDoubledOrForeignOneIsRefused) {
  const ScratchFolder folder;
  small_sweep(folder, {"--shard", "1/2", "--out", "a"});
  small_sweep(folder, {"--shard", "2/2", "--out", "b", "--cfl", "0.3"});
  for (const auto& [words, cause] : std::map<std::vector<std::string>, std::string>{
           {{"merge", "a"}, "shard 2/2 is missing"},
           {{"merge", "a", "a"}, "both shard 1"},
           {{"merge", "a", "b"}, "different sweeps"},
           {{"verify", "--shard", "0/2"}, "1 <= I <= N"},
           {{"verify", "--shard", "2"}, "1 <= I <= N"}}) {
    const ProgramResult result = run_mhdbench(words, folder.path());
    EXPECT_EQ(result.exit_code, 2) << cause;
    EXPECT_THAT(result.err, testing::HasSubstr(cause));
  }
}

TEST(Shards, ThoseOfAnotherProgramAreRefused) {
  const ScratchFolder folder;
  for (const std::string number : {"1", "2"}) {
    folder.write("mine.json", R"({"order": 1, "command": ["echo", ")" + number + "\"]}");
    run_for_json({"verify", "brio-wu", "toro-1", "--program", "mine.json", "--cells", "8",
                  "--shard", number + "/2"},
                 folder);
  }
  EXPECT_THAT(run_mhdbench({"merge", "results"}, folder.path()).err,
              testing::HasSubstr("of different code"));
}

TEST(Resume, RecallsNoRunOfThisProcessForMhd3d) {
  if (!exists(built_program("mhd3d"))) GTEST_SKIP() << "mhd3d is not built";
  const ScratchFolder folder;
  // A series with measurements is always kept, and a folder in the page's place fails the sweep.
  folder.write("box.json", R"({"eos": {"gamma": 2}, "time": 0.01, "boundary": "periodic",
      "initial": {"fields": {"rho": 1, "p": 1}}, "measurements": {"n": {"take": "steps"}}})");
  folder.write("results/report.html/file", "");
  std::vector<std::string> sweep = {"verify",  "box.json", "--scheme", "plm-hlld",
                                    "--cells", "8",        "--resume"};
  run_for_json(sweep, folder);
  EXPECT_THAT(run_for_json(sweep, folder).err, testing::HasSubstr("1 of 1 series were kept"));
  sweep.insert(sweep.end(), {"--ranks", "1"});
  EXPECT_THAT(run_for_json(sweep, folder).err, testing::HasSubstr("0 of 1 series were kept"));
}

TEST(Resume, RunsOnlyWhatTheInterruptedSweepHadNotFinished) {
  if (!is_installed("python3")) GTEST_SKIP() << "the example needs python3";
  const ScratchFolder folder;
  // Counts its runs, and kills the sweep that started it during the second. The probe of
  // its precision does not count.
  folder.write("solver.sh",
               "grep -q precision-probe \"$3\" && exit 1\n"
               "echo >> \"$1/count\"\n"
               "[ $(wc -l < \"$1/count\") = 2 ] && kill -9 $(cat \"$1/pid\")\n"
               "exec python3 \"$2\" \"$3\"\n");
  folder.write("solver.json",
               nlohmann::json{{"name", "counted"},
                              {"order", 1},
                              {"command",
                               {"sh", "{here}/solver.sh", "{here}",
                                source_path("examples/program/solver.py").string(), "{run}"}}}
                   .dump());
  std::vector<std::string> sweep = {"sh",
                                    "-c",
                                    R"(echo $$ > pid; TMPDIR=$PWD exec "$@")",
                                    "sh",
                                    built_program("mhdbench"),
                                    "verify",
                                    "brio-wu",
                                    "toro-1",
                                    "--program",
                                    "solver.json",
                                    "--cells",
                                    "16",
                                    "--threads",
                                    "1",
                                    "--shard",
                                    "1/1"};
  EXPECT_EQ(run_program(sweep, folder.path()).exit_code, 128 + 9);
  sweep.emplace_back("--resume");
  const ProgramResult resumed = run_program(sweep, folder.path());
  EXPECT_EQ(resumed.exit_code, 0) << resumed.err;
  EXPECT_THAT(resumed.err, testing::HasSubstr("1 of 2 series were kept"));
  EXPECT_EQ(read_text(folder.path() / "count"), "\n\n\n");
  EXPECT_FALSE(std::filesystem::exists(folder.path() / "results/finished-1-of-1"));
}

TEST(Resume, RecallsNothingOfOtherCodeOrOtherSettings) {
  const ScratchFolder folder;
  Series series = make_plan({.cases = {"toro-1"}, .schemes = {"plm-llf"}}).series.front();
  const gate::Journal journal(folder.path() / "finished", "old");
  journal.keep(series, {.runs = {RunRecord{.case_name = "toro-1", .seconds = 1}}});
  EXPECT_TRUE(journal.recall(series));
  EXPECT_FALSE(gate::Journal(folder.path() / "finished", "newer").recall(series));
  series.time /= 2;
  EXPECT_FALSE(journal.recall(series));
}

}  // namespace
}  // namespace mhdbench::test
