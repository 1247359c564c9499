#pragma once

#include "reports/figures/gnuplot.hpp"
#include "reports/records/figure.hpp"
#include "reports/tables/file_names.hpp"

// Figures as gnuplot draws them. Both functions throw GnuplotError if it is missing or fails.
namespace mhdbench {

struct FigureFile {
  Figure figure;
  std::filesystem::path file;
  std::filesystem::path stem;  ///< Of the data and the script, in the same folder.
};

/// Each figure as SVG, PNG or PDF by its extension, with its data and the script that draws it
/// again, as STEM.dat and STEM.gp. Throws InputError for another extension.
[[nodiscard]] std::vector<OutputFile> figure_files(const std::vector<FigureFile>& figures,
                                                   const GnuplotFolder& folder);

struct PageFigures {
  std::vector<std::string> elements;  ///< An <svg> each. A curve's `data-s` is its style.
  std::string markers;                ///< The <defs> that they all use, for the page to hold once.
};

[[nodiscard]] PageFigures figures_as_svg(const std::vector<Figure>& figures,
                                         const GnuplotFolder& folder);

}  // namespace mhdbench
