#include <gmock/gmock.h>

#include <cmath>

#include "harness/io/readers/column_names.hpp"
#include "harness/io/readers/readers.hpp"
#include "harness/io/words.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;
using Quantities = std::map<std::string, std::vector<double>>;

Quantities quantities_in(const std::string& text, const std::vector<std::string>& columns = {}) {
  FieldTable table = parse_table(text, "t.csv");
  Quantities found;
  for (const auto& [quantity, column] : identify_columns(table, columns)) {
    found[quantity] = table.columns[column].values;
  }
  return found;
}

std::string as_utf16(const std::string& text, bool big_endian) {
  std::string bytes = big_endian ? "\xFE\xFF" : "\xFF\xFE";
  for (const char letter : text)
    bytes += big_endian ? std::string{'\0', letter} : std::string{letter, '\0'};
  return bytes;
}

TEST(Table, EveryOrdinarySpellingGivesTheSameNumbers) {
  const std::string plain = "x,rho,p\n0.25,1.5,-2\n0.75,0.125,1e-100\n";
  const Quantities expected = {{"x", {0.25, 0.75}}, {"rho", {1.5, 0.125}}, {"p", {-2, 1e-100}}};
  for (const std::string& text : std::vector<std::string>{
           plain, "\xEF\xBB\xBF" + plain, as_utf16(plain, false), as_utf16(plain, true),
           "x,rho,p\r\n0.25,1.5,-2\r\n0.75,0.125,1e-100\r\n",
           "x,rho,p\r0.25,1.5,-2\r0.75,0.125,1e-100",
           "Run 3 of M\xFCller's code\n\n" + plain + "\nend of data\n",
           "X;Density;PRESSURE\n0,25;1,5;-2\n0,75;0,125;1E-100\n",
           "\"x\",\"rho\",\"p\"\n\"0,25\",\"1,5\",\"-2\"\n\"0,75\",\"0,125\",\"1e-100\"\n",
           "# x [cm]  rho [g]  p [dyn]\n 0.25\t1.5 -2 # first\n# between\n 0.75 0.125 1e-100\n",
           "x rho p\n 2.5D-01 1.5D+00-2.0D+00\n 7.5d-01 1.25D-01 1.0-100\n",
           "x, rho, p,\n0.25, 1.5, \u22122,\n0.75, 0.125, 1e-100,\n",
           "p|i|x|rho\n-2|1|0.25|1.5\n1e-100|2|0.75|0.125\n"}) {
    EXPECT_EQ(quantities_in(text), expected) << text;
  }
}

TEST(Table, WhatIsAmbiguousOrDamagedIsRefusedWithItsCause) {
  const std::map<std::string, std::string> causes = {
      {"0.25 1\n0.75 2\n", "--columns"},
      {"x,rho,dens\n0.25,1,2\n0.75,1,2\n", "both mean rho"},
      {"x rho v\n0.25 1 2\n0.75 1 2\n", "vx or vy"},
      {"x;rho\n0,25;1,5\n0,75;1.500\n", "line 3"},
      {"x rho p\n0.1 1 2\n0.2 1 2\n0.3 1\n", "line 4: 2 values"},
      {"x rho p bx\n0.1 1 2\n0.2 1 2\n", "4 names"},
      {"x rho\n1.0e-01 1.25e+00\n2.0e-01 1.25e+00\n3.0e-01 1.2", "ends within a number"},
      {"hello\n", "no rows of numbers"}};
  for (const auto& entry : causes) {
    EXPECT_THAT([&] { quantities_in(entry.first); },
                ThrowsMessage<InputError>(HasSubstr(entry.second)))
        << entry.first;
  }
}

TEST(Table, ColumnsCanBeNamedByPositionOrCorrectedOneByOne) {
  const Quantities expected = {{"x", {0.25, 0.75}}, {"rho", {3, 4}}};
  EXPECT_EQ(quantities_in("1 0.25 3\n2 0.75 4\n", {"-", "x", "rho"}), expected);
  EXPECT_EQ(quantities_in("x rho q\n0.25 1 3\n0.75 1 4\n", {"rho=q"}), expected);
  EXPECT_EQ(quantities_in("a x c\n1 0.25 3\n2 0.75 4\n", {"rho=3"}), expected);
}

