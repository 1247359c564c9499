// What the columns of other codes' files are taken for.
#include "tests/harness/io/fit/sod_tube.hpp"

namespace mhdbench::test {
namespace {

using testing::HasSubstr;

TEST_F(SodFiles, OrdinaryFilesOfOtherCodesHaveNoError) {
  for (const char* name : {"thermal-energy.slice", "two-energies.slice", "toro-r.dat",
                           "paraview.csv", "spaced-names.dat", "tecplot-bare.dat"}) {
    SCOPED_TRACE(name);
    expect_exact(score_centres({input(name)}));
  }
  expect_exact(
      run_for_json({"score", "toro-1", input("tecplot-time.dat"), "--sampling", "centre"}, folder));
}

TEST_F(SodFiles, ANegativeEnergyIsReadAndFails) {
  const JsonResult result = score_centres({input("negative-energy.txt")});
  expect_told(result, 1, "p from 'Engy' (the total energy per volume); not used: 'i', 'j', 'k'");
  EXPECT_EQ(result.check("positivity")["verdict"], "fail");
  EXPECT_THAT(result.err, HasSubstr("negative in most cells"));
}

TEST_F(SodFiles, ANameThatCodesGiveToDifferentEnergiesIsReadAsFitsTheCase) {
  using Energy = std::function<double(const SodState&)>;
  const Energy thermal = &SodState::thermal, total = &SodState::total;
  const Energy thermal_per_mass = [](const SodState& gas) { return gas.thermal() / gas.rho; };
  const Energy total_per_mass = [](const SodState& gas) { return gas.total() / gas.rho; };
  for (const auto& entry : {std::pair{"eint", thermal},
                            {"eint", thermal_per_mass},
                            {"ener", total},
                            {"ener", total_per_mass},
                            {"TotalEnergy", total_per_mass},
                            {"GasEnergy", thermal_per_mass},
                            {"gasEnergy", total},
                            {"rhoe", total},
                            {"e", thermal_per_mass}}) {
    SCOPED_TRACE(entry.first);
    expect_exact(score_centres(
        {table(std::string("x dens velx ") + entry.first, [&](double x, const SodState& gas) {
          return fmt::format("{} {} {} {}", x, gas.rho, gas.u, entry.second(gas));
        })}));
  }
}

TEST_F(SodFiles, AnEnergyThatIsNotWhatItsNameSaysFailsWithTheFlag) {
  const std::string file = table("x rho u Etot", [](double x, const SodState& gas) {
    return fmt::format("{} {} {} {}", x, gas.rho, gas.u, gas.thermal());
  });
  expect_told(score_centres({file}), 1, "give --columns eint=4");
  expect_exact(score_centres({file, "--columns", "eint=4"}));
}

TEST_F(SodFiles, WithoutAnExactSolutionTheConservedTotalTellsTheEnergy) {
  folder.write("open.json", R"({"eos": {"gamma": 1.4}, "boundary": "periodic", "time": 1,
      "initial": {"fields": {"rho": 2, "p": 1}}, "reference": "finest"})");
  const JsonResult result = run_for_json(
      {"score", "open.json", folder.write("a.txt", "x rho eint\n0.25 2 1.25\n0.75 2 1.25\n"),
       folder.write("b.txt", "x rho p\n0.125 2 1\n0.375 2 1\n0.625 2 1\n0.875 2 1\n")},
      folder);
  EXPECT_NEAR(result.l1("p"), 0, 1e-14) << result.err;
}

TEST_F(SodFiles, AnUnscoredVariableBesideAnUnusedColumnDoesNotPass) {
  const std::string file = table("x rho u Druck");
  const JsonResult result = score_centres({file});
  expect_told(result, 1, "p went unscored while 'Druck' went unused");
  EXPECT_EQ(result.check("fit")["verdict"], "fail");
  expect_exact(score_centres({file, "--columns", "p=Druck"}));
  expect_told(score_centres({file, "--columns", "skip=Druck"}), 0, "not used: 'Druck'");
}

TEST_F(SodFiles, HalfPrecisionIsToldFromSingleAndFromRoundNumbers) {
  const auto precision_with = [&](int bits, const char* format) {
    const JsonResult result = score_centres({table("x rho", [&](double x, const SodState& gas) {
      int exponent = 0;
      const double whole = std::round(std::ldexp(std::frexp(gas.rho, &exponent), bits));
      return fmt::format(fmt::runtime(format), x, std::ldexp(whole, exponent - bits));
    })});
    return result.json["runs"][0]["measurements"]["precision"].get<double>();
  };
  EXPECT_EQ(precision_with(11, "{} {}"), 0x1p-11);
  EXPECT_EQ(precision_with(11, "{} {:.6e}"), 0x1p-11);
  EXPECT_EQ(precision_with(8, "{} {}"), 0x1p-8);
  EXPECT_EQ(precision_with(24, "{} {}"), 0x1p-24);
  EXPECT_DOUBLE_EQ(precision_with(2, "{} {}"), 5e-6);
}

TEST_F(SodFiles, CentreValuesAreRecognisedInAFileWithoutAField) {
  EXPECT_THAT(score({input("sod-centres.dat")}).err, HasSubstr("give --sampling centre"));
}

TEST_F(SodFiles, EachBranchOfATubeIsToldAndCanBeChosen) {
  const auto scored = [&](const std::string& branch, Words flags) {
    run_for_json(
        {"exact", "brio-wu-gamma-5-3", "--branch", branch, "--cells", "64", "--out", "a.h5"},
        folder);
    flags.insert(flags.begin(), {"score", "brio-wu-gamma-5-3", "a.h5"});
    return run_for_json(flags, folder);
  };
  expect_told(scored("regular", {}), 1, "give --branch regular");
  expect_told(scored("compound", {}), 0, "it follows the compound branch");
  const JsonResult chosen = scored("regular", {"--branch", "regular"});
  expect_told(chosen, 0, "it follows the regular branch");
  EXPECT_LT(chosen.l1("rho"), 1e-13);
}

}  // namespace
}  // namespace mhdbench::test
