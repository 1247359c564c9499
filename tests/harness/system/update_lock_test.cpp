#include <gmock/gmock.h>

#include <future>
#include <optional>

#include "harness/system/atomic_file.hpp"
#include "harness/system/update_lock.hpp"
#include "solvers/state/errors.hpp"
#include "tests/support/files.hpp"

namespace mhdbench {
namespace {

void expect_no_wait(const std::string& note) { ADD_FAILURE() << note; }

TEST(UpdateLock, TheSecondWaitsAndSeesWhatTheFirstWrote) {
  const test::ScratchFolder folder;
  const std::filesystem::path file = folder.path() / "new" / "baseline.json";
  for (const std::string text : {"made", "replaced"}) {
    std::optional<UpdateLock> first(std::in_place, file, expect_no_wait);
    std::promise<void> waits;
    std::future<std::string> second = std::async(std::launch::async, [&] {
      const UpdateLock lock(file, [&](const std::string&) { waits.set_value(); });
      lock.require_unchanged();
      return test::read_text(file);
    });
    waits.get_future().wait();
    write_file(file, text);
    first.reset();
    EXPECT_EQ(second.get(), text);
  }
}

TEST(UpdateLock, AChangeByOneWhoTakesNoLockIsNotOverwritten) {
  const test::ScratchFolder folder;
  const UpdateLock lock(folder.write("baseline.json", "old"), expect_no_wait);
  folder.write("baseline.json", "edited");
  EXPECT_THAT([&] { lock.require_unchanged(); },
              testing::ThrowsMessage<SystemError>(testing::HasSubstr("baseline.json: another")));
}

}  // namespace
}  // namespace mhdbench
