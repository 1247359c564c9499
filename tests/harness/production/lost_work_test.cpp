#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <nlohmann/json.hpp>

#include "harness/io/snapshot.hpp"
#include "tests/harness/production/runs.hpp"

namespace mhdbench::test {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;

/// Makes the call named in FAILING_CALL fail with FAILING_ERRNO, on files whose paths hold
/// FAILING_FILE. Reads fail from FAILING_OFFSET on; an errno of 0 kills the reader.
constexpr const char* failing_calls = R"c(
  #define _GNU_SOURCE
  #include <errno.h>
  #include <signal.h>
  #include <stdio.h>
  #include <stdlib.h>
  #include <string.h>
  #include <sys/syscall.h>
  #include <unistd.h>
  static int fails(const char* call, int descriptor) {
    char link[64], path[4096] = "";
    if (strcmp(call, getenv("FAILING_CALL")) != 0) return 0;
    sprintf(link, "/proc/self/fd/%d", descriptor);
    if (readlink(link, path, sizeof path - 1) < 0 || !strstr(path, getenv("FAILING_FILE"))) return 0;
    errno = atoi(getenv("FAILING_ERRNO"));
    if (errno == 0) raise(SIGKILL);
    return 1;
  }
  int flock(int descriptor, int how) {
    return fails("flock", descriptor) ? -1 : syscall(SYS_flock, descriptor, how);
  }
  ssize_t pread64(int descriptor, void* bytes, size_t count, off64_t offset) {
    if (offset + count > atol(getenv("FAILING_OFFSET")) && fails("pread", descriptor)) return -1;
    return syscall(SYS_pread64, descriptor, bytes, count, offset);
  }
  ssize_t pread(int descriptor, void* bytes, size_t count, off_t offset) {
    return pread64(descriptor, bytes, count, offset);
  })c";

struct FailingCall {
  std::string call, file;
  int error = 0;
  std::uintmax_t offset = 0;
};

class LostWork : public Mhd3d {
 protected:
  /// Checkpoints at steps 5 and 9, and a snapshot and a row of each log at every step.
  void make_run(const std::string& name = "run", int steps = 9) const {
    run("orszag-tang --cells 16 --time 10 --snapshot-every 1e-9 --statistics-every 1e-9 "
        "--history-steps 1 --checkpoint-steps 5 --steps " +
        std::to_string(steps) + " --out " + name);
  }

  [[nodiscard]] std::map<std::string, std::string> contents(const std::string& name = "run") const {
    std::map<std::string, std::string> files;
    for (const auto& entry : fs::recursive_directory_iterator(folder(name).path)) {
      files[entry.path().lexically_relative(folder(name).path)] =
          entry.is_regular_file() ? read_text(entry.path()) : "";
    }
    return files;
  }

  [[nodiscard]] ProgramResult start_failing(const FailingCall& fault, const std::string& program,
                                            const std::string& arguments, int ranks = 1) const {
    const fs::path library = scratch.path() / "failing.so";
    if (!exists(library)) {
      const ProgramResult built = run_program(
          {"cc", "-shared", "-fPIC", scratch.write("failing.c", failing_calls), "-o", library},
          ".");
      EXPECT_EQ(built.exit_code, 0) << built.err;
    }
    std::vector<std::string> command = {"env",
                                        "LD_PRELOAD=./failing.so",
                                        "FAILING_CALL=" + fault.call,
                                        "FAILING_FILE=" + fault.file,
                                        "FAILING_ERRNO=" + std::to_string(fault.error),
                                        "FAILING_OFFSET=" + std::to_string(fault.offset),
                                        built_program(program)};
    if (ranks > 1) command.insert(command.begin(), {"mpirun", "-n", std::to_string(ranks)});
    std::ranges::move(words_of(arguments), std::back_inserter(command));
    return run_program(command, scratch.path());
  }

  const std::string restart = "orszag-tang --out run --restart";
};