TEST(Table, ComponentsMayBeCountedFromZero) {
  const Quantities found = quantities_in("x v0 v1 v2\n0.5 1 2 3\n1.5 1 2 3\n");
  EXPECT_EQ(found.at("vx")[0], 1);
  EXPECT_EQ(found.at("vz")[0], 3);
}

TEST(Table, ATitleGivesTimeAndGammaButACpuTimeIsNoTime) {
  const FileFacts facts =
      parse_table("# cpu time = 7\n# t = 0.2, gamma: 5/3\nx rho\n0 1\n1 1\n", "t").facts;
  EXPECT_EQ(facts.time, 0.2);
  EXPECT_EQ(facts.gamma, 5.0 / 3);
}

TEST(Table, AthenasIndexIsSkippedAndItsPressureComesBeforeTheVelocity) {
  const std::string text =
      "# Athena++ data at time=2.000000e-01  cycle=47  variables=prim \n"
      "# i       x1v         rho         press        vel1        Bcc2\n"
      "0002  -2.5e-01  1.0e+00  2.0e+00  3.0e+00  4.0e+00\n"
      "0003   2.5e-01  1.0e+00  2.0e+00  3.0e+00  4.0e+00\n";
  EXPECT_EQ(
      quantities_in(text),
      (Quantities{
          {"x", {-0.25, 0.25}}, {"rho", {1, 1}}, {"p", {2, 2}}, {"vx", {3, 3}}, {"by", {4, 4}}}));
  const FileFacts facts = parse_table(text, "t").facts;
  EXPECT_EQ(facts.time, 0.2);
  EXPECT_EQ(facts.steps, 47);
  EXPECT_EQ(facts.sampling, Sampling::centre);
}

TEST(Table, AthenasTablesIn2DPutAnIndexBeforeEachPosition) {
  const std::string text =
      "# Athena++ data at time=0.000000e+00  cycle=0  variables=prim \n"
      "# i       x1v      j       x2v         rho\n"
      "0002  2.5e-01 0002  5.0e-01  1.0e+00\n"
      "0002  2.5e-01 0003  1.5e+00  2.0e+00\n";
  EXPECT_EQ(quantities_in(text),
            (Quantities{{"x", {0.25, 0.25}}, {"y", {0.5, 1.5}}, {"rho", {1, 2}}}));
}

TEST(Table, NamesInColumnsOfFixedWidthMayHoldSpaces) {
  const Quantities expected = {{"x", {0.25, 0.75}}, {"mx", {1, 2}}, {"p", {5, 6}}};
  for (const char* text : {"#     x    rho u  Sound speed      p\n0.25 1 3 5\n0.75 2 4 6\n",
                           "#   x x momentum Sound speed gas pressure\n"
                           " 0.25        1.0         3.0          5.0\n"
                           " 0.75        2.0         4.0          6.0\n",
                           "x    x momentum Sound speed gas pressure\n"
                           "0.25 1.0        3.0         5.0\n"
                           "0.75 2.0        4.0         6.0\n"}) {
    EXPECT_EQ(quantities_in(text), expected) << text;
  }
  EXPECT_THAT([] { quantities_in("x  rho  p bx\n0.1 1 2\n0.2 1 2\n"); },
              ThrowsMessage<InputError>(HasSubstr("4 names")));
}

