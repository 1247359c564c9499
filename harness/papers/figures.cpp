#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "harness/io/cells.hpp"
#include "harness/measure/cell_measures.hpp"
#include "harness/papers/papers.hpp"
#include "harness/setup/case_fields.hpp"
#include "reports/figures/case_figures.hpp"

namespace mhdbench {
namespace {

/// The axes that a figure shows, and the cell that holds its fixed coordinates.
struct Cut {
  std::vector<int> axes;
  Index3 cell = {};
};

Cut cut_of(const FigureSpec& spec, const Grid& grid) {
  Cut cut;
  for (int axis = 0; axis < grid.dimensions; ++axis) {
    const std::optional<double> place = spec.at[axis];
    if (!place) cut.axes.push_back(axis);
    Index& i = cut.cell[axis];
    while (place && i + 1 < grid.cells[axis] && grid.face(axis, i + 1) <= *place) ++i;
  }
  return cut;
}

Curve curve_through(const FigureSpec& spec, const Case& setup, const FieldData& fields,
                    std::string label) {
  const Grid& grid = fields.header.grid;
  const std::vector<double> values = cell_values(spec.of, setup.symbols, fields);
  auto [axes, cell] = cut_of(spec, grid);
  Curve curve = {std::move(label)};
  for (Index& i = cell[axes[0]]; i < grid.cells[axes[0]]; ++i) {
    curve.x.push_back(grid.centre(axes[0], i));
    curve.y.push_back(values[flat_index(grid.cells, cell)]);
  }
  return curve;
}

/// Nothing at the case's own end time.
std::string time_remark(const Series& series) {
  return series.time == series.prepared->setup.time ? "" : fmt::format(", t = {:.4g}", series.time);
}

std::string run_label(const Series& series, const RunRecord& run) {
  return fmt::format("{}, {}{}", run.scheme, cells_text(run.cells), time_remark(series));
}

Panel cut_panel(const FigureSpec& spec, const Series& series, const RunOutput& output) {
  const PreparedCase& prepared = *series.prepared;
  Grid grid = output.fields.header.grid;
  Panel panel = {.x = {axis_name(cut_of(spec, grid).axes[0])},
                 .y = {.label = spec.of, .range = spec.range}};
  if (prepared.has_exact_reference()) {
    constexpr Index exact_points = 2048;
    if (grid.dimensions == 1) grid.cells[0] = exact_points;
    const FieldData exact = reference_fields(prepared, grid, Sampling::centre, series.time);
    panel.curves.push_back(
        curve_through(spec, prepared.setup, exact, "exact" + time_remark(series)));
    panel.curves.back().style = reference_style;
  }
  panel.curves.push_back(
      curve_through(spec, prepared.setup, output.fields, run_label(series, output.record)));
  return panel;
}

Panel slice_panel(const FigureSpec& spec, const Series& series, const RunOutput& output) {
  const Grid& grid = output.fields.header.grid;
  const auto values = cell_values(spec.of, series.prepared->setup.symbols, output.fields);
  const Cut cut = cut_of(spec, grid);
  const auto value = [&](const Index3& cell) { return values[flat_index(grid.cells, cell)]; };
  return {.title = run_label(series, output.record),
          .map = raster_through(grid, {cut.axes[0], cut.axes[1]}, cut.cell, most_map_pixels, value),
          .colour = {.range = spec.range}};
}

Panel history_panel(const FigureSpec& spec, const Series& series, const RunOutput& output) {
  const MeasurementSpec& measurement = series.prepared->setup.paper.measurements.at(spec.of);
  return {.x = {"t"},
          .y = {.label = spec.of,
                .log = measurement.over_time == MeasurementSpec::OverTime::growth_rate &&
                       (!spec.range || (*spec.range)[0] > 0),
                .range = spec.range},
          .curves = {{run_label(series, output.record), output.history.times,
                      output.history.values.at(spec.of)}}};
}

void join_panel(Figure& figure, const Panel& panel) {
  if (figure.panels.empty() || panel.map) {
    figure.panels.push_back(panel);
    return;
  }
  std::vector<Curve>& curves = figure.panels.front().curves;
  for (const Curve& curve : panel.curves) {
    if (std::ranges::count(curves, curve.label, &Curve::label) == 0) curves.push_back(curve);
  }
}

void lay_out_maps(Figure& figure) {
  std::array<double, 2> range = {HUGE_VAL, -HUGE_VAL};
  for (const Panel& panel : figure.panels) {
    for (const double value : panel.map.value().values) {
      if (std::isfinite(value)) range = {std::min(range[0], value), std::max(range[1], value)};
    }
  }
  for (Panel& panel : figure.panels) panel.colour.range = panel.colour.range.value_or(range);
  const Raster& map = figure.panels.front().map.value();
  const double aspect = std::clamp((map.y[1] - map.y[0]) / (map.x[1] - map.x[0]), 0.4, 1.6);
  arrange_panels(figure, 2, 540, static_cast<int>(400 * aspect) + 60);
}

void lay_out_curves(Figure& figure) {
  int style = 0;
  for (Curve& curve : figure.panels.front().curves) {
    if (curve.style != reference_style) curve.style = style++;
  }
  figure.width = 1120;
}

}  // namespace

std::vector<FigureRecord> figure_parts(const Series& series,
                                       const std::vector<RunOutput>& outputs) {
  const Case& setup = series.prepared->setup;
  const RunOutput* finest = finest_good_output(outputs);
  const auto matches = [scheme = series.solver.name()](const std::string& glob) {
    return scheme_matches(glob, scheme);
  };
  std::vector<FigureRecord> parts;
  for (const FigureSpec& spec : setup.paper.figures) {
    auto& panels = parts.emplace_back(FigureRecord{setup.name, {spec.title}}).figure.panels;
    if (finest == nullptr) continue;
    if (!spec.schemes.empty() && std::ranges::none_of(spec.schemes, matches)) continue;
    if (spec.kind == FigureSpec::Kind::profile) {
      panels.push_back(cut_panel(spec, series, *finest));
    } else if (spec.kind == FigureSpec::Kind::map) {
      panels.push_back(slice_panel(spec, series, *finest));
    } else if (finest->history.values.contains(spec.of)) {
      panels.push_back(history_panel(spec, series, *finest));
    }
  }
  return parts;
}

std::vector<FigureRecord> joined_figures(const std::vector<std::vector<FigureRecord>>& parts) {
  std::vector<FigureRecord> figures;
  for (const std::vector<FigureRecord>& part : parts) {
    for (std::size_t i = 0; i < part.size(); ++i) {
      if (i == figures.size()) figures.push_back({part[i].case_name, {part[i].figure.title}});
      for (const Panel& panel : part[i].figure.panels) join_panel(figures[i].figure, panel);
    }
  }
  std::erase_if(figures, [](const FigureRecord& record) { return record.figure.panels.empty(); });
  for (FigureRecord& record : figures) {
    if (record.figure.panels.front().map) {
      lay_out_maps(record.figure);
    } else {
      lay_out_curves(record.figure);
    }
  }
  return figures;
}

}  // namespace mhdbench
