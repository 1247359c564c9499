#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "harness/verify/audit/properties.hpp"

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

struct Finding {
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
  std::vector<Finding> findings;  ///< In the order of `properties()`.
  Distance distance;
};

/// Throws InputError if a flux promises a property that does not exist.
[[nodiscard]] std::vector<FluxAudit> audit_fluxes(const std::vector<FluxInfo>& fluxes,
                                                  const Settings& settings);

/// Takes back the flux's promises of these properties. Throws InputError for an unknown one.
void waive(const std::vector<std::string>& names, FluxInfo& flux);

[[nodiscard]] bool keeps_all_promises(const std::vector<FluxAudit>& audits);

}  // namespace mhdbench::audit
