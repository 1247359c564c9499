#pragma once

#include <string>
#include <string_view>

#include "reports/records/figure.hpp"

namespace mhdbench {

/// The gnuplot commands that draw a figure, and the numbers that they read.
struct FigureScript {
  std::string commands;  ///< They read the file named by the gnuplot variable `data`.
  std::string data;
};

/// For a page, the numbers are thinned and put in the commands, and `data` stays empty.
[[nodiscard]] FigureScript figure_script(const Figure& figure, bool for_page);

/// The command that selects gnuplot's terminal for ".svg", ".png" or ".pdf"; empty for others.
[[nodiscard]] std::string terminal_command(const Figure& figure, std::string_view extension);

}  // namespace mhdbench
