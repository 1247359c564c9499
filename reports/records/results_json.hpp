#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

#include "reports/records/records.hpp"

namespace mhdbench {

inline constexpr int results_format_version = 1;

/// What a results document holds beside the records that every one has.
struct ResultsContent {
  bool times = true;      ///< CPU times, provenance and the outcome; a baseline goes without.
  bool drawings = false;  ///< Profiles, maps and figures; a shard needs them to be merged.
};

/// A number that is not finite becomes null, and null is read back as NaN.
[[nodiscard]] nlohmann::ordered_json run_json(const RunRecord& run);
[[nodiscard]] nlohmann::ordered_json results_json(const Results& results,
                                                  ResultsContent content = {});

/// The document as text with one record a line, which reads well in a diff.
[[nodiscard]] std::string results_text(const Results& results, ResultsContent content = {});

/// Throws InputError, naming `origin` and the place, for a malformed or newer document. The
/// stored `passed` is ignored: it follows from the records.
[[nodiscard]] Results parse_results(const std::string& text, const std::string& origin);

}  // namespace mhdbench
