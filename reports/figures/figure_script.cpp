#include "reports/figures/figure_script.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>

#include "reports/figures/curve_style.hpp"
#include "reports/figures/inline_svg.hpp"
#include "reports/figures/plot_range.hpp"
#include "reports/tables/escape.hpp"
#include "reports/tables/text_table.hpp"

namespace mhdbench {
namespace {

// The layout, in pixels.
constexpr double letter_width = 7;
constexpr double line_height = 19;
constexpr double key_sample_width = 34;
constexpr double colour_bar_room = 78;

constexpr std::size_t longest_text = 90;  // gnuplot does not wrap.

std::string plain_text(std::string_view text) {
  return quote_gnuplot(shortened(escape_terminal(text), longest_text)) + " noenhanced";
}

std::string line_look(const Curve& curve) {
  const CurveStyle style = curve_style(curve.style);
  const std::string_view dashes = curve.stroke == Stroke::dashed ? "5,4" : style.dashes;
  return fmt::format("lc rgb '{}' lw {} dt {}", style.colour, curve.style < 0 ? 1.2 : 1.5,
                     dashes.empty() ? "solid" : fmt::format("({})", dashes));
}

std::string curve_look(const Curve& curve) {
  constexpr std::size_t few_points = 16;
  const CurveStyle style = curve_style(curve.style);
  switch (curve.stroke) {
    case Stroke::points:
      return fmt::format("points lc rgb '{}' pt {} ps {} * size", style.colour, style.marker,
                         curve.x.size() > few_points ? 0.6 : 1.2);
    case Stroke::line_and_points:
      return fmt::format("linespoints {} pt {} ps size", line_look(curve), style.marker);
    case Stroke::area:
      return fmt::format("filledcurves closed fc rgb '{}' fs transparent solid 0.25 noborder",
                         style.colour);
    default:
      return "lines " + line_look(curve);
  }
}

struct TickLabels {
  std::string command;
  std::size_t longest = 0;
};

/// Whether an axis's labels are written with powers of ten.
bool needs_powers(const PlotAxis& axis, const PlotRange& range) {
  if (!axis.ticks.empty()) return false;
  const double size = std::max(std::abs(range[0]), std::abs(range[1]));
  return size >= 1e5 || (axis.log ? range[0] < 2e-4 : size < 1e-3);
}

TickLabels tick_labels(std::string_view name, const PlotAxis& axis, const PlotRange& range,
                       int about) {
  TickLabels labels;
  std::string list;
  for (const double tick : tick_values(axis, range, about)) {
    std::string text = fmt::format("{:.13g}", tick + 0.0);
    std::size_t length = text.size();
    if (needs_powers(axis, range) && tick != 0) {
      const int power = static_cast<int>(std::floor(std::log10(std::abs(tick)) + 1e-9));
      const std::string digits = fmt::format("{:.12g}", tick / std::pow(10.0, power));
      text = fmt::format("{}10^{{{}}}", digits == "1" ? "" : digits + "×", power);
      length = text_width(text) - 3;
    }
    labels.longest = std::max(labels.longest, length);
    list += fmt::format("{}'{}' {}", list.empty() ? "" : ", ", text, tick);
  }
  labels.command = list.empty() ? fmt::format("unset {}tics\n", name)
                                : fmt::format("set {}tics ({}){}\n", name, list,
                                              name == "x" ? " offset 0, lift" : "");
  return labels;
}

/// A rectangle in pixels from the figure's lower left corner.
struct Frame {
  double left, right, bottom, top;
};

class ScriptWriter {
 public:
  ScriptWriter(const Figure& figure, bool for_page) : figure_(figure), for_page_(for_page) {}

