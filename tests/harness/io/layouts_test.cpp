// Files that are nearly plain tables, or only seem to be text.
#include "tests/harness/io/support.hpp"
#include "tests/support/files.hpp"

namespace mhdbench::test {
namespace {

using testing::ElementsAre;

TEST(RawBinary, NumbersAreRefusedAsBinaryWithWhatToWrite) {
  ScratchFolder folder;
  for (const std::endian order : {std::endian::little, std::endian::big}) {
    for (const double value : {0.0, 0.75, 1.0, 0.1}) {
      for (const std::string& bytes :
           {raw_bytes(std::vector(64, value), order),
            raw_bytes(std::vector(64, static_cast<float>(value)), order)}) {
        EXPECT_THAT([&] { std::ignore = read_field_table(folder.write("bx10.dat", bytes)); },
                    is_refused_with("a binary format that the bench does not read; write a table"))
            << value;
      }
    }
  }
}

TEST(RawBinary, WideTextIsReadAndKeepsItsOwnFaults) {
  ScratchFolder folder;
  for (const std::endian order : {std::endian::little, std::endian::big}) {
    const auto in_both_widths = [&](std::string_view text) {
      return std::array{raw_bytes(std::vector<char16_t>(text.begin(), text.end()), order),
                        raw_bytes(std::vector<char32_t>(text.begin(), text.end()), order)};
    };
    for (const std::string& bytes : in_both_widths("x rho\n0.25 1\n0.75 2\n")) {
      EXPECT_THAT(values_of(read_field_table(folder.write("a.dat", bytes)), "rho"),
                  ElementsAre(1, 2));
    }
    for (const std::string& bytes : in_both_widths("only words\n")) {
      EXPECT_THAT([&] { std::ignore = read_field_table(folder.write("a.dat", bytes)); },
                  is_refused_with("no rows of numbers"));
    }
  }
}

TEST(FixedWidths, IndicesThatTouchInMostRowsAreParted) {
  const FieldTable table = parse_table(
      "# i j x rho\n 67 99 0.1 1.0\n  4100 0.2 2.0\n 99100 0.3 3.0\n100100 0.4 4.0\n", "a.tab");
  EXPECT_THAT(table.columns[0].values, ElementsAre(67, 4, 99, 100));
  EXPECT_THAT(table.columns[1].values, ElementsAre(99, 100, 100, 100));
  EXPECT_THAT(values_of(table, "rho"), ElementsAre(1, 2, 3, 4));
}

TEST(FixedWidths, ARowThatCannotBePartedSafelyIsQuoted) {
  const auto with_row = [](const std::string& row) {
    return [row] {
      std::ignore = parse_table("i j x rho\n1 2 0.1 1.0\n2 2 0.2 1.0\n" + row + "\n", "a.tab");
    };
  };
  EXPECT_THAT(with_row("312 0.3 1.0"),
              is_refused_with("'312 0.3 1.0'. Two columns seem to have run together"));
  EXPECT_THAT(with_row("3 2 0.310.0"), is_refused_with("run together in '0.310.0'; write wider"));
}

std::string vac_snapshot(const std::string& time) {
  return "normalized variables\n    250  " + time +
         " -1  2  3\n       2\n  1.40000E+00 -1.00000E+00\nx Rho Ux p g rbody\n"
         " 2.5E-01 1.0E+00 0.0E+00 3.0E+00\n 7.5E-01 2.0E+00 0.0E+00 4.0E+00\n";
}

TEST(VacHeader, GivesTheTimeTheNamesAndGamma) {
  const FieldTable table = parse_table(vac_snapshot("9.90000E-01"), "a.out");
  EXPECT_EQ(table.facts.time, 0.99);
  EXPECT_EQ(table.facts.gamma, 1.4);
  EXPECT_THAT(values_of(table, "p"), ElementsAre(3, 4));
  EXPECT_THAT(table.lines, ElementsAre(6, 7));
  EXPECT_THAT(table.notes, ElementsAre());
}

TEST(VacHeader, MayHaveNoParametersAndNoHeadline) {
  const FieldTable table = parse_table("\n7 0.5 1 0 1\n2\nx rho\n0.25 1\n0.75 2\n", "a.out");
  EXPECT_EQ(table.facts.time, 0.5);
  EXPECT_FALSE(table.facts.gamma);
  EXPECT_THAT(values_of(table, "rho"), ElementsAre(1, 2));
}

TEST(VacHeader, EachSnapshotOfAFileHasItsOwnTime) {
  EXPECT_THAT(parse_table(vac_snapshot("0.0") + vac_snapshot("0.5"), "a.outs").times,
              ElementsAre(0, 0, 0.5, 0.5));
}

}  // namespace
}  // namespace mhdbench::test
