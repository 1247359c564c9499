#include "reports/page/scripted_page.hpp"

#include <fmt/format.h>

#include <boost/algorithm/string/replace.hpp>
#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>
#include <cmath>

#include "reports/figures/curve_style.hpp"
#include "reports/page/assets.hpp"
#include "reports/page/head.hpp"
#include "reports/page/parts.hpp"
#include "reports/records/json_text.hpp"
#include "reports/records/packed_columns.hpp"
#include "reports/records/ranking.hpp"
#include "reports/tables/escape.hpp"
#include "reports/tables/text_table.hpp"

namespace mhdbench {
namespace {

using PageJson = nlohmann::ordered_json;

// The packs come last, so that the script need not wait for those that it does not use.
constexpr std::string_view scripted_frame = R"({head}<body>
{body}<footer>{credit}</footer>
<script type="application/json" id="index">{index}</script>
<script>{library}</script>
<script>"use strict";
{script}</script>
{packs}</body></html>
)";

std::string base64(const std::string& bytes) {
  namespace iterators = boost::archive::iterators;
  using Encoder = iterators::base64_from_binary<iterators::transform_width<const char*, 6, 8>>;
  return {Encoder(bytes.data()), Encoder(bytes.data() + bytes.size())};
}

/// So that the page draws a curve or a map as gnuplot does.
PageJson looks_json() {
  constexpr int distinct_styles = 48;
  PageJson curves = PageJson::array();
  for (int style = 0; style < distinct_styles; ++style) {
    const CurveStyle look = curve_style(style);
    curves.push_back({look.dashes, look.marked_dashes, look.marker});
  }
  return {{"curves", curves},
          {"colours", curve_colours},
          {"map", map_colours},
          {"difference", difference_colours},
          {"all_marked", most_points_all_marked},
          {"markers", markers_in_view}};
}

}  // namespace

std::string data_pack(const std::string& name, const PageJson& data) {
  return fmt::format("<script type=\"application/gzip\" id=\"pack-{}\">{}</script>\n", name,
                     base64(gzipped(json_line(data))));
}

std::string page_text(ScriptedPage page) {
  page.index["sources"] = page.sources;
  page.index["looks"] = looks_json();
  // No text can then end the element, or begin a comment in it.
  const std::string index = boost::replace_all_copy(json_line(page.index), "<", "\\u003c");
  std::string licence;
  for (std::string_view rest = chart_licence; !rest.empty();) {
    const std::size_t end = std::min(rest.find('\n'), rest.size() - 1);
    licence += escape_html(rest.substr(0, end + 1)) + '\n';
    rest.remove_prefix(end + 1);
  }
  return fmt::format(
      scripted_frame, fmt::arg("head", page_head(page.title, PageScripts::inline_only)),
      fmt::arg("body", page.body), fmt::arg("index", index), fmt::arg("library", chart_library),
      fmt::arg("credit", folded("The figures are drawn with Chart.js, under this licence",
                                licence.empty() ? "" : "<pre>" + licence + "</pre>")),
      fmt::arg("script", page_script), fmt::arg("packs", page.packs));
}

std::vector<std::string> page_notes() {
  if (*chart_library != '\0') return {};
  return {"the page has no figures: this mhdbench was built without Chart.js (libjs-chart.js)"};
}

PageJson page_number(double value) {
  if (!std::isfinite(value)) return {};
  return rounded(value, ranked_digits);
}

PageJson cell_json(const TableCell& cell) {
  if (cell.tone == Tone::plain && !cell.number) return cell.text;
  PageJson parts = PageJson::array({cell.text, tone_name(cell.tone)});
  if (cell.number) parts.push_back(page_number(*cell.number));
  return parts;
}

PageJson table_json(const TextTable& table) {
  PageJson rows = PageJson::array();
  for (const std::vector<TableCell>& row : table.rows) {
    PageJson& cells = rows.emplace_back(PageJson::array());
    for (const TableCell& cell : row) cells.push_back(cell_json(cell));
  }
  return {{"title", table.title},
          {"header", table.header},
          {"note", table.note},
          {"rows", std::move(rows)}};
}

}  // namespace mhdbench