  FigureScript write() {
    add("set encoding utf8\nset border lc rgb '#555b64'\nset tics nomirror out scale 0.5\n");
    add("set tics textcolor rgb '#30343a'\nunset key\nset zero 1e-200\n");
    add("set palette defined (0 '#440154', 1 '#414487', 2 '#2a788e', "
        "3 '#22a884', 4 '#7ad151', 5 '#fde725')\nset multiplot\n");
    Frame area = {0, 1.0 * figure_.width, 0, figure_.height - 2.0};
    if (!figure_.title.empty()) {
      add("set label {} at {} center\n", plain_text(figure_.title),
          on_screen(area.right / 2, area.top - 0.7 * line_height));
      area.top -= 1.3 * line_height;
    }
    if (figure_.key) area.bottom = write_key();
    write_panels(area);
    add("unset multiplot\n");
    return std::move(script_);
  }

 private:
  template <class... Values>
  void add(fmt::format_string<Values...> format, Values&&... values) {
    fmt::format_to(std::back_inserter(script_.commands), format, std::forward<Values>(values)...);
  }

  [[nodiscard]] std::string on_screen(double x, double y) const {
    return fmt::format("screen {:.4f}, {:.4f}", x / figure_.width, y / figure_.height);
  }

  /// Draws the key along the bottom and returns its height. gnuplot's own belongs to one panel.
  double write_key() {
    std::vector<const Curve*> listed;
    std::size_t longest = 0;
    for (const Panel& panel : figure_.panels) {
      for (const Curve& curve : panel.curves) {
        const auto same = [&](const Curve* other) { return other->label == curve.label; };
        if (curve.label.empty() || std::any_of(listed.begin(), listed.end(), same)) continue;
        listed.push_back(&curve);
        longest = std::max(longest, std::min(text_width(curve.label), longest_text));
      }
    }
    if (listed.empty()) return 0;
    const int count = static_cast<int>(listed.size());
    const double width = key_sample_width + letter_width * static_cast<double>(longest + 3);
    const int most_columns = std::max(1, static_cast<int>(figure_.width / width));
    const int rows = (count + most_columns - 1) / most_columns;
    const int columns = (count + rows - 1) / rows;
    for (int i = 0; i < count; ++i) {
      const int row = i / columns;
      write_key_entry(
          *listed[i],
          std::max(0.0, figure_.width - columns * width) / 2 + (i % columns) * width + 8,
          (rows - row - 0.3) * line_height);
    }
    return std::min((rows + 0.3) * line_height, 0.6 * figure_.height);
  }

  void write_key_entry(const Curve& curve, double x, double y) {
    const CurveStyle style = curve_style(curve.style);
    if (curve.stroke != Stroke::points) {
      add("set arrow from {} to {} nohead {}\n", on_screen(x, y),
          on_screen(x + key_sample_width - 6, y), line_look(curve));
    }
    if (curve.stroke == Stroke::points || curve.stroke == Stroke::line_and_points) {
      add("set label '' at {} point pt {} ps size lc rgb '{}'\n",
          on_screen(x + key_sample_width / 2 - 3, y), style.marker, style.colour);
    }
    add("set label {} at {}\n", plain_text(curve.label), on_screen(x + key_sample_width, y));
  }

  void write_panels(const Frame& area) {
    const std::vector<Panel>& panels = figure_.panels;
    const std::size_t columns = std::max(figure_.columns, 1);
    const double width = area.right / static_cast<double>(columns);
    double total_height = 0;
    for (std::size_t i = 0; i < panels.size(); i += columns) total_height += panels[i].height;

    // The panels of a column share their left edge, so the longest tick label sets it.
    std::vector<PanelRanges> ranges;
    std::vector<double> left_margins(columns);
    for (const Panel& panel : panels) {
      double& margin = left_margins[ranges.size() % columns];
      ranges.push_back(panel_ranges(panel));
      const std::size_t letters = tick_labels("y", panel.y, ranges.back().y, 5).longest;
      margin = std::max(margin, letter_width * static_cast<double>(letters + 3) +
                                    (panel.y.label.empty() ? 0 : line_height));
    }
    double top = area.top;
    for (std::size_t i = 0; i < panels.size(); ++i) {
      const std::size_t column = i % columns;
      const double height = (area.top - area.bottom) * panels[i - column].height / total_height;
      const double left = width * static_cast<double>(column);
      write_panel(panels[i], ranges[i], {left, left + width, top - height, top},
                  left_margins[column]);
      if (column + 1 == columns) top -= height;
    }
  }

