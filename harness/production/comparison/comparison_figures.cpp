#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "harness/lists.hpp"
#include "harness/production/comparison/comparison.hpp"
#include "harness/production/comparison/spectrum_ratio.hpp"
#include "reports/records/sorting.hpp"

namespace mhdbench {
namespace {

/// "5/3" for the exponents that are thirds.
std::string exponent_text(double exponent) {
  const double thirds = std::round(3 * exponent);
  const bool is_fraction = std::abs(3 * exponent - thirds) < 1e-9 && std::fmod(thirds, 3) != 0;
  return is_fraction ? fmt::format("({}/3)", thirds) : fmt::format("{:.3g}", exponent);
}

/// Makes panels with a curve for each run.
class Overlay {
 public:
  explicit Overlay(const std::vector<AveragedRun>& runs) : runs_(runs) {
    const auto all = mapped(runs, [](const AveragedRun& run) { return &run.averages.pdf_samples; });
    pdfs_ = mapped(all, [&](const Samples* samples) { return mean_pdfs(*samples, all); });
  }

  /// Shells past a grid's Nyquist wavenumber lack modes, and are left out.
  [[nodiscard]] Panel spectrum(const NamedColumn& column, double exponent = 0) const {
    Panel panel = {.title = column.title, .x = {"k", true}, .y = {"power per shell", true}};
    if (exponent != 0) panel.y.label = fmt::format("power × k^{}", exponent_text(exponent));
    add_curves(panel, [&](const AveragedRun& run) {
      MeanCurve curve = spectrum_curve(run.averages.spectra, column.name, run.averaging.nyquist);
      for (std::size_t i = 0; i < curve.x.size(); ++i) {
        curve.y[i] *= std::pow(curve.x[i], exponent);
        curve.error[i] *= std::pow(curve.x[i], exponent);
      }
      return curve;
    });
    mark_fitted_band(panel, std::ranges::max_element(runs_, {}, nyquist_of)->averaging);
    return panel;
  }

  [[nodiscard]] Panel ratio(const NamedColumn& column) const {
    std::vector<std::string> references;
    for (const AveragedRun& run : runs_) {
      const AveragedRun* const finer = finer_run(run, runs_);
      if (finer != nullptr && std::ranges::count(references, finer->label) == 0) {
        references.push_back(finer->label);
      }
    }
    Panel panel = {
        .title = fmt::format("{}, against {}", column.title, fmt::join(references, " and ")),
        .x = {"k", true},
        .y = {"power over the finest run's"}};
    add_curves(panel, [&](const AveragedRun& run) {
      const AveragedRun* const finer = finer_run(run, runs_);
      return finer == nullptr ? MeanCurve{}
                              : spectrum_ratio(run.averages.spectra, finer->averages.spectra,
                                               column.name, run.averaging.nyquist);
    });
    panel.marks.push_back({"", 1 - parting_share, 1 + parting_share, true});
    return panel;
  }

  [[nodiscard]] Panel pdf(const NamedColumn& column) const {
    Panel panel = {.x = {column.title}, .y = {"probability density", true}};
    add_curves(panel, [&](const AveragedRun& run) {
      return positive_curve(pdfs_[&run - runs_.data()], column.name, column.name + "_pdf");
    });
    return panel;
  }

  [[nodiscard]] Panel structure(std::string_view kind, int order) const {
    Panel panel = {.title = fmt::format("Velocity, {}", kind),
                   .x = {"separation, in boxes", true},
                   .y = {fmt::format("mean |δv|^{}", order), true}};
    add_curves(panel, [&](const AveragedRun& run) {
      return positive_curve(run.averages.structure, "separation",
                            fmt::format("{}_{}", kind, order));
    });
    return panel;
  }

