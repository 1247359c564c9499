// Where the rows and the faces of other codes' files are taken to lie.
#include <numbers>

#include "cases/read/catalogue.hpp"
#include "harness/io/fit/face_table.hpp"
#include "harness/io/readers/readers.hpp"
#include "harness/io/words.hpp"
#include "tests/harness/io/fit/sod_tube.hpp"

namespace mhdbench::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

TEST_F(SodFiles, APublishedListWithBothSidesOfEachJumpHasNoError) {
  std::string text = "x rho u p\n";
  for (const double x : {0.0, 0.26, 0.3, 0.33, 0.41, 0.48, 0.5, 1.0}) {
    text += primitive_row(x, sod_at(x)) + "\n";
  }
  for (const double jump : {0.68549, 0.85043}) {
    for (const double side : {-0.01, 0.01}) text += primitive_row(jump, sod_at(jump + side)) + "\n";
  }
  const std::string file = folder.write("list.txt", text);
  expect_told(score({file}), 2, "give --sampling points");
  for (const char* word : {"points", "centre", "nodes"}) {
    expect_exact(score({file, "--sampling", word}));
  }
}

TEST_F(SodFiles, APointsErrorCountsByTheLengthAroundIt) {
  const auto with_pressure = [&](double p) {
    std::string text = fmt::format("x p\n0.95 {}\n", p);
    for (const double x : {0.0, 0.3, 0.35, 0.6, 0.93, 1.0}) {
      text += fmt::format("{} {}\n", x, sod_at(x).p);
    }
    return score({folder.write("list.txt", text), "--sampling", "points"});
  };
  // It stands for 0.94 to 0.975.
  EXPECT_NEAR(with_pressure(0.12).l1("p"), 0.02 * 0.035, 1e-10);
  EXPECT_EQ(with_pressure(-1e-3).check("positivity")["verdict"], "fail");
}

TEST_F(SodFiles, AListMustCoverTheDomain) {
  const std::string file = folder.write("list.txt", "x p\n0 1\n0.05 1\n0.07 1\n0.2 1\n");
  expect_told(score({file, "--sampling", "points"}), 2,
              "from 0 to 0.2, but toro-1 runs from 0 to 1");
}

TEST_F(SodFiles, TwoOutputsInOneFileAreNoList) {
  const std::string file =
      folder.write("log.txt", "x p\n0 1\n0.3 1\n1 1\nlater\n0 1\n0.1 1\n0.7 1\n1 1\n");
  expect_told(score({file, "--sampling", "points"}), 2, "two tables that both cover the domain");
}

TEST_F(SodFiles, ASlightlyStretchedGridIsToldAsSuch) {
  for (const double waves : {1, 2}) {
    for (const double bow : {0.001, 0.01}) {
      const std::string file = table("x rho u p", [&](double even, const SodState&) {
        const double x = even + bow * std::sin(waves * std::numbers::pi * even);
        return primitive_row(x, sod_at(x));
      });
      const JsonResult refused = score({file});
      expect_told(refused, 2, "The grid is stretched");
      EXPECT_THAT(refused.err, Not(HasSubstr("--origin")));
      expect_exact(score_centres({file}));
    }
  }
}

TEST_F(SodFiles, RoundedPositionsAreNoStretchAndRoundOffNoSecondAxis) {
  expect_exact(score_centres({table("x rho u p y", [](double x, const SodState& gas) {
    return fmt::format("{:.3f} {} {} {} {}", x, gas.rho, gas.u, gas.p, 1e-19 * std::sin(99 * x));
  })}));
}

TEST_F(SodFiles, RowsWithoutPositionsAreTheCellsInOrderIfTheUserSaysSo) {
  const std::string file = table("rho mx E", [](double, const SodState& gas) {
    return fmt::format("{} {} {}", gas.rho, gas.rho * gas.u, gas.total());
  });
  expect_told(score_centres({file}), 2, "--in-order");
  expect_exact(score_centres({file, "--in-order"}));
  expect_told(score_centres({input("toro-r.dat"), "--in-order"}), 2, "with no positions");
}

TEST_F(SodFiles, OfOverlappingBlocksTheGhostCellsAreDropped) {
  Words files;
  std::string joined = "# gid x1v rho vel1 press\n";
  for (int block = 0; block < 3; ++block) {
    std::string text = "# Athena++ data at time=2.0e-01\n# x1v rho vel1 press\n";
    for (int i = -2; i < 18; ++i) {
      const double x = (16 * block + i + 0.5) / 48;
      const std::string row = primitive_row(x, i < 0 || i > 15 ? SodState{9, 9, 9} : sod_at(x));
      text += row + "\n";
      joined += fmt::format("{} {}\n", block, row);
    }
    files.push_back(folder.write(fmt::format("sod.block{}.out1.00001.tab", block), text));
  }
  const JsonResult result = score(files);
  expect_exact(result);
  EXPECT_THAT(result.err, HasSubstr("dropped 8 rows where mesh blocks overlap"));
  expect_exact(score_centres({folder.write("sod.tab", joined)}));
  files.push_back(files.front());
  expect_told(score(files), 2, "are the same cell");
}

TEST_F(SodFiles, AnotherLengthIsToldWithItsFactorAndNoOrigin) {
  const JsonResult result = score_centres({input("long-tube.dat")});
  expect_told(result, 1, "the lengths differ by a factor of 100");
  EXPECT_THAT(result.err, HasSubstr("give --scale 100\n"));
  EXPECT_THAT(result.err, Not(HasSubstr("--origin")));
  // The file has three digits.
  const Words cured = {"score", "toro-1", input("long-tube.dat"), "--scale", "100"};
  EXPECT_LT(run_for_json(cured, folder).l1("rho"), 5e-4);
}