TEST(Table, EachCodesNamesAreKnown) {
  const std::vector<std::pair<std::string, std::string>> headers = {
      {"x density xmom ymom B_x rho_E rho_e", "x rho mx my bx energy eint"},
      {"x gasDensity x-GasMomentum z-BField gasEnergy gasInternalEnergy",
       "x rho mx bz energy eint"},
      {"x Dens MomX MagY Engy Pressure", "x rho mx by energy p"},
      {"x dens velx magz pres", "x rho vx bz p"},
      {"x Density y-velocity Bz GasEnergy", "x rho vy bz eps"},
      {"x d u v w P A B C lev", "x rho vx vy vz p bx by bz"},
      {"x density velocity_z B_y_left B_y_right", "x rho vz by_lower by_upper"},
      {"X Y rho m1 m2 e b1 b2", "x y rho mx my energy bx by"},
      {"x1v dens velx eint bcc3 gid", "x rho vx eint bz"},
      {"distance p rho U_0 U_1 U_2 T", "x p rho vx vy vz"},
      {"Points:0 Points:1 U:0 U:1 arc_length", "x y vx vy"},
      {"r Rho Vx Pres", "x rho vx p"}};
  for (const auto& [header, quantities] : headers) {
    std::string row;
    Quantities expected;
    const std::vector<std::string_view> meant = split_words(quantities);
    for (std::size_t column = 0; column < split_words(header).size(); ++column) {
      row += " " + std::to_string(column);
      if (column < meant.size()) expected[std::string(meant[column])] = {1.0 * column};
    }
    EXPECT_EQ(quantities_in(header + "\n" + row + "\n"), expected) << header;
  }
}

TEST(Table, TwoColumnsForOneQuantityMatterOnlyIfItIsNeeded) {
  EXPECT_THAT(quantities_in("x Etot Engy p\n0.5 1 2 3\n").at("p"), ElementsAre(3));
  EXPECT_THAT(quantities_in("x mx xmom vx\n0.5 1 2 3\n").at("vx"), ElementsAre(3));
  EXPECT_THAT([] { quantities_in("x Etot Engy\n0.5 1 2\n"); },
              ThrowsMessage<InputError>(HasSubstr("both mean energy")));
}

TEST(Table, CountsAboveTheRowsAreNoRowAndALoneNumberAfterThemIsTheTime) {
  const FieldTable table = parse_table("X Y rho\n 2 1\n 0.2\n0.25 0.5 1\n0.75 0.5 2\n", "t");
  EXPECT_THAT(table.lines, ElementsAre(4, 5));
  EXPECT_EQ(table.facts.time, 0.2);
}

TEST(Table, LinesOfALogAroundTheRowsAreNoRows) {
  const std::string log = "Level 1 has 2 grids ( 2, 2, 2,)\nFine step= 0 t= 0.1 dt= 0.1\n";
  EXPECT_THAT(
      parse_table(log + "lev x d\n4 0.1 1\n4 0.2 1\n4 0.3 1\n4 0.4 1\n4 0.5 1\n" + log, "t").lines,
      ElementsAre(4, 5, 6, 7, 8));
}

TEST(Table, TitlesAmongTheRowsGiveEachItsTime) {
  const FieldTable table = parse_table("# t = 0\nx rho\n0 1\n1 1\n\n# t = 0.5\n0 2\n1 2\n", "t");
  EXPECT_THAT(table.times, ElementsAre(0, 0, 0.5, 0.5));
}

TEST(Table, NanIsKeptAndTextIsRemembered) {
  const FieldTable table = parse_table("x,rho,p,by\n0,nan,1,1\n1,1,****,1\n2,1,1,1\n", "t");
  EXPECT_TRUE(std::isnan(table.columns[1].values[0]));
  EXPECT_EQ(table.columns[1].fault, "");
  EXPECT_THAT(table.columns[2].fault, HasSubstr("line 3: '****'"));
  EXPECT_THAT(table.lines, ElementsAre(2, 3, 4));
}

TEST(Table, ASpreadsheetsErrorCellIsABadValueAndNoComment) {
  const FieldTable table = parse_table("x,rho,p,by\n0,1,1,1\n#N/A,1,1,1\n2,1,1,1\n", "t");
  EXPECT_THAT(table.columns[0].fault, HasSubstr("line 3: '#N/A'"));
}

TEST(Words, ADateOrARangeIsNoNumber) {
  for (const char* word : {"2024-01-02", "1-100", "1.2.3", "1e", "", "+-1", "0x10"}) {
    EXPECT_FALSE(parse_real(word)) << word;
  }
  EXPECT_EQ(parse_real("-1.5+100"), -1.5e100);
}

}  // namespace
}  // namespace mhdbench
