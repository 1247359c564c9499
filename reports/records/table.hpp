#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace mhdbench {

/// How a cell stands out where there is colour. Its text must say the same without.
enum class Tone { plain, good, bad, warning, muted };

/// Plain text, which each format escapes. A cell with a `number` is right-aligned, sorts by it,
/// and gives CSV all its digits.
struct TableCell {
  std::string text;
  Tone tone = Tone::plain;
  std::optional<double> number;

  TableCell() = default;
  TableCell(std::string words, Tone mark = Tone::plain) : text(std::move(words)), tone(mark) {}
  TableCell(const char* words, Tone mark = Tone::plain) : text(words), tone(mark) {}
};

struct TextTable {
  std::string title;
  std::vector<std::string> header;
  std::vector<std::vector<TableCell>> rows;  ///< A short row is filled with empty cells.
  std::string note;                          ///< Shown beneath, except in CSV.
};

}  // namespace mhdbench
