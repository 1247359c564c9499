#include "reports/figures/gallery.hpp"

#include <algorithm>

#include "reports/figures/case_figures.hpp"

namespace mhdbench {
namespace {

// Beyond these counts only the featured schemes get the bulkiest figures, so that the page of a
// large sweep can still be sent by mail.
constexpr std::size_t most_profiles_in_full = 400;
constexpr std::size_t most_maps_in_full = 120;

constexpr int printed_width = 720;  // In pixels of 1/100 inch: the text width of a journal's page.

class Curator {
 public:
  Curator(const Overview& overview, std::filesystem::path folder)
      : overview_(overview), folder_(std::move(folder)) {}

  Gallery draw(const GnuplotFolder& gnuplot) {
    for (const CaseOverview& view : overview_.cases) add_case(view);
    for (const FigureRecord& record : overview_.results.figures) add_supplied(record);
    PageFigures drawn = figures_as_svg(for_page_, gnuplot);
    for (std::size_t i = 0; i < exhibits_.size(); ++i)
      exhibits_[i].svg = std::move(drawn.elements[i]);
    return {std::move(exhibits_), std::move(drawn.markers), figure_files(for_files_, gnuplot)};
  }

 private:
  /// Returns the path of the PDF from the report's folder, or nothing for an empty figure.
  std::string print(Figure figure, const std::string& case_name, const std::string& what) {
    if (figure.panels.empty()) return {};
    constexpr std::size_t longest_stem = 60;  // Leaves room for what the figure shows.
    const std::string stem = safe_file_name(case_name).substr(0, longest_stem);
    std::string path =
        "figures/" + names_.unique(case_name.empty() ? what : stem + '-' + what) + ".pdf";
    if (figure.title.empty()) figure.title = case_name;
    if (figure.columns == 1) figure.width = std::min(figure.width, printed_width);
    constexpr int room_for_title_and_key = 60;
    figure.height += room_for_title_and_key;
    for_files_.push_back({std::move(figure), folder_ / path, (folder_ / path).replace_extension()});
    return path;
  }

  void show(Figure figure, Exhibit exhibit) {
    if (figure.panels.empty()) return;
    // The page has its own key to the schemes, which also switches them on and off.
    figure.key = figure.key && exhibit.kind >= FigureKind::published;
    for_page_.push_back(std::move(figure));
    exhibits_.push_back(std::move(exhibit));
  }

  void add_case(const CaseOverview& view) {
    const Results& results = overview_.results;
    const std::string& name = view.info.name;
    const CaseFigures all{overview_, view, every_scheme(view)};
    const CaseFigures few{overview_, view, featured_schemes(overview_, view)};
    show(all.profile(), {FigureKind::profile, name, "", "", print(few.profile(), name, "profile")});
    show((results.profiles.size() <= most_profiles_in_full ? all : few).variables(),
         {FigureKind::variables, name, "", "", print(few.variables(), name, "variables")});

    const std::string maps_pdf = print(few.maps(), name, "maps");
    for (const SchemeOnCase* entry :
         (results.maps.size() <= most_maps_in_full ? all : few).schemes) {
      show(CaseFigures{overview_, view, {entry}}.maps(),
           {FigureKind::map, name, "", entry->scheme, maps_pdf});
    }
    for (const std::string_view norm : norm_names) {
      const bool printed = norm == norm_names.front();
      show(all.convergence(norm),
           {FigureKind::convergence, name, std::string(norm), "",
            printed ? print(few.convergence(norm), name, "convergence") : ""});
      show(all.cost(norm), {FigureKind::cost, name, std::string(norm), "",
                            printed ? print(few.cost(norm), name, "cost") : ""});
    }
    const Figure published = all.published();
    show(published, {FigureKind::published, name, "", "", print(published, name, "published")});
  }

  /// A curve that is labelled with a scheme's name takes that scheme's colour.
  void add_supplied(const FigureRecord& record) {
    Figure figure = record.figure;
    for (Panel& panel : figure.panels) {
      for (Curve& curve : panel.curves) {
        const int style = overview_.style_of(curve.label);
        if (style >= 0) curve.style = style;
      }
    }
    const std::string pdf =
        print(figure, record.case_name, figure.title.empty() ? "figure" : figure.title);
    show(figure, {FigureKind::supplied, record.case_name, "", "", pdf});
  }

  const Overview& overview_;
  std::filesystem::path folder_;
  FileNames names_;
  std::vector<Exhibit> exhibits_;
  std::vector<Figure> for_page_;  ///< One for each exhibit.
  std::vector<FigureFile> for_files_;
};

}  // namespace

Gallery draw_gallery(const Overview& overview, const std::filesystem::path& folder,
                     const GnuplotFolder& gnuplot) {
  return Curator(overview, folder).draw(gnuplot);
}

}  // namespace mhdbench
