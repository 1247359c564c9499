#include <fmt/format.h>

#include <algorithm>

#include "harness/bench/commands.hpp"
#include "harness/cli/console.hpp"
#include "harness/verify/machine.hpp"
#include "reports/temporary_path.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

std::vector<Command> command_table() {
  return {
      // In the order that --help shows them.
      verify_command(),     //
      list_command(),       //
      run_one_command(),    //
      score_command(),      //
      gate_command(),       //
      diff_command(),       //
      merge_command(),      //
      exact_command(),      //
      reference_command(),  //
      flux_command(),       //
      audit_command(),      //
      bench_command(),      //
      plot_command(),       //
  };
}

std::string overview(const std::vector<Command>& commands) {
  std::vector<std::vector<std::string>> rows;
  rows.reserve(commands.size());
  for (const Command& command : commands) rows.push_back({command.name, command.summary});
  return fmt::format(
      "Usage: mhdbench COMMAND [options]\n\n"
      "Verifies MHD schemes against exact solutions.\n\n"
      "Commands:\n{}\n"
      "'mhdbench COMMAND --help' describes a command; 'mhdbench --version' gives the release.\n"
      "Exit codes: 0 all well, 1 a check or a run failed, 2 wrong input, 3 the system failed.\n\n"
      "Example:\n  mhdbench verify brio-wu --scheme 'plm-*'\n",
      aligned_columns(rows, "  "));
}

int dispatch(std::vector<std::string> words) {
  const std::vector<Command> commands = command_table();
  if (words.empty()) throw InputError("no command given\n" + overview(commands));
  if (words.size() > 1 && words.front() == "help") words = {words[1], "--help"};
  const std::string name = words.front();
  if (name == "--help" || name == "-h" || name == "help") {
    print_text(overview(commands));
    return exit_ok;
  }
  if (name == "--version") {
    print_text(version_text("mhdbench"));
    return exit_ok;
  }
  if (name.starts_with('-')) {
    throw InputError(unknown_name("option", name, {"--help", "--version"}) +
                     "; other options follow the command");
  }
  std::vector<std::string> names;
  for (const Command& command : commands) {
    if (command.name == name) {
      return run_command(command, "mhdbench " + name, {words.begin() + 1, words.end()});
    }
    names.push_back(command.name);
  }
  throw InputError(unknown_name("command", name, names));
}

}  // namespace
}  // namespace mhdbench

int main(int argc, char** argv) {
  return mhdbench::run_guarded("mhdbench", [&] {
    mhdbench::remove_temporary_paths_on_signals();
    return mhdbench::dispatch({argv + 1, argv + argc});
  });
}
