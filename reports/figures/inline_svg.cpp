#include "reports/figures/inline_svg.hpp"

#include <fmt/format.h>

#include <array>
#include <pugixml.hpp>
#include <sstream>
#include <utility>

#include "reports/figures/gnuplot.hpp"

namespace mhdbench {
namespace {

using Attribute = std::pair<const char*, const char*>;

/// What gnuplot repeats on every group, and the page or the root element gives once.
constexpr std::array<Attribute, 9> inherited_attributes = {{{"fill", "none"},
                                                            {"color", "black"},
                                                            {"stroke", "currentColor"},
                                                            {"stroke-width", "1.00"},
                                                            {"stroke-linecap", "butt"},
                                                            {"stroke-linejoin", "miter"},
                                                            {"font-size", "12.00"},
                                                            {"font-family", "sans-serif"},
                                                            {"text-anchor", "start"}}};

constexpr std::array<Attribute, 6> root_attributes = {{{"role", "img"},
                                                       {"fill", "none"},
                                                       {"color", "black"},
                                                       {"stroke", "currentColor"},
                                                       {"stroke-linejoin", "round"},
                                                       {"font-size", "12"}}};

std::string xml_text(pugi::xml_node node) {
  std::ostringstream text;
  node.print(text, "", pugi::format_raw);
  return text.str();
}

/// Drops each coordinate's second decimal, and the blanks and line commands that SVG implies.
std::string short_coordinates(std::string_view list) {
  std::string shorter;
  for (std::size_t i = 0; i < list.size(); ++i) {
    const bool is_digit = list[i] >= '0' && list[i] <= '9';
    const bool second_decimal = i >= 2 && list[i - 2] == '.' && is_digit;
    const bool implied = (list[i] == ' ' || list[i] == 'L') && shorter.ends_with(' ');
    if (!second_decimal && !implied) shorter += list[i];
  }
  return shorter;
}

void shorten_attributes(pugi::xml_node element) {
  const std::string_view name = element.name();
  if (name == "g" && element.attribute("id")) element.remove_attributes();
  for (const auto& [key, value] : inherited_attributes) {
    if ((name == "g" || name == "tspan") &&
        element.attribute(key).value() == std::string_view(value)) {
      element.remove_attribute(key);
    }
  }
  for (pugi::xml_attribute list : {element.attribute("d"), element.attribute("points")}) {
    list = short_coordinates(list.value()).c_str();
  }
}

void shorten_children(pugi::xml_node parent) {
  for (pugi::xml_node next = parent.first_child(); next;) {
    const pugi::xml_node child = std::exchange(next, next.next_sibling());
    shorten_attributes(child);
    shorten_children(child);
    const std::string_view name = child.name(), text = child.child_value();
    if (name == "title" && text.starts_with(style_tag)) {
      parent.append_attribute("data-s") = std::string(text.substr(style_tag.size())).c_str();
    }
    if (name == "title" || (name == "g" && !child.first_child())) parent.remove_child(child);
  }
}

}  // namespace

InlineSvg inline_svg(std::string_view file, int width, int height) {
  pugi::xml_document document;
  const bool is_whole = document.load_buffer(file.data(), file.size());
  pugi::xml_node canvas = document.child("svg").child("g");
  const pugi::xml_node definitions = canvas.child("defs");
  if (!is_whole || !definitions) throw GnuplotError("gnuplot wrote an incomplete SVG file");
  InlineSvg svg = {.definitions = xml_text(definitions)};

  // The background and the definitions come first.
  while (canvas.child("defs")) canvas.remove_child(canvas.first_child());
  canvas.set_name("svg");
  canvas.remove_attributes();
  shorten_children(canvas);
  canvas.append_attribute("viewBox") = fmt::format("0 0 {} {}", width, height).c_str();
  canvas.append_attribute("width") = width;
  canvas.append_attribute("height") = height;
  for (const auto& [name, value] : root_attributes) canvas.append_attribute(name) = value;
  svg.element = xml_text(canvas);
  return svg;
}

}  // namespace mhdbench