  /// A band over each run's window shows its mean and the error of that.
  [[nodiscard]] Figure histories() const {
    const bool in_turnovers = std::ranges::all_of(
        runs_, [](const AveragedRun& run) { return run.averaging.turnover_time > 0; });
    const auto logs =
        mapped(runs_, [](const AveragedRun& run) { return history_to_draw(run.folder); });
    Figure figure = {.columns = 3, .width = 1200, .height = 600};
    for (const NamedColumn& column :
         std::vector<NamedColumn>{{"mach", "Mach number"},
                                  {"mass_weighted_mach", "Mach number, by mass"},
                                  {"sigma_s", "σ of ln ρ"},
                                  {"kinetic", "Kinetic energy"},
                                  {"magnetic", "Magnetic energy"},
                                  {"dt", "Time step"}}) {
      Panel panel = {.title = column.title,
                     .x = {in_turnovers ? "turnovers" : "t"},
                     .y = {.log = column.name == "dt" || column.name == "magnetic"}};
      for (int n = 0; n < std::ssize(runs_); ++n) {
        if (!logs[n].has(column.name)) continue;
        const TimeAverages& averages = runs_[n].averages;
        const double unit = in_turnovers ? runs_[n].averaging.turnover_time : 1;
        if (const auto found = averages.means.find(column.name); found != averages.means.end()) {
          const Mean& mean = found->second;
          add_with_band(panel,
                        {{averages.window[0] / unit, averages.window[1] / unit},
                         {mean.value, mean.value},
                         {mean.error, mean.error}},
                        "", n);
          panel.curves.pop_back();  // The band says it all.
        }
        add_history_curve(panel, {.label = runs_[n].label, .style = n}, logs[n], column.name, unit);
      }
      if (!panel.curves.empty()) figure.panels.push_back(std::move(panel));
    }
    return figure;
  }

 private:
  static double nyquist_of(const AveragedRun& run) { return run.averaging.nyquist; }

  template <class CurveOf>
  void add_curves(Panel& panel, const CurveOf& curve_of) const {
    for (int n = 0; n < std::ssize(runs_); ++n) {
      const MeanCurve curve = curve_of(runs_[n]);
      if (!curve.x.empty()) add_with_band(panel, curve, runs_[n].label, n);
    }
    // No run's band may hide another's line.
    sort_stably(panel.curves, std::greater(),
                [](const Curve& curve) { return curve.stroke == Stroke::area; });
  }

  const std::vector<AveragedRun>& runs_;
  std::vector<NumberTable> pdfs_;  ///< On common bins.
};

}  // namespace

std::vector<NamedFigure> comparison_figures(const std::vector<AveragedRun>& runs,
                                            double compensation) {
  const Overlay overlay(runs);
  std::vector<NamedFigure> figures;
  const auto add = [&](const std::string& section, const std::string& name,
                       std::vector<Panel> panels) {
    std::erase_if(panels, [](const Panel& panel) { return panel.curves.empty(); });
    if (panels.empty()) return;
    const int columns = panels.size() > 1 ? 2 : 1, rows = panels.size() > 2 ? 2 : 1;
    figures.push_back({section,
                       name,
                       {.panels = std::move(panels),
                        .columns = columns,
                        .width = 600 * columns,
                        .height = 400 * rows}});
  };
  std::vector<NamedColumn> spectra = spectrum_columns();
  const NamedColumn velocity = spectra[0], magnetic = spectra[1];
  add("Overview", "overview",
      {overlay.spectrum(velocity, compensation), overlay.spectrum(magnetic, compensation),
       overlay.pdf(pdf_columns()[0]), overlay.pdf(pdf_columns()[1])});
  figures.push_back({"Histories", "history", overlay.histories()});
  spectra.insert(spectra.end(), {{"velocity_solenoidal", "Solenoidal velocity"},
                                 {"velocity_compressive", "Compressive velocity"}});
  for (const NamedColumn& column : spectra) {
    add("Mean spectra", "spectrum-" + column.name, {overlay.spectrum(column)});
    add("Compensated spectra", "compensated-" + column.name,
        {overlay.spectrum(column, compensation)});
  }
  for (const NamedColumn& column : {velocity, magnetic}) {
    add("Effective resolution", "ratio-" + column.name, {overlay.ratio(column)});
  }
  for (const NamedColumn& column : pdf_columns()) {
    add("Mean PDFs, on common bins", "pdf-" + column.name, {overlay.pdf(column)});
  }
  for (const std::string_view kind : structure_kinds) {
    add("Mean structure functions", fmt::format("structure-{}", kind),
        {overlay.structure(kind, 2), overlay.structure(kind, 3)});
  }
  return figures;
}

}  // namespace mhdbench
