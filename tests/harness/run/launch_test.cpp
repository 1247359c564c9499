#include <gmock/gmock.h>

#include <csignal>
#include <sstream>

#include "harness/outside/plugins.hpp"
#include "harness/run/launch.hpp"
#include "solvers/state/errors.hpp"
#include "tests/support/files.hpp"

namespace mhdbench::test {
namespace {

using testing::HasSubstr;

TEST(Launch, ALongLogKeepsItsStartAndItsEnd) {
  const ScratchFolder folder;
  const ChildOutcome outcome =
      launch({"sh", "-c", "echo first; yes | head -c 40000000; echo last >&2; exit 4"},
             folder.path(), std::nullopt, "test");
  EXPECT_EQ(outcome.answer, "exited with code 4");
  const std::string log = read_text(folder.path() / "log.txt");
  EXPECT_LE(log.size(), CappedLog::most_bytes);
  EXPECT_TRUE(log.starts_with("first\ny\n"));
  EXPECT_NE(log.find("its middle is left out"), std::string::npos);
  EXPECT_EQ(last_words(folder.path()), "; it last said: last");
}

TEST(Launch, NoProcessOutlivesItsRunByAGroupOrASessionOfItsOwn) {
  // Each notes its id. One is an orphan, and one holds the log open and keeps it busy.
  const std::string strays = R"(
      stray='echo $$ >>ids; exec sleep 1000'
      setsid sh -c "$stray" &
      timeout 1000 sh -c "$stray" &
      (setsid setsid --fork sh -c "$stray" &)
      setsid sh -c 'echo $$ >>ids; exec yes' &
      until [ $(cat ids | wc -l) = 4 ]; do sleep 0.01; done
  )";
  // The keeper, which is the parent's parent, gets what it would get at the time limit.
  const std::string time_is_up = "kill $(awk '/^PPid/ {print $2}' /proc/$PPID/status); sleep 1000";
  for (const std::string& ending : {std::string("exit 0"), time_is_up}) {
    const ScratchFolder folder;
    const ChildOutcome outcome = launch({"sh", "-c", strays + ending}, folder.path(), 600, "test");
    EXPECT_EQ(outcome.answer.has_value(), ending == "exit 0");
    std::istringstream ids(read_text(folder.path() / "ids"));
    int count = 0;
    for (pid_t id = 0; ids >> id; ++count) EXPECT_NE(kill(id, 0), 0) << id << " after " << ending;
    EXPECT_EQ(count, 4);
  }
}

TEST(Launch, APluginThatHangsWhileLoadingIsStoppedAtTheTimeLimit) {
  const ScratchFolder folder;
  folder.write("a.c", "int pause(void); __attribute__((constructor)) void f(void) { pause(); }");
  ASSERT_EQ(run_program({"cc", "-shared", "-fPIC", "a.c", "-o", "a.so"}, folder.path()).exit_code,
            0);
  EXPECT_THAT([&] { std::ignore = load_plugins({folder.path() / "a.so"}, NonFinite::fails, 2); },
              testing::ThrowsMessage<InputError>(HasSubstr("stopped at its time limit of 2 s")));
}

}  // namespace
}  // namespace mhdbench::test
