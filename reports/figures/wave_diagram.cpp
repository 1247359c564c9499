#include "reports/figures/wave_diagram.hpp"

#include "reports/records/sorting.hpp"

namespace mhdbench {
namespace {

int family_style(const std::string& family) {
  static const std::map<std::string, int> styles = {
      {"fast wave", 0}, {"rotation", 1}, {"slow wave", 2}, {"intermediate shock", 6}};
  constexpr int contact_style = 3;
  return styles.contains(family) ? styles.at(family) : contact_style;
}

Curve wave_curve(const WaveTrack& wave, double origin, double time) {
  Curve curve = {
      wave.family, {origin, origin + time * wave.left_speed}, {0, time}, family_style(wave.family)};
  if (wave.family == "rotation" || wave.family == "contact") curve.stroke = Stroke::dashed;
  if (wave.right_speed > wave.left_speed) {
    curve.stroke = Stroke::area;
    curve.x.insert(curve.x.end(), {origin + time * wave.right_speed, origin});
    curve.y.insert(curve.y.end(), {time, 0});
  }
  return curve;
}

}  // namespace

Panel wave_diagram(const TubeWaves& tube, double time) {
  Panel panel = {.x = {.label = tube.axis, .range = tube.span},
                 .y = {.label = "t", .range = std::array{0.0, time}}};
  for (const WaveTrack& wave : tube.waves) {
    panel.curves.push_back(wave_curve(wave, tube.origin, time));
  }
  // Fans go first, so as not to cover the shocks at their edges.
  sort_stably(panel.curves, std::greater(),
              [](const Curve& curve) { return curve.stroke == Stroke::area; });
  return panel;
}

}  // namespace mhdbench
