#include "harness/production/folder/run_summary.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "cases/text_file.hpp"
#include "harness/io/large_input.hpp"
#include "reports/output_file.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

void check_folder_version(int version, const std::string& origin) {
  if (version <= run_folder_version) return;
  throw InputError(fmt::format("{}: format {} is newer than this release reads ({})", origin,
                               version, run_folder_version));
}

}  // namespace

void refuse_newer_folder(const RunFolder& folder) {
  if (!exists(folder.summary())) return;
  const auto summary =
      nlohmann::json::parse(read_bytes(folder.summary(), most_run_summary_bytes), nullptr, false);
  const auto version = summary.find("format_version");
  if (version != summary.end() && version->is_number()) {
    check_folder_version(*version, folder.summary());
  }
}

nlohmann::ordered_json read_run_summary(const RunFolder& folder) {
  const std::string origin = folder.summary();
  if (!std::filesystem::exists(origin)) {
    throw InputError(folder.path.string() + ": not a folder of mhd3d, for it has no run.json");
  }
  try {
    auto summary = nlohmann::ordered_json::parse(read_text_file(origin, most_run_summary_bytes));
    check_folder_version(summary.at("format_version"), origin);
    for (const char* key : {"case", "scheme", "units", "status"}) {
      std::ignore = summary.at(key).get<std::string>();
    }
    for (const char* key : {"average_from", "turnover_time"}) {
      std::ignore = summary.at(key).get<double>();
    }
    std::ignore = summary.value("nyquist", 0.0);
    std::ignore = summary.at("cells").get<std::vector<Index>>();
    return summary;
  } catch (const nlohmann::json::exception& error) {
    throw InputError(fmt::format("{}: {}", origin, error.what()));
  }
}

void write_run_summary(const RunFolder& folder, const nlohmann::ordered_json& summary) {
  write_file(folder.summary(),
             summary.dump(2, ' ', false, nlohmann::ordered_json::error_handler_t::replace) + "\n");
}

}  // namespace mhdbench