  /// Where the axes go within a panel's share of the figure. A map keeps its proportions.
  static Frame axes_frame(const Panel& panel, const PanelRanges& ranges, const Frame& cell,
                          double left_margin) {
    Frame frame = {cell.left + left_margin, cell.right - (panel.map ? colour_bar_room : 16),
                   cell.bottom + line_height * (panel.x.label.empty() ? 1.3 : 2.4),
                   cell.top - (panel.title.empty() ? 7 : 1.4 * line_height)};
    frame.right = std::max(frame.right, frame.left + line_height);
    frame.top = std::max(frame.top, frame.bottom + line_height);
    if (!panel.map) return frame;
    constexpr double most_stretch = 5;  // A thinner map would show nothing.
    const double aspect = std::clamp((ranges.y[1] - ranges.y[0]) / (ranges.x[1] - ranges.x[0]),
                                     1 / most_stretch, most_stretch);
    const double width = std::min(frame.right - frame.left, (frame.top - frame.bottom) / aspect);
    return {frame.left, frame.left + width, frame.top - width * aspect, frame.top};
  }

  void write_panel(const Panel& panel, const PanelRanges& ranges, const Frame& cell,
                   double left_margin) {
    const Frame frame = axes_frame(panel, ranges, cell, left_margin);
    add("\nset lmargin at screen {:.4f}; set rmargin at screen {:.4f}\n",
        frame.left / figure_.width, frame.right / figure_.width);
    add("set bmargin at screen {:.4f}; set tmargin at screen {:.4f}\n",
        frame.bottom / figure_.height, frame.top / figure_.height);
    add("unset logscale\n");
    write_axis("x", panel.x, ranges.x, frame.right - frame.left < 260 ? 3 : 5);
    write_axis("y", panel.y, ranges.y, frame.top - frame.bottom < 140 ? 3 : 5);
    add("{}\n", panel.map ? "unset grid" : "set grid lc rgb '#e6e8eb' lw 1 dt solid");

    const double middle = (frame.left + frame.right) / 2;
    write_text(panel.title, on_screen(middle, frame.top + 0.7 * line_height));
    write_text(panel.x.label, on_screen(middle, frame.bottom - 1.75 * line_height));
    write_text(
        panel.y.label,
        on_screen(cell.left + 0.7 * line_height, (frame.bottom + frame.top) / 2) + " rotate by 90");
    for (const PlotLabel& label : panel.labels) {
      if (!is_drawable(label.x, panel.x) || !is_drawable(label.y, panel.y)) continue;
      write_text(label.text, fmt::format("first {:e}, {:e}", label.x, label.y));
    }

    std::vector<std::string> plots;
    if (panel.map) plots.push_back(map_plot(panel, ranges, frame));
    for (const Curve& curve : panel.curves) plots.push_back(curve_plot(panel, curve, ranges));
    if (plots.empty()) plots.emplace_back("NaN");
    add("plot {}\nunset label; unset arrow\n", fmt::join(plots, ", \\\n     "));
  }

  void write_text(const std::string& text, const std::string& place) {
    if (!text.empty()) add("set label {} at {} center front\n", plain_text(text), place);
  }

  void write_axis(std::string_view name, const PlotAxis& axis, const PlotRange& range, int ticks) {
    add("set {}range [{:.16e}:{:.16e}]\n", name, range[0], range[1]);
    if (axis.log) add("set logscale {}\n", name);
    add("{}", tick_labels(name, axis, range, ticks).command);
  }

  /// Stores a block of numbers and returns what a plot command calls it.
  std::string store(const std::string& heading, const std::string& numbers) {
    if (for_page_) {
      add("$block{} << END\n{}END\n", blocks_, numbers);
      return fmt::format("$block{}", blocks_++);
    }
    script_.data +=
        fmt::format("# index {}: {}\n{}\n\n", blocks_, escape_terminal(heading), numbers);
    return fmt::format("data index {}", blocks_++);
  }

