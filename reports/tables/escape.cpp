#include "reports/tables/escape.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>

namespace mhdbench {
namespace {

struct Character {
  char32_t code;
  std::string_view bytes;
};

/// Takes the first character off the text, or one byte if no valid character starts there.
Character take_character(std::string_view& text) {
  const auto lead = static_cast<unsigned char>(text.front());
  const std::size_t length = lead < 0x80 ? 1 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  bool valid = (lead < 0x80 || (lead >= 0xC2 && lead <= 0xF4)) && length <= text.size();
  char32_t code = length == 1 ? lead : lead & (0x7FU >> length);
  for (std::size_t i = 1; valid && i < length; ++i) {
    const auto next = static_cast<unsigned char>(text[i]);
    valid = (next & 0xC0U) == 0x80;
    code = code << 6U | (next & 0x3FU);
  }
  constexpr std::array<char32_t, 5> least_code = {0, 0, 0x80, 0x800, 0x10000};
  const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
  const bool outside_xml = code == 0xFFFE || code == 0xFFFF || code > 0x10FFFF;
  valid = valid && code >= least_code.at(length) && !surrogate && !outside_xml;
  const Character character =
      valid ? Character{code, text.substr(0, length)} : Character{0xFFFD, "\uFFFD"};
  text.remove_prefix(valid ? length : 1);
  return character;
}

bool is_control(char32_t code) {
  const bool breaks_or_reorders =
      (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
  return code < 0x20 || (code >= 0x7F && code < 0xA0) || breaks_or_reorders;
}

using Replacements = std::map<char32_t, std::string_view>;

std::string with_replacements(std::string_view text, const Replacements& replacements) {
  std::string result;
  while (!text.empty()) {
    const Character character = take_character(text);
    const auto found = replacements.find(character.code);
    if (found != replacements.end()) {
      result += found->second;
    } else {
      result += is_control(character.code) ? " " : character.bytes;
    }
  }
  return result;
}

const Replacements& latex_replacements() {
  // clang-format off
  static const Replacements table = {
      {'\\', "\\textbackslash{}"}, {'{', "\\{"}, {'}', "\\}"}, {'$', "\\$"}, {'&', "\\&"},
      {'#', "\\#"}, {'%', "\\%"}, {'_', "\\_"}, {'^', "\\^{}"}, {'~', "\\~{}"}, {'<', "$<$"},
      {'>', "$>$"}, {'|', "$|$"}, {'`', "\\`{}"}, {'"', "\\texttt{\"}"}, {'[', "{[}"},
      {']', "{]}"}, {'*', "{*}"}, {U'–', "--"}, {U'—', "---"}, {U'…', "\\dots{}"}, {U'’', "'"},
      {U'−', "$-$"}, {U'×', "$\\times$"}, {U'±', "$\\pm$"}, {U'≤', "$\\le$"}, {U'≥', "$\\ge$"},
      {U'≈', "$\\approx$"}, {U'∞', "$\\infty$"}, {U'√', "$\\surd$"}, {U'∇', "$\\nabla$"},
      {U'→', "$\\to$"}, {U'·', "$\\cdot$"}, {U'°', "$^\\circ$"}, {U'²', "$^2$"}, {U'³', "$^3$"},
      {U'α', "$\\alpha$"}, {U'β', "$\\beta$"}, {U'γ', "$\\gamma$"}, {U'δ', "$\\delta$"},
      {U'Δ', "$\\Delta$"}, {U'ε', "$\\epsilon$"}, {U'θ', "$\\theta$"}, {U'λ', "$\\lambda$"},
      {U'μ', "$\\mu$"}, {U'ξ', "$\\xi$"}, {U'π', "$\\pi$"}, {U'ρ', "$\\rho$"},
      {U'σ', "$\\sigma$"}, {U'ω', "$\\omega$"}};
  // clang-format on
  return table;
}

/// The accented letters that LaTeX's default font encoding can compose.
bool is_latex_letter(char32_t code) {
  constexpr std::u32string_view missing = U"ÐÞðþ÷";
  return code >= U'À' && code <= U'ÿ' && missing.find(code) == std::u32string_view::npos;
}

}  // namespace

std::string escape_html(std::string_view text) {
  static const Replacements table = {
      {'&', "&amp;"}, {'<', "&lt;"}, {'>', "&gt;"}, {'"', "&quot;"}, {'\'', "&#39;"}};
  return with_replacements(text, table);
}

std::string escape_xml(std::string_view text) { return escape_html(text); }

std::string escape_latex(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const Character character = take_character(text);
    const auto found = latex_replacements().find(character.code);
    if (found != latex_replacements().end()) {
      result += found->second;
    } else if (is_control(character.code)) {
      result += ' ';
    } else if (character.code == '-' && text.starts_with('-')) {
      result += "-{}";  // Keeps a flag's two hyphens from becoming a dash.
    } else if (character.code < 0x80 || is_latex_letter(character.code)) {
      result += character.bytes;
    } else {
      result += fmt::format("(U+{:04X})", static_cast<unsigned>(character.code));
    }
  }
  return result;
}

std::string escape_csv(std::string_view text) {
  std::string field = with_replacements(text, {{'"', "\"\""}});
  const std::size_t first = field.find_first_not_of(' ');
  if (first != std::string::npos && field.find_first_of("=+-@", first) == first) {
    field.insert(0, "'");
  }
  return field.find_first_of(",;\"") == std::string::npos ? field : '"' + field + '"';
}

std::string escape_markdown(std::string_view text) {
  static const Replacements table = {{'\\', "\\\\"}, {'`', "\\`"}, {'*', "\\*"},  {'_', "\\_"},
                                     {'[', "\\["},   {']', "\\]"}, {'|', "\\|"},  {'#', "\\#"},
                                     {'~', "\\~"},   {'$', "\\$"}, {'<', "&lt;"}, {'>', "&gt;"},
                                     {'&', "&amp;"}};
  return with_replacements(text, table);
}

std::string quote_gnuplot(std::string_view text) {
  // Between single quotes gnuplot runs no backquotes and expands no macros. Its scanner takes a
  // doubled quote only after another character, and its search for macros counts even a quote
  // between double quotes. So each is joined on by its code.
  return '\'' + with_replacements(text, {{'\'', R"('."\047".')"}}) + '\'';
}

std::string quote_shell(std::string_view text) {
  const auto harmless = [](char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') ||
           std::string_view("-_./:,+=@%").find(c) != std::string_view::npos;
  };
  // zsh expands a word that starts with '='.
  if (!text.empty() && text.front() != '=' && std::all_of(text.begin(), text.end(), harmless)) {
    return std::string(text);
  }
  std::string word = "'";
  for (const char c : text) word += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return word + '\'';
}

std::string shell_command(const std::vector<std::string>& words) {
  std::string command;
  for (const std::string& word : words) command += (command.empty() ? "" : " ") + quote_shell(word);
  return command;
}

std::string escape_terminal(std::string_view text) { return with_replacements(text, {}); }

}  // namespace mhdbench
