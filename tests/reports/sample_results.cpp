#include "tests/reports/sample_results.hpp"

#include <algorithm>
#include <cmath>

#include "reports/tables/escape.hpp"

namespace mhdbench::test {
namespace {

ProfileRecord smeared_step(const std::string& case_name, const std::string& scheme, double width) {
  constexpr int cells = 128;
  ProfileRecord profile{case_name, scheme, {cells}};
  for (int i = 0; i < cells; ++i) {
    const double x = (i + 0.5) / cells;
    profile.x.push_back(x);
    for (const char* variable : {"rho", "p"}) {
      profile.values[variable].push_back(2 - std::tanh((x - 0.5) / width));
      profile.reference[variable].push_back(x < 0.5 ? 3 : 1);
    }
    profile.values["bx"].push_back(0.75);
  }
  return profile;
}

Raster ripples() {
  Raster raster{32, 16, {0, 2}, {0, 1}};
  for (int j = 0; j < raster.ny; ++j) {
    for (int i = 0; i < raster.nx; ++i) raster.values.push_back(std::sin(0.3 * i) + 0.1 * j);
  }
  return raster;
}

}  // namespace

void add_sweep(Results& results, const std::string& case_name, const std::string& scheme,
               double order, double size) {
  const std::string command = shell_command({"mhdbench", "verify", case_name, "--scheme", scheme});
  if (std::none_of(results.cases.begin(), results.cases.end(),
                   [&](const CaseRecord& info) { return info.name == case_name; })) {
    results.cases.push_back({.name = case_name,
                             .description = "About " + case_name,
                             .reference = Reference::exact,
                             .time = 0.1,
                             .command = command});
  }
  for (const int cells : {32, 64, 128}) {
    const double error = size * std::pow(32.0 / cells, order);
    results.runs.push_back({.case_name = case_name,
                            .scheme = scheme,
                            .cells = {cells},
                            .reference = Reference::exact,
                            .steps = cells,
                            .seconds = 1e-6 * order * cells * cells,
                            .div_b = 0,
                            .errors = {{"rho", {error, 2 * error, 4 * error}}},
                            .waves = {{"fast rarefaction", "rho", 0.25 * error},
                                      {"contact", "rho", 0.75 * error, 3.5}},
                            .command = command});
  }
  for (const std::string_view norm : norm_names) {
    results.rates.push_back({case_name, scheme, "rho", std::string(norm), {{order}, {order}}});
  }
  results.checks.push_back(
      {case_name, scheme, "order", order, 0.9, Bound::at_least, Verdict::pass});
  results.profiles.push_back(smeared_step(case_name, scheme, 0.3 * size / order));
}

Results sample_results(const std::string& case_name, const std::string& scheme) {
  Results results{
      .title = case_name, .command = "mhdbench verify", .provenance = {{"version", "1"}}};
  add_sweep(results, case_name, "godunov-llf", 1);
  add_sweep(results, case_name, scheme, 2);
  results.maps.push_back({case_name, scheme, "rho", {32, 16}, ripples()});
  for (const int cells : {32, 64}) {
    results.comparisons.push_back({case_name,
                                   scheme,
                                   {cells},
                                   "L1 error of by",
                                   "A paper, Table 2",
                                   1.02 / cells,
                                   1.0 / cells,
                                   "within 5%",
                                   Verdict::pass});
  }
  results.claims.push_back(
      {case_name, scheme + " damps less", "A paper", "0.9 against 0.5", {}, Verdict::pass});
  results.runs.back().measurements["largest_mach"] = 300;
  results.tables.push_back(
      {"Audit of " + case_name, {"flux", "positivity"}, {{scheme, {"holds", Tone::good}}}});
  const Panel history{case_name, {case_name}, {"energy"}, {{scheme, {0, 1, 2}, {1, 0.8, 0.7}}}};
  results.figures.push_back({case_name, {"Decay in " + case_name, {history}}});
  results.notes.push_back("A note on " + case_name);
  return results;
}

Results large_results(int cases) {
  Results results;
  for (int i = 0; i < cases; ++i) {
    double order = 0;
    for (const std::string method : {"godunov", "plm", "ppm"}) {
      ++order;
      double size = 0.2;
      for (const char* flux : {"llf", "hlle", "ecusp", "hll5r", "hlld", "roe"}) {
        add_sweep(results, "tube-" + std::to_string(i), method + '-' + flux, order, size *= 0.8);
      }
    }
  }
  return results;
}

}  // namespace mhdbench::test