TEST_F(SodFiles, TheFlagsAdvisedForAnotherUnitOfLengthCureIt) {
  for (const double unit : {0.01, 2.0, 1000.0}) {
    const std::string file =
        table(fmt::format("# t = {}\nx rho u p", 0.2 * unit),
              [&](double x, const SodState& gas) { return primitive_row(unit * (x - 0.5), gas); });
    Words words = {"score", "toro-1", file, "--sampling", "centre"};
    const JsonResult bad = run_for_json(words, folder);
    EXPECT_NE(bad.exit_code, 0);
    EXPECT_THAT(bad.err, HasSubstr(fmt::format("--scale {:g} --origin 0", unit)));
    words.insert(words.end(), {"--scale", fmt::format("{}", unit), "--origin", "0"});
    expect_exact(run_for_json(words, folder));
  }
}

TEST_F(SodFiles, ATubeThatIsOnlyLongerIsAdvisedItsMiddle) {
  std::string text = "x rho u p\n";
  for (int i = 0; i < 480; ++i) {
    text += primitive_row((i + 0.5) / 48, sod_at((i + 0.5) / 48 - 4.5)) + "\n";
  }
  const std::string file = folder.write("long.txt", text);
  expect_told(score_centres({file}), 1, "give --origin 5\n");
  expect_exact(score_centres({file, "--origin", "5"}));
}

TEST_F(SodFiles, EveryAdvisedOriginPlacesTheRows) {
  struct Line {
    int rows;
    double first, step;
    bool has_origin;
  };
  for (const Line& line :
       {Line{49, 0, 1.0 / 48, false}, Line{48, 0, 1.0 / 48, true}, Line{8192, 0, 1.0 / 8192, true},
        Line{49, 3, 1.0 / 48, true}, Line{145, 3, 1.0 / 48, true}, Line{100, 3, 0.0137, true}}) {
    std::string text = "x rho\n";
    for (int i = 0; i < line.rows; ++i) text += fmt::format("{} 1\n", line.first + i * line.step);
    const std::string file = folder.write("line.txt", text);
    const JsonResult refused = score({file});
    ASSERT_EQ(refused.exit_code, 2) << line.rows;
    // The last piece of advice, unless it is to scale.
    const std::string advice = refused.err.substr(refused.err.rfind(';') + 1);
    ASSERT_EQ(advice.find("--origin") != std::string::npos, line.has_origin) << refused.err;
    if (!line.has_origin) continue;
    Words words = {file};
    for (const std::string_view word :
         split_words(trimmed(std::string_view(advice).substr(advice.find("--"))))) {
      words.emplace_back(word.substr(0, word.find('\n')));
    }
    EXPECT_NE(score(words).exit_code, 2) << refused.err;
  }
}

TEST_F(SodFiles, ADomainOfAnotherShapeIsAdvisedNoScale) {
  std::string text = "x y rho\n";
  for (int i = 0; i < 256; ++i)
    text += fmt::format("{} {} 1\n", (i % 16 + 0.5) / 32, (std::floor(i / 16.0) + 0.5) / 64);
  const JsonResult refused =
      run_for_json({"score", "circular-alfven-2d", folder.write("box.txt", text)}, folder);
  expect_told(refused, 2, "another shape");
  EXPECT_THAT(refused.err, Not(HasSubstr("--scale")));
}

TEST_F(SodFiles, TheExampleOfColumnsFitsTheFileAndTheCase) {
  const std::string file = folder.write("bare.txt", "0.25 1 0 1\n0.75 1 0 1\n");
  expect_told(score({file}), 2, "--columns x,rho,vx,p\n");
  expect_told(score({file, "--in-order"}), 2, "--columns rho,vx,vy,p\n");
  expect_told(run_for_json({"score", "circular-alfven-2d", file}, folder), 2,
              "--columns x,y,rho,p\n");
  expect_told(score({folder.write("wide.txt", "0.5 1 0 0 0 1 0 0 0 7 7\n")}), 2,
              "--columns x,rho,vx,vy,vz,p,bx,by,bz,-,-\n");
}

TEST_F(SodFiles, FieldsOnFacesReachTheFieldsFromColumnsOrFromATableOfTheGrid) {
  const PreparedCase tube = prepare_case(load_case("brio-wu"));
  const std::string header = "x y B_x_left B_x_right B_y_left B_y_right\n";
  FittedFile file = fit_file(
      parse_table(
          header + "0.75 1 5 6 14 16\n0.25 0 1 2 11 13\n0.75 0 2 3 12 14\n0.25 1 4 5 13 15\n",
          "a.txt"),
      tube, {});
  EXPECT_EQ(file.fields.cells[0].by, 12);
  EXPECT_THAT(file.fields.faces, ElementsAre(ElementsAre(1, 2, 3, 4, 5, 6),
                                             ElementsAre(11, 12, 13, 14, 15, 16), ElementsAre()));

  const std::string faces = "axis,i,j,k,b\n0,0,0,0,1\n0,1,0,0,2\n0,2,0,0,3\n";
  const auto finer = folder.write("3.csv", faces + "0,3,0,0,4\n");
  FaceFiles tables({finer, folder.write("2.csv", faces)});
  file = fit_file(parse_table("x rho\n0.25 1\n0.75 1\n", "a.txt"), tube, {});
  tables.give_to(file);
  EXPECT_THAT(file.fields.faces[0], ElementsAre(1, 2, 3));
  expect_told(score({input("toro-r.dat"), "--faces", finer}), 2, "those of 3x1x1 cells");
}

}  // namespace
}  // namespace mhdbench::test
