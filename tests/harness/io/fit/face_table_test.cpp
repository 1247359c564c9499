#include <cmath>
#include <numbers>

#include "harness/io/fit/face_table.hpp"
#include "tests/harness/io/support.hpp"
#include "tests/support/files.hpp"

namespace mhdbench::test {
namespace {

using testing::ElementsAre;

constexpr Grid two_cells = {2, {2, 1, 1}};
constexpr const char* all_but_one_face =
    "axis,i,j,k,b\n1,1,1,0,7\n0,0,0,0,1\n0,1,0,0,2\n0,2,0,0,3\n1,0,0,0,4\n1,1,0,0,5\n";

TEST(FaceTable, FacesComeInOrderAndInHeavisideUnits) {
  const ScratchFolder folder;
  const auto file = folder.write("faces.csv", std::string(all_but_one_face) + "1,0,1,0,6\n");
  EXPECT_EQ(face_table_cells(file), two_cells.cells);
  EXPECT_THAT(read_face_fields(file, two_cells, Units::heaviside),
              ElementsAre(ElementsAre(1, 2, 3), ElementsAre(4, 5, 6, 7), ElementsAre()));
  EXPECT_DOUBLE_EQ(read_face_fields(file, two_cells, Units::gaussian)[0][1],
                   1 / std::sqrt(std::numbers::pi));
}

TEST(FaceTable, EachFaceMustComeOnceWithANumber) {
  const ScratchFolder folder;
  for (const auto& entry : std::map<std::string, std::string>{
           {"", "the face (0, 1, 0) of axis 1 is missing"},
           {"0,1,0,0,2\n", "line 8: the face (1, 0, 0) of axis 0 is given twice"},
           {"1,2,0,0,2\n", "line 8: the face (2, 0, 0) of axis 1 lies outside"},
           {"3,0,0,0,2\n", "line 8: axis is 3"},
           {"1,0,0.5,0,2\n", "line 8: j is 0.5"},
           {"1,0,1,0,nan\n", "line 8: b is nan"}}) {
    const auto file = folder.write("faces.csv", all_but_one_face + entry.first);
    EXPECT_THAT([&] { return read_face_fields(file, two_cells, Units::heaviside); },
                is_refused_with(entry.second));
  }
}

}  // namespace
}  // namespace mhdbench::test
