#include <gmock/gmock.h>

#include "cases/read/catalogue.hpp"
#include "cases/read/text_file.hpp"
#include "solvers/state/errors.hpp"
#include "tests/support/files.hpp"

namespace mhdbench {
namespace {

using namespace std::string_literals;

auto refused_for(const std::string& cause) {
  return testing::ThrowsMessage<InputError>(testing::HasSubstr(cause));
}

TEST(TextFile, EveryUnicodeFormAndLineEndGivesTheSameText) {
  for (const std::string& bytes :
       {"aé\n"s, "\xEF\xBB\xBF"s + "aé\r\n", "aé\r"s, "aé\r\r\n\x1A"s,
        "\xFF\xFE"s + "a\0\xE9\0\n\0"s, "a\0\xE9\0\n\0"s, "\xFE\xFF\0a\0\xE9\0\n"s,
        "\xFF\xFE\0\0a\0\0\0\xE9\0\0\0\n\0\0\0"s}) {
    EXPECT_EQ(decode_text(bytes, "file"), "aé\n") << testing::PrintToString(bytes);
  }
}

TEST(TextFile, AnUnknownCodePageIsRefusedOrMarkedButNeverGuessed) {
  EXPECT_THAT([] { return decode_text("a\nAlfv\xE9n", "file"); },
              refused_for("file: line 2: byte 0xE9"));
  EXPECT_EQ(decode_text("Alfv\xE9n", "file", ForeignBytes::replace), "Alfv\uFFFDn");
}

TEST(TextFile, ACaseFromAWindowsEditorWithCommentsLoads) {
  const test::ScratchFolder folder;
  const Case problem = load_case(folder.write(
      "my tube.json",
      "\xEF\xBB\xBF// Title\r\n{\"eos\": {\"gamma\": 2}, /* note */\r\n\"initial\": {\"fields\": "
      "{\"rho\": 1, \"p\": 1}}}\r\n"));
  EXPECT_EQ(problem.name, "my tube");
  EXPECT_EQ(problem.gas.gamma, 2);
}

TEST(TextFile, AFolderAMissingFileAndAHugeFileAreNamed) {
  const test::ScratchFolder folder;
  EXPECT_THAT([&] { return load_case(folder.path()); }, refused_for("directory"));
  EXPECT_THAT([&] { return load_case(folder.path() / "none.json"); },
              refused_for("none.json: cannot"));
  const auto huge = folder.write("huge.json", std::string(2 << 20, ' '));
  EXPECT_THAT([&] { return load_case(huge); }, refused_for("larger than the limit"));
}

}  // namespace
}  // namespace mhdbench
