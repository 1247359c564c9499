#include <nlohmann/json.hpp>

#include "tests/harness/production/runs.hpp"

namespace mhdbench::test {
namespace {

using testing::HasSubstr;

TEST_F(Mhd3d, ABandThatCannotDriveTheBoxIsRefusedAndTheOneNamedDrivesIt) {
  auto box = nlohmann::json::parse(read_text(source_path("tests/data/long-box/box.json")));
  scratch.write("box.json", box.dump());
  for (const ProgramResult& result :
       {start("box.json --cells 6x6x24 --out run"), start("box.json --cells 6x6x24 --dry-run"),
        run_mhdbench(words_of("run box.json --cells 6x6x24"), scratch.path())}) {
    EXPECT_EQ(result.exit_code, 2);
    EXPECT_THAT(result.err, testing::ContainsRegex("box.json: forcing: .*no wave along x or y"));
    EXPECT_THAT(result.err, HasSubstr(R"("wavenumbers": [4, 12])"));
  }
  EXPECT_FALSE(exists(folder("run").path));

  box["forcing"]["wavenumbers"] = {4, 12};
  scratch.write("box.json", box.dump());
  run("box.json --cells 6x6x24 --steps 10 --out run");
  // A shear along z would leave the density uniform but for the field's slight pressure.
  EXPECT_GT(read_number_table(folder("run").history())["sigma_s"].back(), 0.05);
}

TEST_F(Mhd3d, ARunThatBeganWithSuchABandGoesOnWithAWarning) {
  scratch.write("box.json", read_text(source_path("tests/data/long-box/box.json")));
  // Version 0.1.0 wrote it with `mhd3d box.json --cells 3x3x8 --steps 2`.
  scratch.write("run/checkpoint_000000002.h5",
                read_text(source_path("tests/data/long-box/checkpoint.h5")));
  EXPECT_THAT(run("box.json --out run --restart --steps 1"), HasSubstr("cannot drive this box"));
  EXPECT_EQ(summary("run")["steps"], 3);
}

}  // namespace
}  // namespace mhdbench::test
