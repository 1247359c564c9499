#include "reports/figures/gnuplot.hpp"

#include <fmt/format.h>
#include <gnuplot-iostream.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <memory>
#include <sstream>
#include <thread>

#include "reports/tables/escape.hpp"

namespace mhdbench {
namespace {

/// Empty if it is not on the PATH.
std::filesystem::path gnuplot_program() {
  const char* variable = std::getenv("PATH");
  std::istringstream folders(variable != nullptr ? variable : "");
  for (std::string folder; std::getline(folders, folder, ':');) {
    std::error_code error;
    std::filesystem::path program = std::filesystem::absolute(folder + "/gnuplot", error);
    if (std::filesystem::is_regular_file(program, error) && access(program.c_str(), X_OK) == 0) {
      return program;
    }
  }
  return {};
}

std::string last_line(std::string text) {
  text.erase(text.find_last_not_of(" \n") + 1);
  text.erase(0, text.rfind('\n') + 1);
  return text.erase(0, text.find_first_not_of(' '));
}

}  // namespace

void GnuplotFolder::write(const std::string& name, const std::string& bytes) const {
  // It must not make the folder again after Ctrl-C has removed it.
  const std::filesystem::path file = folder_ / name;
  if (std::ofstream(file, std::ios::binary) << bytes << std::flush) return;
  throw SystemError(
      fmt::format("cannot write {}: {}", file.string(), std::generic_category().message(errno)));
}

std::string GnuplotFolder::read(const std::string& name) const {
  const std::ifstream stream(folder_ / name, std::ios::binary);
  if (!stream) throw GnuplotError(fmt::format("gnuplot did not write {}", name));
  std::ostringstream bytes;
  bytes << stream.rdbuf();
  return bytes.str();
}

void GnuplotFolder::run(const std::vector<std::string>& scripts) const {
  if (scripts.empty()) return;
  const std::filesystem::path program = gnuplot_program();
  if (program.empty()) throw GnuplotError("gnuplot is not installed (Debian: gnuplot-nox)");
  constexpr std::size_t most_processes = 4;  // Each pays for loading the fonts.
  const std::size_t processes =
      std::min({scripts.size(), most_processes,
                std::max<std::size_t>(std::thread::hardware_concurrency(), 1)});

  std::vector<std::unique_ptr<Gnuplot>> pipes;
  for (std::size_t process = 0; process < processes; ++process) {
    std::string share;
    for (std::size_t i = process; i < scripts.size(); i += processes) {
      // gnuplot's own command: it clears the settings and variables of the figure before.
      share += "reset session\n" + scripts[i] + "unset output\n";
    }
    write(fmt::format("{}.gp", process), share);
    // The shell drains the pipe afterwards, so a gnuplot that dies early cannot raise SIGPIPE here.
    const std::string command = fmt::format(
        "cd {0} && {1} --default-settings >{2}.log 2>&1; echo $? >{0}/{2}.status; "
        "while read -r line; do :; done",
        quote_shell(folder_.string()), quote_shell(program.string()), process);
    try {
      pipes.push_back(std::make_unique<Gnuplot>(command));
    } catch (const std::ios_base::failure& error) {
      throw GnuplotError(fmt::format("cannot start gnuplot: {}", error.what()));
    }
    *pipes.back() << "load '" << process << ".gp'\nexit\n" << std::flush;
  }
  pipes.clear();  // Waits for them all.

  for (std::size_t process = 0; process < processes; ++process) {
    const std::string status = last_line(read(fmt::format("{}.status", process)));
    if (status == "0") continue;
    throw GnuplotError(fmt::format("gnuplot failed with status {}: {}", status,
                                   last_line(read(fmt::format("{}.log", process)))));
  }
}

}  // namespace mhdbench
