#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "reports/figures/case_figures.hpp"

namespace mhdbench {
namespace {

using ValuesByName = std::map<std::string, std::vector<double>>;

/// Null if the scheme has none. The empty scheme is the reference.
const ProfileRecord* finest_profile(const CaseFigures& figures, const std::string& scheme) {
  const ProfileRecord* finest = nullptr;
  for (const ProfileRecord& profile : figures.overview.results.profiles) {
    if (profile.case_name != figures.view.info.name || profile.scheme != scheme) continue;
    if (finest == nullptr || profile.x.size() > finest->x.size()) finest = &profile;
  }
  return finest;
}

std::vector<const ProfileRecord*> scheme_profiles(const CaseFigures& figures) {
  std::vector<const ProfileRecord*> profiles;
  for (const SchemeOnCase* entry : figures.schemes) {
    if (const auto* profile = finest_profile(figures, entry->scheme)) profiles.push_back(profile);
  }
  return profiles;
}

/// A profile runs along the axis that has the most cells.
std::size_t longest_axis(const CellCounts& cells) {
  return std::max_element(cells.begin(), cells.end()) - cells.begin();
}

std::vector<double> values_named(const ValuesByName& values, const std::string& variable) {
  const auto found = values.find(variable);
  return found == values.end() ? std::vector<double>() : found->second;
}

/// The finely sampled reference, or else the one beside the finest profile.
Curve reference_curve(const CaseFigures& figures, const std::string& variable) {
  Curve curve{figures.view.info.reference == Reference::finest ? "finest run" : "exact",
              {},
              {},
              reference_style};
  if (const ProfileRecord* sampled = finest_profile(figures, "")) {
    curve.x = sampled->x;
    curve.y = values_named(sampled->values, variable);
    return curve;
  }
  for (const ProfileRecord* profile : scheme_profiles(figures)) {
    std::vector<double> values = values_named(profile->reference, variable);
    if (values.size() <= curve.y.size()) continue;
    curve.x = profile->x;
    curve.y = std::move(values);
  }
  return curve;
}

Panel profile_panel(const CaseFigures& figures, const std::string& variable) {
  Panel panel{.y = {.label = variable}};
  Curve reference = reference_curve(figures, variable);
  if (!reference.y.empty()) panel.curves.push_back(std::move(reference));
  const std::vector<const ProfileRecord*> profiles = scheme_profiles(figures);
  for (const ProfileRecord* profile : profiles) {
    // Points show how many cells a jump takes, as long as they can be told apart.
    const bool sparse = profiles.size() <= 2 && profiles.size() * profile->x.size() <= 512;
    panel.curves.push_back({profile->scheme, profile->x, values_named(profile->values, variable),
                            figures.overview.style_of(profile->scheme),
                            sparse ? Stroke::points : Stroke::line});
  }
  return panel;
}

/// The scale is logarithmic so that a good scheme's error shows beside a poor one's.
Panel error_panel(const CaseFigures& figures, const std::string& variable) {
  Panel panel{.y = {.label = "|error|", .log = true}, .height = 0.6};
  double largest = 0;
  double least_peak = HUGE_VAL;
  for (const ProfileRecord* profile : scheme_profiles(figures)) {
    std::vector<double> errors = values_named(profile->values, variable);
    const std::vector<double> reference = values_named(profile->reference, variable);
    if (errors.empty() || errors.size() != reference.size()) continue;
    double peak = 0;
    for (std::size_t i = 0; i < errors.size(); ++i) {
      errors[i] = std::abs(errors[i] - reference[i]);
      if (std::isfinite(errors[i])) peak = std::max(peak, errors[i]);
    }
    if (peak == 0) continue;
    largest = std::max(largest, peak);
    least_peak = std::min(least_peak, peak);
    panel.curves.push_back(
        {"", profile->x, std::move(errors), figures.overview.style_of(profile->scheme)});
  }
  // Smaller errors run along the lower edge, since zero has no place on the scale.
  const double edge = std::max(std::min(1e-2 * least_peak, 1e-4 * largest), 1e-8 * largest);
  panel.y.range = {edge, 2 * largest};
  for (Curve& curve : panel.curves) {
    for (double& error : curve.y) error = error < edge ? edge : error;
  }
  return panel;
}

bool is_uniform(const Panel& panel) {
  constexpr double round_off = 1e-12;
  return std::all_of(panel.curves.begin(), panel.curves.end(), [](const Curve& curve) {
    return std::all_of(curve.y.begin(), curve.y.end(), [&](double value) {
      return std::abs(value - curve.y.front()) <= round_off * std::abs(value);
    });
  });
}

/// The case's leading variable; if that has no profile, the first in which the reference varies.
std::string profile_variable(const CaseFigures& figures, const ValuesByName& values) {
  if (values.contains(figures.view.info.variable)) return figures.view.info.variable;
  const std::vector<std::string> variables = variables_in(values);
  for (const std::string& variable : variables) {
    if (!is_uniform({.curves = {reference_curve(figures, variable)}})) return variable;
  }
  return variables.front();
}

/// The finest map of each variable.
std::map<std::string, const MapRecord*> finest_maps(const CaseFigures& figures,
                                                    const std::string& scheme) {
  std::map<std::string, const MapRecord*> maps;
  for (const MapRecord& map : figures.overview.results.maps) {
    if (map.case_name != figures.view.info.name || map.scheme != scheme) continue;
    const MapRecord*& finest = maps[map.variable];
    if (finest == nullptr || map.raster.values.size() > finest->raster.values.size()) finest = &map;
  }
  return maps;
}

PlotAxis shared_colour_scale(const CaseFigures& figures, const std::string& variable) {
  std::array<double, 2> range = {HUGE_VAL, -HUGE_VAL};
  for (const MapRecord& map : figures.overview.results.maps) {
    if (map.case_name != figures.view.info.name || map.variable != variable) continue;
    for (const double value : map.raster.values) {
      if (std::isfinite(value)) range = {std::min(range[0], value), std::max(range[1], value)};
    }
  }
  return {.range = range};
}

}  // namespace

Figure CaseFigures::profile() const {
  const std::vector<const ProfileRecord*> profiles = scheme_profiles(*this);
  if (profiles.empty() || profiles.front()->values.empty()) return {};
  const std::string variable = profile_variable(*this, profiles.front()->values);
  Figure figure{.panels = {profile_panel(*this, variable)}, .width = 1120, .height = 460};
  Panel errors = error_panel(*this, variable);
  if (!errors.curves.empty()) figure.panels.push_back(std::move(errors));
  figure.panels.back().x.label = axis_name(longest_axis(profiles.front()->cells));

  std::array<double, 2> span = {HUGE_VAL, -HUGE_VAL};
  for (const Curve& curve : figure.panels.front().curves) {
    for (const double x : curve.x) span = {std::min(span[0], x), std::max(span[1], x)};
  }
  for (Panel& panel : figure.panels) panel.x.range = span;
  return figure;
}

Figure CaseFigures::variables() const {
  const std::vector<const ProfileRecord*> profiles = scheme_profiles(*this);
  if (profiles.empty()) return {};
  Figure figure;
  for (const std::string& variable : variables_in(profiles.front()->values)) {
    Panel panel = profile_panel(*this, variable);
    if (!is_uniform(panel)) figure.panels.push_back(std::move(panel));
  }
  if (figure.panels.size() < 2) return {};
  arrange_panels(figure, figure.panels.size() == 4 ? 2 : 3, 373, 240);
  for (Panel& panel : figure.panels)
    panel.x.label = axis_name(longest_axis(profiles.front()->cells));
  return figure;
}

Figure CaseFigures::maps() const {
  Figure figure;
  for (const SchemeOnCase* entry : schemes) {
    const auto finest = finest_maps(*this, entry->scheme);
    for (const std::string& variable : variables_in(finest)) {
      const MapRecord& map = *finest.at(variable);
      figure.panels.push_back(
          {.title = fmt::format("{}, {}: {}", map.scheme, cells_text(map.cells), variable),
           .map = map.raster,
           .colour = shared_colour_scale(*this, variable)});
    }
  }
  if (figure.panels.empty()) return {};
  const Raster& first = *figure.panels.front().map;
  const double aspect = (first.y[1] - first.y[0]) / (first.x[1] - first.x[0]);
  constexpr int map_width = 250;
  constexpr int labels_height = 60;
  const double height = map_width * std::fmin(std::fmax(aspect, 0.4), 1.6);
  arrange_panels(figure, 3, 370, static_cast<int>(height) + labels_height);
  return figure;
}

}  // namespace mhdbench
