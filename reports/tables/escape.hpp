#pragma once

#include <string>
#include <string_view>
#include <vector>

// Each function keeps users' text plain text in one format. All of them replace control
// characters by spaces and bytes that are not UTF-8 by U+FFFD, except the shell's, which is exact.
namespace mhdbench {

/// For element content and quoted attributes.
[[nodiscard]] std::string escape_html(std::string_view text);
[[nodiscard]] std::string escape_xml(std::string_view text);

/// Compiles under pdflatex with no package. A character that it lacks is shown by its code.
[[nodiscard]] std::string escape_latex(std::string_view text);

/// One field, quoted if need be. Text that a spreadsheet would run as a formula gets a leading '.
[[nodiscard]] std::string escape_csv(std::string_view text);

[[nodiscard]] std::string escape_markdown(std::string_view text);

/// A gnuplot expression for the text, quotes included, in which nothing is run or expanded.
[[nodiscard]] std::string quote_gnuplot(std::string_view text);

/// One word for a POSIX shell, quoted only if need be.
[[nodiscard]] std::string quote_shell(std::string_view text);

/// The words as a command that can be pasted into a shell.
[[nodiscard]] std::string shell_command(const std::vector<std::string>& words);

/// One line that cannot move the cursor or change colours.
[[nodiscard]] std::string escape_terminal(std::string_view text);

}  // namespace mhdbench