TEST_F(LostWork, ALockedCheckpointIsARefusalThatChangesNothing) {
  make_run();
  const auto before = contents();
  // As h5py does in mode "r+".
  const int holder = open(folder("run").checkpoint(9).c_str(), O_RDWR | O_CLOEXEC);
  ASSERT_EQ(flock(holder, LOCK_EX), 0);
  for (const int ranks : {1, 2}) {
    const ProgramResult result = start(restart + " --steps 1", ranks);
    EXPECT_EQ(result.exit_code, 3);
    EXPECT_THAT(result.err, testing::ContainsRegex("checkpoint_000000009.h5: .*has locked it"));
    EXPECT_TRUE(contents() == before);
  }
  close(holder);
  EXPECT_THAT(run(restart + " --steps 1"), HasSubstr("step 9, t ="));
}

TEST_F(LostWork, AFaultOfTheSystemInReadingACheckpointIsNoDamage) {
  make_run();
  const auto before = contents();
  const std::uintmax_t size = fs::file_size(folder("run").checkpoint(9));
  for (const auto& [error, offset] : std::vector<std::pair<int, std::uintmax_t>>{
           {EACCES, 0}, {EIO, 0}, {EIO, 1000}, {ESTALE, size / 2}, {0, 0}}) {
    const ProgramResult result = start_failing({"pread", "checkpoint_000000009", error, offset},
                                               "mhd3d", restart + " --steps 1");
    EXPECT_EQ(result.exit_code, 3) << result.err;
    EXPECT_THAT(result.err, HasSubstr(error == 0 ? "SIGKILL" : std::strerror(error)));
    EXPECT_TRUE(contents() == before) << error << " at " << offset;
  }
}

TEST_F(LostWork, AFileThatCannotBeOpenedIsARefusalEvenBesideADamagedOne) {
  make_run();
  fs::resize_file(folder("run").checkpoint(9), 100);
  for (const fs::path& file :
       {folder("run").checkpoint(5), folder("run").pdfs(), folder("run").summary()}) {
    // Root may read any file, but not a folder.
    fs::rename(file, scratch.path() / "away");
    fs::create_directory(file);
    const auto before = contents();
    const ProgramResult result = start(restart + " --steps 1");
    EXPECT_GE(result.exit_code, 2) << file;
    EXPECT_THAT(result.err, testing::ContainsRegex(file.filename().string() + ": .*a directory"));
    EXPECT_TRUE(contents() == before) << file;
    fs::remove(file);
    fs::rename(scratch.path() / "away", file);
  }
}

TEST_F(LostWork, ANewCheckpointThatDoesNotReadBackLeavesTheOneOfItsStep) {
  make_run();
  const std::string good = read_text(folder("run").checkpoint(9));
  const ProgramResult result =
      start_failing({"pread", ".part", EIO}, "mhd3d", restart + " --cfl 0.1");
  EXPECT_EQ(result.exit_code, 3) << result.err;
  EXPECT_TRUE(read_text(folder("run").checkpoint(9)) == good);
}

TEST_F(LostWork, AFileSystemWithoutLocksServesRunsRestartsAndReaders) {
  constexpr int enotsupp = 524;  // The kernel's own, which some file systems let out.
  run("brio-wu --cells 16 --out straight --steps 4");
  for (const auto& [error, ranks] : {std::pair{ENOLCK, 1}, {enotsupp, 2}, {EOPNOTSUPP, 1}}) {
    for (const auto& [program, arguments] :
         {std::pair{"mhd3d", "brio-wu --cells 16 --out run --overwrite --steps 2"},
          {"mhd3d", "brio-wu --out run --restart --steps 2"},
          {"mhdbench", "run brio-wu --cells 16 --out run/own.h5"},
          {"mhdbench", "diff run/own.h5 run/own.h5"}}) {
      const ProgramResult result = start_failing({"flock", "/run", error}, program, arguments,
                                                 program == std::string("mhd3d") ? ranks : 1);
      EXPECT_EQ(result.exit_code, 0) << error << " " << arguments << "\n" << result.err;
    }
    EXPECT_TRUE(same_end("straight", "run"));
  }
}