  std::string curve_plot(const Panel& panel, const Curve& whole, const PanelRanges& ranges) {
    const bool thin = for_page_ && whole.stroke == Stroke::line;
    const Curve curve = thin ? thinned(whole, panel, ranges) : whole;
    std::string numbers;
    for (std::size_t i = 0; i < std::min(curve.x.size(), curve.y.size()); ++i) {
      if (is_drawable(curve.x[i], panel.x) && is_drawable(curve.y[i], panel.y)) {
        fmt::format_to(std::back_inserter(numbers), "{} {}\n", curve.x[i], curve.y[i]);
      } else if (!numbers.empty() && !numbers.ends_with("\n\n")) {
        numbers += '\n';  // One blank line is a gap; two would end the block.
      }
    }
    if (numbers.ends_with("\n\n")) numbers.pop_back();
    if (numbers.empty()) return "NaN";
    const std::string heading = fmt::format("{} {}; columns {}, {}", panel.title, curve.label,
                                            panel.x.label, panel.y.label);
    const std::string tag = for_page_ ? fmt::format(" title '{}{}'", style_tag, curve.style) : "";
    return store(heading, numbers) + " using 1:2 with " + curve_look(curve) + tag;
  }

  std::string map_plot(const Panel& panel, const PanelRanges& ranges, const Frame& frame) {
    const Raster& map = *panel.map;
    if (map.nx < 1 || map.ny < 1 || std::ssize(map.values) != 1L * map.nx * map.ny) return "NaN";
    write_axis("cb", panel.colour, ranges.colour, 4);
    add("set colorbox user origin {} size {}\n", on_screen(frame.right + 8, frame.bottom),
        on_screen(10, frame.top - frame.bottom));
    // An image needs two cells along each axis, so a single one is given twice.
    const int nx = std::max(map.nx, 2);
    const int ny = std::max(map.ny, 2);
    // The centres stand in the data, since gnuplot is slow to work out a formula for each cell.
    const auto centre = [](const auto& ends, int index, int count) {
      return ends[0] + (index + 0.5) * (ends[1] - ends[0]) / count;
    };
    std::string numbers = std::to_string(nx);
    for (int i = 0; i < nx; ++i) numbers += fmt::format(" {}", centre(map.x, i, nx));
    numbers += '\n';
    for (int j = 0; j < ny; ++j) {
      numbers += fmt::format("{} ", centre(map.y, j, ny));
      for (int i = 0; i < nx; ++i) {
        const double value = map.values[1L * (j % map.ny) * map.nx + i % map.nx];
        numbers += is_drawable(value, panel.colour) ? fmt::format("{:.10g}", value) : "NaN";
        numbers += i + 1 < nx ? ' ' : '\n';
      }
    }
    return store(panel.title + "; the count and the values of x, then a row for each y", numbers) +
           " nonuniform matrix with image";
  }

  const Figure& figure_;
  bool for_page_;
  FigureScript script_;
  int blocks_ = 0;
};

}  // namespace

FigureScript figure_script(const Figure& figure, bool for_page) {
  return ScriptWriter(figure, for_page).write();
}

std::string terminal_command(const Figure& figure, std::string_view extension) {
  // Terminals differ in the unit of a marker's `size` and in the `lift` that tick labels need.
  if (extension == ".svg") {
    return fmt::format(
        "set terminal svg size {},{} dynamic font 'sans-serif,12' "
        "background 'white'\nsize = 0.7; lift = 0.4\n",
        figure.width, figure.height);
  }
  if (extension == ".png") {
    return fmt::format("set terminal pngcairo size {},{} font 'Sans,9'\nsize = 1.1; lift = 0.2\n",
                       figure.width, figure.height);
  }
  if (extension == ".pdf") {
    return fmt::format(
        "set terminal pdfcairo size {}in,{}in font 'Sans,12'\nsize = 0.55; lift = 0.2\n",
        figure.width / 100.0, figure.height / 100.0);
  }
  return {};
}

}  // namespace mhdbench
