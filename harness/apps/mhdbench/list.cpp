#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "cases/read/catalogue.hpp"
#include "harness/apps/command.hpp"
#include "harness/lists.hpp"
#include "harness/setup/flux_table.hpp"
#include "harness/setup/solver.hpp"
#include "harness/system/console.hpp"
#include "solvers/divergence/emf.hpp"
#include "solvers/divergence/treatment.hpp"
#include "solvers/reconstruct/limiters/limiter.hpp"
#include "solvers/state/errors.hpp"
#include "solvers/time/integrator.hpp"

namespace mhdbench {
namespace {

using ListJson = nlohmann::ordered_json;
using ListRows = std::vector<std::vector<std::string>>;

/// One listing in both formats.
struct Listing {
  ListJson entries = ListJson::array();
  std::string text;
};

std::string allowed_values(const OptionSpec& spec) {
  std::vector<std::string> values = spec.choices;
  if (spec.most > spec.least) values.push_back(fmt::format("{} to {}", spec.least, spec.most));
  return fmt::format("{}", fmt::join(values, " | "));
}

ListJson options_json(const std::vector<OptionSpec>& specs) {
  ListJson options = ListJson::object();
  for (const OptionSpec& spec : specs) {
    options[spec.name] = {
        {"default", spec.default_value}, {"values", allowed_values(spec)}, {"help", spec.help}};
  }
  return options;
}

std::string options_text(const std::vector<OptionSpec>& specs) {
  ListRows rows;
  for (const OptionSpec& spec : specs) {
    rows.push_back({spec.name + "=" + spec.default_value,
                    fmt::format("{} ({})", spec.help, allowed_values(spec))});
  }
  return aligned_columns(rows, "    ");
}

Listing case_listing() {
  constexpr std::array<const char*, 4> references = {"exact", "finest", "exact", "none"};
  Listing listing;
  ListRows rows = {{"case", "", "reference", "description"}};
  for (const Case& setup : load_catalogue()) {
    const char* const reference = references.at(static_cast<std::size_t>(setup.reference.kind));
    auto suites = mapped(setup.suites, [&](const auto& suite) { return suite.first; });
    listing.entries.push_back({{"name", setup.name},
                               {"description", setup.description},
                               {"source", setup.source},
                               {"dimensions", setup.domain.dimensions},
                               {"isothermal", setup.gas.is_isothermal()},
                               {"reference", reference},
                               {"time", setup.time},
                               {"resolutions", setup.resolutions},
                               {"suites", suites}});
    rows.push_back(
        {setup.name, fmt::format("{}D", setup.domain.dimensions), reference, setup.description});
  }
  listing.text = aligned_columns(rows);
  return listing;
}

Listing scheme_listing() {
  const std::vector<Scheme> schemes = all_schemes(all_fluxes());
  Listing listing;
  for (const Scheme& scheme : schemes) {
    const MethodTraits traits = scheme.traits(1);
    listing.entries.push_back({{"name", scheme.name()},
                               {"method", scheme.method.name},
                               {"flux", scheme.flux.name},
                               {"description", scheme.method.description},
                               {"order", traits.order},
                               {"isothermal", scheme.method.isothermal && scheme.flux.isothermal},
                               {"options", options_json(scheme.option_specs())}});
  }
  for (const MethodInfo& method : methods()) {
    std::vector<std::string> names;
    for (const Scheme& scheme : schemes) {
      if (scheme.method.name == method.name) names.push_back(scheme.name());
    }
    listing.text += fmt::format("{}: {}\n  {}\n{}\n", method.name, method.description,
                                fmt::join(names, " "), options_text(method.options));
  }
  listing.text += "Every scheme also has its flux's options ('mhdbench list fluxes'), and:\n" +
                  options_text(common_options()) +
                  "Set them as in --scheme ppm-hlld:cfl=0.3,variables=characteristic\n";
  return listing;
}

Listing flux_listing() {
  Listing listing;
  for (const FluxInfo& flux : all_fluxes()) {
    listing.entries.push_back({{"name", flux.name},
                               {"description", flux.description},
                               {"isothermal", flux.isothermal},
                               {"iterative", flux.iterative},
                               {"promises", flux.promises},
                               {"options", options_json(flux.options)}});
    listing.text +=
        fmt::format("{:<7} {}{}\n{}", flux.name, flux.description,
                    flux.isothermal ? "" : "; ideal gas only", options_text(flux.options));
  }
  return listing;
}

/// One table of parts, under the key and the heading that say how a row is chosen.
void add_parts(const char* key, const char* heading, const auto& table, Listing& listing) {
  ListRows rows;
  for (const auto& row : table) {
    ListJson entry = {{"name", row.name}, {"description", row.description}};
    if constexpr (requires { row.order; }) entry["order"] = row.order;
    listing.entries[key].push_back(entry);
    rows.push_back({row.name, row.description});
  }
  listing.text += fmt::format("{}:\n{}\n", heading, aligned_columns(rows, "  "));
}

/// The parts that each method has unless an option chooses others.
void add_presets(Listing& listing) {
  ListRows rows = {{"method", "reconstruction", "limiter", "integrator", "divb", "emf"}};
  const std::vector<std::string> keys(rows[0].begin() + 1, rows[0].end());
  for (const MethodInfo& method : methods()) {
    auto defaults = Options::defaults(method.options).values;
    if (!method.reconstruction.empty()) defaults["reconstruction"] = method.reconstruction;
    ListJson entry = {{"name", method.name}};
    rows.push_back({method.name});
    for (const std::string& key : keys) {
      entry[key] = defaults.contains(key) ? ListJson(defaults.at(key)) : ListJson();
      rows.back().push_back(defaults.contains(key) ? defaults.at(key) : "-");
    }
    listing.entries["methods"].push_back(entry);
  }
  listing.text +=
      "Each method's defaults; one without a reconstruction has a predictor of its own:\n" +
      aligned_columns(rows, "  ");
}

/// Each reconstruction, by its method, with each integrator.
void add_pairs(Listing& listing) {
  ListRows rows = {{"method", "integrator", "order", "on small waves, with divb=ct", "cfl"}};
  for (const MethodInfo& method : methods()) {
    if (method.reconstruction.empty()) continue;
    Scheme scheme = parse_scheme(method.name + "-" + usual_flux, builtin_fluxes());
    for (const IntegratorInfo& integrator : integrators()) {
      scheme.set_option("integrator", integrator.name);
      ListJson entry = {{"method", method.name},
                        {"reconstruction", method.reconstruction},
                        {"integrator", integrator.name}};
      const auto traits =
          mapped(std::array{1, 2, 3}, [&](int axes) { return scheme.traits(axes); });
      const auto shown = [&](const char* key, auto member) {
        entry[key] = mapped(traits, member);
        return fmt::format("{}", fmt::join(mapped(traits, member), ", "));
      };
      if (const auto refusal = scheme.unsuited(Gas{}, Grid{})) {
        entry["refusal"] = *refusal;
        rows.push_back({method.name, integrator.name, "refused: " + *refusal});
      } else {
        rows.push_back({method.name, integrator.name, shown("order", &MethodTraits::order),
                        shown("linear_order", &MethodTraits::linear_order),
                        shown("cfl", &MethodTraits::cfl)});
      }
      listing.entries["pairs"].push_back(entry);
    }
  }
  listing.text += "\nThe expected order and the default Courant number, each in 1D, 2D and 3D:\n" +
                  aligned_columns(rows, "  ");
}

Listing part_listing() {
  Listing listing = {ListJson::object()};
  add_parts("reconstructions", "Reconstructions, by the method", reconstructions(), listing);
  add_parts("limiters", "Slope limiters, by limiter=", limiters(), listing);
  add_parts("integrators", "Integrators, by integrator=", integrators(), listing);
  add_parts("divergence_treatments", "Treatments of div B, by divb=", divergence_treatments(),
            listing);
  add_parts("emfs", "EMFs of constrained transport, by emf=", emfs(), listing);
  add_presets(listing);
  add_pairs(listing);
  listing.text += "Choose them as in --scheme plm-hlld:integrator=rk3,limiter=minmod\n";
  return listing;
}

Listing listing_of(const std::string& what) {
  if (what == "cases") return case_listing();
  if (what == "schemes") return scheme_listing();
  if (what == "fluxes") return flux_listing();
  if (what == "parts") return part_listing();
  throw InputError(unknown_name("list", what, {"cases", "schemes", "fluxes", "parts"}));
}

int print_listing(const Arguments& arguments) {
  const Listing listing = listing_of(arguments.operands.front());
  if (arguments.json()) {
    print_json(listing.entries);
  } else {
    print_text(listing.text);
  }
  return exit_ok;
}

}  // namespace

Command list_command() {
  return {
      .name = "list",
      .summary = "Show the cases, the schemes with their options, the fluxes, or the other parts",
      .operands = "cases|schemes|fluxes|parts",
      .least_operands = 1,
      .most_operands = 1,
      .computes = false,
      .examples = {"mhdbench list schemes", "mhdbench list parts"},
      .run = print_listing};
}

}  // namespace mhdbench
