#include "harness/production/folder/run_page.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "harness/io/hdf5_trial.hpp"
#include "harness/production/folder/run_figures.hpp"
#include "reports/escape.hpp"
#include "reports/page/head.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

constexpr std::string_view run_page_frame = R"({head}<body><h1>{title}</h1>
<p>{about}</p>
<main>{body}</main></body></html>
)";

/// The last snapshot, and up to three before it at even gaps.
std::vector<Figure> slice_figures(const RunFolder& folder) {
  std::vector<std::filesystem::path> files;
  for (const auto& [number, file] : folder.snapshots()) files.push_back(file);
  const Index gap = std::max<Index>((std::ssize(files) + 2) / 4, 1);
  std::vector<Figure> figures;
  for (Index n = std::ssize(files) - 1; n >= 0 && figures.size() < 4; n -= gap) {
    hdf5::try_in_child(files[n], [&] { std::ignore = slice_figure(files[n]); });
    figures.push_back(slice_figure(files[n]));
  }
  return figures;
}

}  // namespace

TextTable averages_table(const TimeAverages& averages, const Averaging& averaging) {
  TextTable table = {.header = {"quantity", "mean", "spread in time"}};
  table.note = fmt::format("From t = {:.4g} on. Slopes are fitted over k = {} to {}.",
                           averaging.from, averaging.slope_band[0], averaging.slope_band[1]);
  const std::vector<std::pair<std::string, std::string>> labels = {
      {"mach", "Mach number"},
      {"alfven_mach", "Alfvén Mach number"},
      {"sigma_s", "σ of ln ρ"},
      {"b", "forcing parameter b"},
      {"magnetic_growth_per_turnover", "growth rate of magnetic energy, per turnover time"},
      {"slope_velocity", "slope of the spectrum of v"},
      {"slope_velocity_solenoidal", "slope of its solenoidal part"},
      {"slope_velocity_compressive", "slope of its compressive part"},
      {"slope_weighted", "slope of the spectrum of ρ^(1/3) v"},
      {"slope_magnetic", "slope of the spectrum of B"},
      {"slope_density", "slope of the spectrum of ρ"},
      {"samples", "samples of spectra and PDFs"}};
  for (const auto& [name, label] : labels) {
    if (!averages.figures.contains(name)) continue;
    auto& row = table.rows.emplace_back();
    row = {label, number_cell(averages.figures.at(name), 3)};
    const auto spread = averages.figures.find(name + "_spread");
    if (spread != averages.figures.end()) row.push_back(number_cell(spread->second, 2));
  }
  return table;
}

std::string run_page(const RunFolder& folder, const nlohmann::ordered_json& summary,
                     const TimeAverages& averages, const Averaging& averaging) {
  const NumberTable history = read_number_table(folder.history());
  if (history.rows() == 0) throw InputError(history.origin + ": has no rows");
  std::vector<Figure> figures;
  std::vector<std::pair<std::string, std::size_t>> sections;  // Each with its count of figures.
  const auto add = [&](const std::string& title, const std::vector<Figure>& more) {
    if (!more.empty()) sections.emplace_back(title, more.size());
    figures.insert(figures.end(), more.begin(), more.end());
  };
  add("History", {history_figure(history, averaging.turnover_time)});
  if (averages.spectra.rows() > 1) {
    add("Mean spectra", {spectrum_figure(averages.spectra, "velocity", "Velocity"),
                         spectrum_figure(averages.spectra, "magnetic", "Magnetic field"),
                         spectrum_figure(averages.spectra, "weighted", "ρ^(1/3) v"),
                         spectrum_figure(averages.spectra, "density", "Density")});
  }
  if (averages.pdfs.rows() > 0) add("Mean PDFs", {pdf_figure(averages)});
  add("Slices", slice_figures(folder));

  std::string body = "<h2>Time averages</h2>\n" + table_html(averages_table(averages, averaging));
  const PageFigures drawings = figures_as_svg(figures);
  body += R"(<svg class="markers" aria-hidden="true">)" + drawings.markers + "</svg>\n";
  auto drawing = drawings.elements.begin();
  for (const auto& [title, count] : sections) {
    body += fmt::format("<h2>{}</h2>\n<div class=\"figures\">", title);
    for (std::size_t n = 0; n < count; ++n) body += "<figure>" + *drawing++ + "</figure>\n";
    body += "</div>\n";
  }
  const std::string title =
      fmt::format("{} with {} on {} cells", summary["case"].get<std::string>(),
                  summary["scheme"].get<std::string>(),
                  fmt::join(summary["cells"].get<std::vector<Index>>(), "x"));
  const std::string about = fmt::format(
      "Status: {}, at step {} and t = {:.6g}. Units: {}.", summary["status"].get<std::string>(),
      history["step"].back(), history["time"].back(), summary["units"].get<std::string>());
  return fmt::format(run_page_frame, fmt::arg("title", escape_html(title)),
                     fmt::arg("head", page_head(title, PageScripts::none)),
                     fmt::arg("about", escape_html(about)), fmt::arg("body", body));
}

}  // namespace mhdbench
