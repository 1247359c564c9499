#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "tests/harness/production/runs.hpp"

namespace mhdbench::test {
namespace {

using testing::HasSubstr;

class PluginWatch : public Mhd3d {
 protected:
  /// The example as mine.so. From its 500th call on, the last of at most two ranks does
  /// `statement`.
  void compile(const std::string& statement) const {
    scratch.write("mine.c",
                  fmt::format(R"(
      #include <signal.h>
      #include <stdlib.h>
      #include <unistd.h>
      #define mhdbench_flux sound_flux
      #include "{}"
      #undef mhdbench_flux
      void mhdbench_flux(const struct MhdbenchGas* gas, const struct MhdbenchState* left,
                         const struct MhdbenchState* right, struct MhdbenchFlux* flux) {{
        static int calls;
        const char* rank = getenv("OMPI_COMM_WORLD_RANK");
        sound_flux(gas, left, right, flux);
        if (++calls >= 500 && (!rank || *rank == '1')) {{ {}; }}
      }})",
                              source_path("examples/plugin/rusanov.c").string(), statement));
    const ProgramResult result =
        run_program({"cc", "-shared", "-fPIC", "-I", source_path("harness/outside"), "mine.c", "-o",
                     "mine.so", "-lm"},
                    scratch.path());
    ASSERT_EQ(result.exit_code, 0) << result.err;
  }

  const std::string tube = "brio-wu --plugin mine.so --cells 32 --checkpoint-steps 2 --out run";
};

TEST_F(PluginWatch, EveryFaultIsAFailedRunThatCanGoOn) {
  for (const auto& [statement, cause, ranks] : {std::tuple{"exit(0)", "exited with code 0", 1},
                                                {"_exit(0)", "exited with code 0", 1},
                                                {"abort()", "crashed (SIGABRT", 1},
                                                {"flux->my = NAN", "returned NaN", 1},
                                                {"exit(0)", "exited with code 0", 2},
                                                {"flux->my = NAN", "returned NaN", 2}}) {
    SCOPED_TRACE(fmt::format("{} on {} ranks", statement, ranks));
    compile(statement);
    const ProgramResult result = start(tube + " --overwrite", ranks);
    EXPECT_EQ(result.exit_code, 1);
    EXPECT_THAT(result.err, HasSubstr(std::string("the plug-in mine ") + cause));
    const nlohmann::json failed = summary("run");
    ASSERT_EQ(failed["status"], "failed");
    EXPECT_THAT(failed["failure"]["cause"].get<std::string>(), HasSubstr(cause));
    EXPECT_GT(failed["steps"], 2);
    EXPECT_THAT(result.err, HasSubstr(fmt::format("from the checkpoint at step {}",
                                                  folder("run").checkpoints().rbegin()->first)));
  }
  compile("");
  run(tube + " --restart");
  EXPECT_EQ(summary("run")["status"], "ok");
}

TEST_F(PluginWatch, SignalsAndRefusalsKeepTheirMeaning) {
  compile("if (calls == 500) kill(getppid(), SIGUSR1)");
  run(tube + " --time 1e4");
  EXPECT_EQ(summary("run")["stopped_by"], "SIGUSR1");
  EXPECT_EQ(start(tube).exit_code, 2);
  compile("raise(SIGKILL)");
  EXPECT_EQ(start(tube + " --restart").exit_code, 128 + 9);
  EXPECT_EQ(summary("run")["status"], "running");
}

}  // namespace
}  // namespace mhdbench::test
