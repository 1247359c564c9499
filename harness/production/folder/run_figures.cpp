#include "harness/production/folder/run_figures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "harness/io/raster.hpp"
#include "harness/io/snapshot.hpp"

namespace mhdbench {
namespace {

using Values = std::vector<double>;

/// A logarithmic axis shows no zero, and round-off far below the peak would flatten the rest.
Values above_share_of_peak(Values values, double share) {
  double peak = 0;
  for (const double value : values) peak = std::max(peak, value);
  for (double& value : values) {
    if (!(value > share * peak)) value = NAN;
  }
  return values;
}

/// Whether the values are positive, and so far apart that only their logarithms can be told.
bool spans_decades(const Values& values) {
  const auto [least, greatest] = std::ranges::minmax(values);
  return least > 0 && greatest > 10 * least;
}

Panel slice_panel(const Grid& grid, const std::string& title, const Values& plane) {
  Panel panel = {.title = title, .x = {"x"}};
  if (grid.dimensions == 1) {
    Curve& curve = panel.curves.emplace_back(Curve{.y = plane});
    for (Index i = 0; i < grid.cells[0]; ++i) curve.x.push_back(grid.centre(0, i));
    return panel;
  }
  constexpr Index most_pixels = 512;
  Raster raster = raster_through(grid, {0, 1}, {}, most_pixels, [&](const Index3& cell) {
    return plane[cell[0] + cell[1] * grid.cells[0]];
  });
  panel.y.label = "y";
  if (spans_decades(raster.values)) {
    panel.title = "log10 " + title;
    for (double& value : raster.values) value = std::log10(value);
  }
  panel.map = std::move(raster);
  return panel;
}

}  // namespace

Figure history_figure(const NumberTable& history, double turnover_time) {
  Values time = history["time"];
  for (double& value : time) value /= turnover_time > 0 ? turnover_time : 1;
  Figure figure = {.columns = 3, .width = 1200, .height = 780, .key = false};
  const auto add = [&](const std::string& title, const std::string& column) {
    const Values& values = history[column];
    // The first row has no step yet, and gas at rest no Mach number.
    const std::size_t first = values.size() > 1 && values[0] == 0 ? 1 : 0;
    const bool log = spans_decades({values.begin() + first, values.end()}) &&
                     column != "fallbacks" && column != "mach" && column != "sigma_s" &&
                     column != "kinetic";
    const std::size_t skip = log || column == "dt" ? first : 0;
    figure.panels.push_back({.title = title,
                             .x = {turnover_time > 0 ? "time / turnover time" : "time"},
                             .y = {.log = log},
                             .curves = {{.x = {time.begin() + skip, time.end()},
                                         .y = {values.begin() + skip, values.end()}}}});
  };
  add("Mach number", "mach");
  add("Kinetic energy", "kinetic");
  add("Magnetic energy", "magnetic");
  add("Alfvén Mach number", "alfven_mach");
  add("σ of ln ρ", "sigma_s");
  add("Least density", "least_rho");
  add("Time step", "dt");
  add("div B", "div_b");
  add("Fallbacks so far", "fallbacks");
  return figure;
}

Figure spectrum_figure(const NumberTable& spectra, const std::string& name,
                       const std::string& title) {
  constexpr double least_share = 1e-12;
  const auto shells = [&](const std::string& column) {
    return Values(spectra[column].begin() + 1, spectra[column].end());  // Without the mean.
  };
  Panel panel = {.title = title, .x = {"k", true}, .y = {"power per shell", true}};
  const Values total = above_share_of_peak(shells(name), least_share);
  panel.curves.push_back({"total", shells("k"), total, reference_style});
  int style = 0;
  for (const std::string part : {"solenoidal", "compressive"}) {
    if (std::ranges::count(spectra.names, name + "_" + part) == 0) continue;
    Values values = shells(name + "_" + part);
    for (std::size_t k = 0; k < values.size(); ++k) {
      if (!(values[k] > least_share * total[k])) values[k] = NAN;
    }
    panel.curves.push_back({part, shells("k"), values, style++});
  }
  constexpr std::size_t anchor = 4;  // Just past the usual forcing.
  if (total.size() > 2 * anchor) {
    const double last = 0.5 * static_cast<double>(total.size());
    const double height = 2 * total[anchor - 1];
    panel.curves.push_back({"slope −5/3",
                            {anchor, last},
                            {height, height * std::pow(last / anchor, -5.0 / 3)},
                            guide_style,
                            Stroke::dashed});
  }
  return {.panels = {panel}, .width = 600, .height = 420};
}

Figure pdf_figure(const TimeAverages& averages) {
  const std::array<std::string, pdf_names.size()> labels = {"ln (ρ / mean ρ)", "|curl v|", "div v",
                                                            "log10 magnetic pressure"};
  Figure figure = {.columns = 2, .width = 1200, .height = 720};
  for (std::size_t n = 0; n < labels.size(); ++n) {
    const std::string name(pdf_names[n]);
    Curve curve = {.stroke = Stroke::line_and_points};
    for (std::size_t bin = 0; bin < averages.pdfs.rows(); ++bin) {
      if (averages.pdfs[name + "_pdf"][bin] == 0) continue;
      curve.x.push_back(averages.pdfs[name][bin]);
      curve.y.push_back(averages.pdfs[name + "_pdf"][bin]);
    }
    figure.panels.push_back(
        {.x = {labels[n]}, .y = {"probability density", true}, .curves = {curve}});
  }
  const auto sigma = averages.figures.find("sigma_s");
  std::vector<Curve>& curves = figure.panels.front().curves;
  if (sigma == averages.figures.end() || curves.front().x.size() < 2) return figure;
  const double variance = sigma->second * sigma->second;
  const double least = std::ranges::min(curves.front().y);
  Curve lognormal = {
      "log-normal of the same σ", curves.front().x, {}, reference_style, Stroke::dashed};
  for (const double s : lognormal.x) {
    const double density = std::exp(-std::pow(s + variance / 2, 2) / (2 * variance)) /
                           std::sqrt(2 * std::numbers::pi * variance);
    lognormal.y.push_back(density >= least ? density : NAN);
  }
  curves.push_back(lognormal);
  return figure;
}

Figure slice_figure(const std::filesystem::path& snapshot) {
  const hdf5::Group root = hdf5::Group::open(snapshot);
  const FieldHeader header = read_snapshot_header(root, snapshot, Checked::middle_plane);
  const Grid& grid = header.grid;
  const Index middle = grid.cells[2] / 2;
  const auto plane = [&](const std::string& name) {
    return root.read(name, {{middle, 0, 0}, {1, grid.cells[1], grid.cells[0]}});
  };
  const auto length = [&](const std::string& vector) {
    Values x = plane(vector + "x");
    const Values y = plane(vector + "y"), z = plane(vector + "z");
    for (std::size_t i = 0; i < x.size(); ++i) x[i] = std::hypot(x[i], y[i], z[i]);
    return x;
  };
  std::string title = fmt::format("{}: t = {:.4g}", snapshot.filename().string(), header.time);
  if (grid.dimensions == 3) title += fmt::format(", z = {:.3g}", grid.centre(2, middle));
  return {.title = title,
          .panels = {slice_panel(grid, "ρ", plane("rho")), slice_panel(grid, "|v|", length("v")),
                     slice_panel(grid, "|B|", length("b"))},
          .columns = 3,
          .width = 1200,
          .height = 380,
          .key = false};
}

}  // namespace mhdbench