TEST_F(LostWork, ResultsFromAfterTheCheckpointStayUntilTheyAreReplaced) {
  make_run();
  const auto whole = contents();
  fs::resize_file(folder("run").checkpoint(9), 100);
  EXPECT_THAT(run(restart + " --steps 2"), HasSubstr("4 snapshots from after the checkpoint"));
  const RunFolder held = folder("run/superseded_1");
  EXPECT_THAT(held.snapshots(), testing::ElementsAre(testing::Key(8), testing::Key(9)));
  EXPECT_TRUE(read_text(held.snapshot(9)) == whole.at("snapshot_00009.h5"));
  EXPECT_THAT(read_number_table(held.history())["step"], testing::ElementsAre(6, 7, 8, 9));
  EXPECT_EQ(read_number_table(held.spectra())["step"].back(), 9);

  run(restart + " --steps 2");
  EXPECT_FALSE(exists(held.path));
  const auto again = contents();
  for (const char* name : {"history.csv", "spectra.csv", "pdfs.csv", "snapshot_00009.h5"}) {
    EXPECT_TRUE(again.at(name) == whole.at(name)) << name;
  }
}

TEST_F(LostWork, WhatIsNeverReplacedStaysUntilOverwrite) {
  make_run();
  const std::string last = read_text(folder("run").snapshot(9));
  for (int damage = 0; damage < 2; ++damage) {
    fs::resize_file(folder("run").checkpoint(9), 100);
    run(restart + " --steps 4 --cfl 0.1");
  }
  EXPECT_TRUE(read_text(folder("run/superseded_1").snapshot(9)) == last);
  EXPECT_TRUE(exists(folder("run").path / "checkpoint_000000009.damaged"));
  EXPECT_TRUE(exists(folder("run").path / "checkpoint_000000009.2.damaged"));

  run("brio-wu --cells 8 --out run --overwrite");
  for (const auto& [name, bytes] : contents()) {
    EXPECT_THAT(name, testing::Not(testing::ContainsRegex("superseded|damaged")));
  }
}

TEST_F(LostWork, ARestartThatMakesNoStepKeepsEveryRow) {
  const std::string box = "orszag-tang --cells 16 --history-steps 1000 --statistics-every 100 ";
  for (const auto& [first, second, code] :
       {std::tuple{"--cfl 3 --no-fallback", "", 1}, {"--steps 3", " --steps 0", 0}}) {
    ASSERT_EQ(start(box + "--time 10 --out run --overwrite " + first).exit_code, code);
    auto before = contents();
    ASSERT_GT(read_number_table(folder("run").pdfs())["step"].back(), 0);
    EXPECT_EQ(start(restart + second).exit_code, code);
    auto after = contents();
    before.erase("run.json");
    after.erase("run.json");
    EXPECT_TRUE(after == before) << first;
  }
}

TEST_F(LostWork, AnOversizedSummaryIsRefusedByItsLimit) {
  run("brio-wu --cells 8 --steps 1 --out run");
  fs::resize_file(folder("run").summary(), 9 << 20);
  for (const ProgramResult& result :
       {start("brio-wu --out run --restart"), run_mhdbench({"plot", "run"}, scratch.path())}) {
    EXPECT_EQ(result.exit_code, 2);
    EXPECT_THAT(result.err, HasSubstr("run.json: larger than the limit of 8 MiB"));
  }
}

TEST_F(LostWork, PlotNoticesAFlippedBitInASnapshotOfSeveralRanks) {
  run("turbulence-mach-2 --cells 8 --steps 2 --out run", 2);
  const fs::path file = folder("run").snapshot(1);
  const double value = read_snapshot(file).cells.back().vy;
  std::string bytes = read_text(file);
  bytes.at(bytes.find(reinterpret_cast<const char*>(&value), 0, sizeof value)) ^= 1;
  scratch.write("run/" + file.filename().string(), bytes);
  const ProgramResult result = run_mhdbench({"plot", "run"}, scratch.path());
  EXPECT_EQ(result.exit_code, 2);
  EXPECT_THAT(result.err, HasSubstr("snapshot_00001.h5: the checksum of vy in plane 7 is wrong"));
}

}  // namespace
}  // namespace mhdbench::test
