#include "reports/figures/drawing.hpp"

#include <fmt/format.h>

#include "reports/figures/figure_script.hpp"
#include "reports/figures/inline_svg.hpp"
#include "reports/tables/escape.hpp"

namespace mhdbench {
namespace {

std::string lower_case_extension(const std::filesystem::path& file) {
  std::string extension = file.extension().string();
  for (char& c : extension) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return extension;
}

/// "./" keeps gnuplot from taking a name that starts with '|' or '<' for a command.
std::string script_head(const std::string& terminal, const std::string& output,
                        const std::string& data) {
  return fmt::format("{}set output {}\ndata = {}\n", terminal, quote_gnuplot("./" + output),
                     quote_gnuplot("./" + data));
}

}  // namespace

std::vector<OutputFile> figure_files(const std::vector<FigureFile>& figures,
                                     const GnuplotFolder& folder) {
  std::vector<FigureScript> scripts;
  std::vector<std::string> terminals;
  std::vector<std::string> jobs;
  for (const auto& [figure, file, stem] : figures) {
    terminals.push_back(terminal_command(figure, lower_case_extension(file)));
    if (terminals.back().empty()) {
      throw InputError(
          fmt::format("{}: a figure's name must end in .svg, .png or .pdf", file.string()));
    }
    const std::string name = std::to_string(jobs.size());
    scripts.push_back(figure_script(figure, false));
    folder.write(name + ".dat", scripts.back().data);
    jobs.push_back(script_head(terminals.back(), name + ".out", name + ".dat") +
                   scripts.back().commands);
  }
  folder.run(jobs);
  std::vector<OutputFile> files;
  for (std::size_t i = 0; i < figures.size(); ++i) {
    const std::filesystem::path& file = figures[i].file;
    const std::filesystem::path data = figures[i].stem.string() + ".dat";
    files.push_back({file, folder.read(std::to_string(i) + ".out")});
    files.push_back({data, scripts[i].data});
    files.push_back({figures[i].stem.string() + ".gp",
                     "# Run gnuplot on this script, in its folder, to draw the figure again.\n" +
                         script_head(terminals[i], file.filename(), data.filename()) +
                         scripts[i].commands});
  }
  return files;
}

PageFigures figures_as_svg(const std::vector<Figure>& figures, const GnuplotFolder& folder) {
  std::vector<std::string> jobs;
  jobs.reserve(figures.size());
  for (const Figure& figure : figures) {
    jobs.push_back(fmt::format("{}set output '{}.svg'\n{}", terminal_command(figure, ".svg"),
                               jobs.size(), figure_script(figure, true).commands));
  }
  folder.run(jobs);
  PageFigures drawn;
  for (std::size_t i = 0; i < figures.size(); ++i) {
    InlineSvg svg =
        inline_svg(folder.read(fmt::format("{}.svg", i)), figures[i].width, figures[i].height);
    drawn.elements.push_back(std::move(svg.element));
    if (i == 0) drawn.markers = std::move(svg.definitions);
  }
  return drawn;
}

}  // namespace mhdbench
