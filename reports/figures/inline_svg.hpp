#pragma once

#include <string>
#include <string_view>

namespace mhdbench {

/// A plot whose gnuplot title is this and a number N becomes a group with `data-s="N"`.
inline constexpr std::string_view style_tag = "style ";

struct InlineSvg {
  std::string element;
  std::string definitions;  ///< The <defs> with the markers, which all figures have alike.
};

/// gnuplot's SVG file as an element for a page, at about half the size: no ids, no definitions,
/// no empty groups, and coordinates to a tenth of a pixel. Throws GnuplotError if it is cut short.
[[nodiscard]] InlineSvg inline_svg(std::string_view file, int width, int height);

}  // namespace mhdbench
