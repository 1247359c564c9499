#pragma once

#include <filesystem>
#include <nlohmann/json_fwd.hpp>

#include "harness/diagnose/audit/properties.hpp"
#include "reports/records/records.hpp"

/// Seeded property tests of fluxes. A flux lists the properties that it promises, each as its name,
/// or as "name:ideal" or "name:isothermal" for one gas only, or as "name:ordinary" for ordinary
/// states only. Only a broken promise is a failure.
namespace mhdbench::audit {

struct Settings {
  std::uint64_t seed = 1;
  /// For each gas, regime and property; a flux that solves every face exactly gets fewer.
  std::size_t trials = 1000;
  int threads = 1;
  bool shrinks = true;         ///< Without it, counterexamples are left as they were drawn.
  bool promised_only = false;  ///< Tries only what is promised, where it is.
  double precision = 0;        ///< The flux's relative rounding, if it is above a double's.
  std::function<void(const std::string&)> progress = {};
};

/// One property of one flux in one kind of gas.
struct Tally {
  bool promised = false;
  bool ordinary_only = false;  ///< The promise goes no further than ordinary states.
  std::size_t trials = 0, failures = 0;
  std::optional<Regime> mildest_failure;
  std::optional<Evidence> counterexample;

  [[nodiscard]] bool broken() const {
    return promised && failures > 0 && (!ordinary_only || mildest_failure == Regime::ordinary);
  }
};

struct PropertyAudit {
  const Property* property = nullptr;
  Tally ideal, isothermal;

  [[nodiscard]] std::size_t trials() const { return ideal.trials + isothermal.trials; }
  [[nodiscard]] bool holds() const {
    return trials() > 0 && ideal.failures + isothermal.failures == 0;
  }
  [[nodiscard]] bool promised() const { return ideal.promised || isothermal.promised; }
  /// A promise that no trial could test is not kept either.
  [[nodiscard]] bool broken() const {
    const bool tried =
        (ideal.promised && ideal.trials > 0) || (isothermal.promised && isothermal.trials > 0);
    return ideal.broken() || isothermal.broken() || (promised() && !tried);
  }
  /// The tally whose counterexample says most: that of a broken promise, or else of ideal gas.
  [[nodiscard]] const Tally& telling() const {
    return ideal.failures == 0 || (isothermal.broken() && !ideal.broken()) ? isothermal : ideal;
  }
};

/// `relative_size` of the difference from the exact flux, over ordinary trials of ideal gas.
struct Distance {
  std::size_t trials = 0;
  double median = 0, largest = 0;
};

struct FluxAudit {
  std::string flux;
  std::vector<PropertyAudit> outcomes;  ///< In the order of `properties()`.
  Distance distance;
};

/// Throws InputError if a flux promises a property that does not exist.
[[nodiscard]] std::vector<FluxAudit> audit_fluxes(const std::vector<FluxInfo>& fluxes,
                                                  const Settings& settings);

/// Takes back the promises of these properties. Throws InputError for one that no part can have.
void waive(const std::vector<std::string>& names, std::vector<std::string>& promises);

[[nodiscard]] bool keeps_all_promises(const std::vector<FluxAudit>& audits);

inline constexpr int audit_format_version = 1;

/// Properties down, fluxes across.
[[nodiscard]] TextTable property_table(const std::vector<FluxAudit>& audits,
                                       const Settings& settings);

/// Adds that table to a report, and a failed check for each broken promise.
void add_audit(const std::vector<FluxAudit>& audits, const Settings& settings, Results& results);

/// One row for each property that does not hold, or only for each broken promise.
[[nodiscard]] TextTable counterexample_table(const std::vector<FluxAudit>& audits,
                                             bool broken_only);

/// Saves each counterexample as the case FLUX-PROPERTY.json in `folder`, and removes such files of
/// these fluxes where the property now holds.
void save_counterexamples(const std::vector<FluxAudit>& audits,
                          const std::filesystem::path& folder);

/// Each counterexample in it is a whole case file.
[[nodiscard]] nlohmann::ordered_json audit_json(const std::vector<FluxAudit>& audits,
                                                const Settings& settings);

}  // namespace mhdbench::audit
