#include <gmock/gmock.h>

#include <cmath>

#include "harness/io/readers/readers.hpp"
#include "harness/io/snapshot.hpp"
#include "harness/io/viewers.hpp"
#include "solvers/state/errors.hpp"
#include "tests/support/files.hpp"

namespace mhdbench {
namespace {

/// No two of its numbers are equal, so each can be found among the file's bytes.
FieldData distinct_fields(const Index3& cells = {3, 2, 2}) {
  FieldData data = {{.grid = {3, cells, {0.11, 0.22, 0.33}, {1.7, 2.9, 3.1}},
                     .gas = Gas::ideal(1.2345),
                     .time = 0.4321,
                     .case_name = "tube",
                     .scheme = "plm-hlld"}};
  data.cells.resize(data.header.grid.cell_count());
  double count = 100;
  for (State& cell : data.cells) {
    for (const auto member : primitive_members<double>) cell.*member = std::sqrt(++count);
  }
  return data;
}

std::string bytes_of(double value) { return {reinterpret_cast<const char*>(&value), sizeof value}; }

/// Flips one bit where `part` first stands in a file.
void flip_bit_of(const std::string& part, const test::ScratchFolder& folder,
                 const std::string& name) {
  std::string bytes = test::read_text(folder.path() / name);
  bytes.at(bytes.find(part)) ^= 1;
  folder.write(name, bytes);
}

TEST(Snapshot, AFlippedBitIsNamedByEveryReader) {
  const test::ScratchFolder folder;
  const FieldData data = distinct_fields();
  const std::filesystem::path file = folder.path() / "a.h5";
  for (const auto& [part, place] : std::vector<std::pair<std::string, std::string>>{
           {bytes_of(data.cells.front().rho), "rho in plane 0"},
           {bytes_of(data.cells.back().bz), "bz in plane 1"},
           {bytes_of(data.header.time), "the header"},
           {bytes_of(data.header.gas.gamma), "the header"},
           {bytes_of(data.header.grid.face(0, 1)), "the header and the coordinates"},
           {"plm-hlld", "the header"}}) {
    write_fields(file, data);
    flip_bit_of(part, folder, "a.h5");
    const auto refusal =
        testing::ThrowsMessage<InputError>(testing::HasSubstr("a.h5: the checksum of " + place));
    EXPECT_THAT([&] { std::ignore = read_snapshot(file); }, refusal);
    EXPECT_THAT([&] { std::ignore = read_field_table(file); }, refusal);
  }
}

TEST(Snapshot, WithoutItsChecksumAttributeItIsReadAsItIs) {
  const test::ScratchFolder folder;
  const FieldData data = distinct_fields();
  write_fields(folder.path() / "a.h5", data);
  flip_bit_of(bytes_of(data.cells[0].p), folder, "a.h5");
  std::string bytes = test::read_text(folder.path() / "a.h5");
  bytes.at(bytes.find(std::string("checksum\0", 9))) = 'C';
  EXPECT_NE(read_snapshot(folder.write("a.h5", bytes)).cells[0].p, data.cells[0].p);
}

TEST(Xdmf, ReachesItsSnapshotWhateverThatIsCalled) {
  const test::ScratchFolder folder;
  FieldData data = distinct_fields();
  for (const std::string name : {"b-12:30.h5", "b-12|30.h5", "b-12:30.h5", " b.h5", "ρ.h5",
                                 "a\tb.h5", "a\xFF.h5", "plain name ρ.h5"}) {
    data.header.time += 1;
    write_fields(folder.path() / name, data);
    const std::string text = test::read_text(xdmf_of(folder.path() / name));
    // As the Xdmf libraries do: drop leading blanks, which to them include all but ASCII, and cut.
    std::size_t start = text.find('>', text.find("<DataItem")) + 1;
    while (static_cast<signed char>(text[start]) <= ' ') ++start;
    const std::string reached = text.substr(start, text.find_first_of(":|", start) - start);
    EXPECT_EQ(read_snapshot(folder.path() / reached).header.time, data.header.time) << name;
    EXPECT_EQ(reached == name, name.starts_with("plain"));
    EXPECT_EQ(time_in_xdmf(folder.path() / name), data.header.time);
  }
}

}  // namespace
}  // namespace mhdbench
