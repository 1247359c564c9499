// Legacy files as VTK's own writer lays them out.
#include "tests/harness/io/support.hpp"

namespace mhdbench::test {
namespace {

using testing::ElementsAre;

class VtkWriter : public testing::TestWithParam<bool> {
 protected:
  template <class Number>
  static std::string numbers(const std::vector<Number>& values) {
    if (GetParam()) return raw_bytes(values, std::endian::big) + "\n";
    std::string text;
    for (const Number value : values) text += std::to_string(value) + " ";
    return text + "\n";
  }

  /// An empty one, and one of 70 letters, whose length takes two bytes.
  static std::string strings() {
    return (GetParam() ? "\xC0\x80\x46" : "\n") + std::string(70, 'a') + "\n";
  }

  static FieldTable read(const std::string& dataset) {
    return parse_vtk(std::string("# vtk DataFile Version 5.1\nvtk output\n") +
                         (GetParam() ? "BINARY" : "ASCII") + "\nDATASET " + dataset,
                     "a.vtk");
  }

  static std::string density() {
    return "SCALARS rho double\nLOOKUP_TABLE default\n" + numbers<double>({1.5, 2.5});
  }
};

TEST_P(VtkWriter, ArraysOfEveryKindStandAsideForTheFields) {
  using Byte = unsigned char;
  const FieldTable table = read(
      "STRUCTURED_POINTS\nFIELD FieldData 2\nnames 1 2 string\n" + strings() +
      "TimeValue 1 1 double\n" + numbers<double>({0.5}) +
      "DIMENSIONS 2 1 1\nSPACING 0.5 1 1\nORIGIN 0.25 0 0\nCELL_DATA 1\nFIELD FieldData 1\n"
      "vtkGhostType 1 1 unsigned_char\n" +
      numbers<Byte>({0}) + "POINT_DATA 2\nSCALARS rho double\nLOOKUP_TABLE mine\n" +
      numbers<double>({1.5, 2.5}) + "LOOKUP_TABLE mine 1\n" + numbers<Byte>({0, 1, 1, 1}) +
      "VECTORS U float\n" + numbers<float>({1, 2, 3, 4, 5, 6}) +
      "METADATA\nCOMPONENT_NAMES\nX\n\nZ\nINFORMATION 1\nNAME L2_NORM_RANGE LOCATION "
      "vtkDataArray\nDATA 2 0 1\n\nGLOBAL_IDS ids vtkIdType\n" +
      numbers<int>({7, 8}) + "PEDIGREE_IDS from string\n" + strings() + "COLOR_SCALARS shade 1\n" +
      numbers<Byte>({0, 1}) + "TEXTURE_COORDINATES uv 1 float\n" + numbers<float>({0, 1}) +
      "FIELD FieldData 6\nbig 1 2 vtktypeuint64\n" + numbers<std::uint64_t>({1, 2}) +
      "NULL_ARRAY\nflag 1 2 bit\n" + (GetParam() ? "\x80\n" : "1 0\n") + "label 1 2 string\n" +
      strings() + "By 1 2 signed_char\n" + numbers<signed char>({-1, 1}) + "p 1 2 vtktypeint64\n" +
      numbers<std::int64_t>({3, 4}));
  EXPECT_EQ(table.facts.time, 0.5);
  EXPECT_THAT(values_of(table, "x"), ElementsAre(0.25, 0.75));
  EXPECT_THAT(values_of(table, "rho"), ElementsAre(1.5, 2.5));
  EXPECT_THAT(values_of(table, "vy"), ElementsAre(2, 5));
  EXPECT_THAT(values_of(table, "by"), ElementsAre(-1, 1));
  EXPECT_THAT(values_of(table, "p"), ElementsAre(3, 4));
}

TEST_P(VtkWriter, CellsOfEveryKindOfMeshLieBetweenTheirPoints) {
  const std::string points = "POINTS 3 float\n" + numbers<float>({0, 0, 0, 0.5, 0, 0, 1, 0, 0});
  for (const std::string& mesh :
       {"STRUCTURED_GRID\nDIMENSIONS 3 1 1\n" + points,
        std::string("STRUCTURED_POINTS\nEXTENT 2 4 0 0 0 0\nSPACING 0.5 1 1\nORIGIN -1 0 0\n"),
        "POLYDATA\n" + points + "LINES 2 6\n" + numbers<int>({2, 0, 1, 2, 1, 2}),
        "UNSTRUCTURED_GRID\n" + points + "CELLS 3 4\nOFFSETS vtktypeint64\n" +
            numbers<std::int64_t>({0, 2, 4}) + "CONNECTIVITY vtktypeint64\n" +
            numbers<std::int64_t>({0, 1, 1, 2}) + "CELL_TYPES 2\n" + numbers<int>({3, 3})}) {
    const FieldTable table = read(mesh + "CELL_DATA 2\n" + density());
    EXPECT_THAT(values_of(table, "x"), ElementsAre(0.25, 0.75)) << mesh;
    EXPECT_THAT(values_of(table, "rho"), ElementsAre(1.5, 2.5)) << mesh;
  }
  EXPECT_THAT(
      [&] {
        return read("POLYDATA\n" + points + "LINES 2 6\n" + numbers<int>({2, 0, 1, 2, 1, 3}) +
                    "CELL_DATA 2\n" + density());
      },
      is_refused_with("not among the POINTS"));
}

TEST_P(VtkWriter, CellsThatAreMarkedAsGhostsAreDropped) {
  const FieldTable table =
      read("STRUCTURED_POINTS\nDIMENSIONS 3 1 1\nCELL_DATA 2\n" + density() +
           "FIELD FieldData 1\nvtkGhostType 1 2 unsigned_char\n" + numbers<unsigned char>({1, 0}));
  EXPECT_THAT(values_of(table, "rho"), ElementsAre(2.5));
}

TEST_P(VtkWriter, AnArrayWithMoreDataThanItDeclaresIsNamed) {
  const std::string mesh = "STRUCTURED_POINTS\nDIMENSIONS 3 1 1\n";
  for (const auto& values : {std::vector{1, 1, 0}, std::vector{1, 1, 1, 1, 1, 1}}) {
    const std::string field = "FIELD FieldData 2\nPERIODICITY 1 1 int\n" + numbers(values) +
                              "TIME 1 1 float\n" + numbers<float>({1});
    EXPECT_THAT([&] { read(mesh + field + "CELL_DATA 2\n" + density()); },
                is_refused_with("the array 'PERIODICITY 1 1 int' holds more"));
  }
  const std::string scalars =
      "CELL_DATA 2\nSCALARS p float\nLOOKUP_TABLE default\n" + numbers<float>({1, 2, 3});
  EXPECT_THAT([&] { read(mesh + scalars); },
              is_refused_with("the array 'SCALARS p float' holds more"));
}

INSTANTIATE_TEST_SUITE_P(AsciiAndBinary, VtkWriter, testing::Bool());

}  // namespace
}  // namespace mhdbench::test
