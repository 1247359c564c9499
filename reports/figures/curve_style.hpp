#pragma once

#include <array>
#include <string_view>

namespace mhdbench {

/// Six colours of Okabe and Ito's palette and two dark ones of Paul Tol's, both made for
/// colour-blind readers.
inline constexpr std::array<std::string_view, 8> curve_colours = {
    "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#882255", "#332288"};

/// How a `Curve::style` looks, in gnuplot and in the page's legend.
struct CurveStyle {
  std::string_view colour;
  std::string_view dashes;  ///< Lengths drawn and skipped; empty for a solid line.
  int marker;               ///< A gnuplot point type.
};

/// The colour cycles fastest, then the dashes; the marker changes with both.
[[nodiscard]] constexpr CurveStyle curve_style(int style) {
  if (style == -1) return {"#000000", "", 6};
  if (style < 0) return {"#8a8f98", "", 1};
  constexpr std::array<std::string_view, 6> dashes = {"",         "10,4", "3,3",
                                                      "10,3,3,3", "20,5", "8,3,2,3,2,3"};
  constexpr std::array<int, 7> markers = {7, 5, 9, 13, 11, 6, 4};
  const std::size_t colour = style % curve_colours.size();
  const std::size_t round = style / curve_colours.size();
  return {curve_colours.at(colour), dashes.at(round % dashes.size()),
          markers.at((colour + round) % markers.size())};
}

}  // namespace mhdbench
