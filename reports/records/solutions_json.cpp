#include "reports/records/solutions_json.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "reports/records/json_text.hpp"
#include "reports/records/packed_columns.hpp"
#include "reports/records/results_json.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

using SolutionsJson = nlohmann::ordered_json;

constexpr std::string_view solutions_format = "mhdbench-solutions";

/// Positions and references are shared by many schemes, so more digits cost little there.
constexpr int more_if_shared = 6;

/// Tells these solutions from those that an earlier sweep left in the folder.
SolutionsJson sweep_stamp(const Results& results) {
  const auto date = results.provenance.find("date");
  const SolutionsJson stamp = {date == results.provenance.end() ? "" : date->second,
                               results.command};
  // As results.json has it, which replaces bytes that are not UTF-8.
  return parse_json(json_line(stamp));
}

void pack_profile(SolutionsJson& profile, ColumnPacker& packer, int bits) {
  profile["x"] = packer.add(profile["x"], bits + more_if_shared);
  SolutionsJson reference = profile.value("reference", SolutionsJson::object());
  for (SolutionsJson& values : reference) values = packer.add(values, bits + more_if_shared);
  const bool is_reference = profile["scheme"].get<std::string>().empty();
  for (const auto& [name, values] : profile["values"].items()) {
    values = packer.add(values, is_reference ? bits + more_if_shared : bits,
                        reference.value(name, SolutionsJson()));
  }
  profile["reference"] = std::move(reference);
}

void pack_raster(SolutionsJson& raster, ColumnPacker& packer, int bits,
                 const SolutionsJson& base = {}) {
  raster["values"] = packer.add(raster["values"], bits, base, raster["nx"]);
}

void pack_map(SolutionsJson& map, ColumnPacker& packer, int bits) {
  if (map.contains("reference")) {
    map["reference"] = packer.add(map["reference"], bits + more_if_shared, {}, map["raster"]["nx"]);
  }
  pack_raster(map["raster"], packer, bits, map.value("reference", SolutionsJson()));
}

/// Curves stay as they are, since a logarithmic axis shows their smallest values too.
void pack_figure(SolutionsJson& figure, ColumnPacker& packer, int bits) {
  for (SolutionsJson& panel : figure["panels"]) {
    if (panel.contains("map")) pack_raster(panel["map"], packer, bits);
  }
}

void check_sizes(const Results& drawings) {
  for (const ProfileRecord& profile : drawings.profiles) {
    for (const auto* columns : {&profile.values, &profile.reference}) {
      for (const auto& [name, values] : *columns) {
        if (values.size() == profile.x.size()) continue;
        throw InputError(fmt::format("/profiles: {} has not a value for each x", name));
      }
    }
  }
  for (const MapRecord& map : drawings.maps) {
    const Raster& raster = map.raster;
    if (raster.nx < 1 || raster.ny < 1 || std::ssize(raster.values) != 1L * raster.nx * raster.ny ||
        (!map.reference.empty() && map.reference.size() != raster.values.size())) {
      throw InputError(fmt::format("/maps: {} has not a value for each pixel", map.variable));
    }
  }
}

}  // namespace

SolutionsJson solutions_json(const Results& results, const std::string& case_name, int bits) {
  Results own;
  const auto is_own = [&](const auto& record) { return record.case_name == case_name; };
  std::ranges::copy_if(results.profiles, std::back_inserter(own.profiles), is_own);
  std::ranges::copy_if(results.maps, std::back_inserter(own.maps), is_own);
  std::ranges::copy_if(results.figures, std::back_inserter(own.figures), is_own);
  SolutionsJson document = drawings_json(own);
  ColumnPacker packer;
  for (SolutionsJson& profile : document["profiles"]) pack_profile(profile, packer, bits);
  for (SolutionsJson& map : document["maps"]) pack_map(map, packer, bits);
  for (SolutionsJson& figure : document["figures"]) pack_figure(figure, packer, bits);
  for (SolutionsJson& list : document) {
    if (list.is_null()) list = SolutionsJson::array();
  }
  document["columns"] = std::move(packer).columns();
  return document;
}

std::string solutions_file(const Results& results, const std::string& case_name) {
  SolutionsJson document = {{"format", solutions_format},
                            {"version", solutions_format_version},
                            {"sweep", sweep_stamp(results)}};
  SolutionsJson drawings = solutions_json(results, case_name, stored_solution_bits);
  for (const auto& [key, value] : drawings.items()) document[key] = std::move(value);
  return gzipped(json_line(document));
}

void add_solutions(Results& results, const std::string& bytes, const std::string& origin) try {
  constexpr std::size_t most_bytes = std::size_t{1} << 30;
  SolutionsJson document = parse_json(gunzipped(bytes, most_bytes));
  check_format(document, solutions_format, solutions_format_version);
  if (document["sweep"] != sweep_stamp(results)) return;
  const SolutionsJson columns = std::move(document["columns"]);
  unpack_columns(document, columns);
  Results drawings = parse_drawings(document);
  check_sizes(drawings);
  merge_results(results, std::move(drawings));
} catch (const SolutionsJson::exception& error) {
  throw InputError(fmt::format("{}: not valid JSON: {}", origin, error.what()));
} catch (const InputError& error) {
  throw InputError(fmt::format("{}: {}", origin, error.what()));
}

SolutionsJson packed_figure_json(const Figure& figure, int bits) {
  SolutionsJson document = figure_json({"", figure});
  ColumnPacker packer;
  pack_figure(document, packer, bits);
  return {{"figure", std::move(document)}, {"columns", std::move(packer).columns()}};
}

}  // namespace mhdbench
