#include "harness/apps/run_flags.hpp"

#include <fmt/format.h>

#include "solvers/state/errors.hpp"

namespace mhdbench {

std::vector<Flag> common_run_flags() {
  return {{"option", "NAME=VALUE", "a scheme option; 'mhdbench list schemes' shows them", true},
          {"cfl", "C", "the Courant number (default: the method's own)"},
          {"no-fallback", "", "let an unphysical state end the run, with no counted repair"},
          {"sampling", "average|centre", "what cell values stand for (default: the method's own)"},
          {"time", "T", "the end time (default: the case's)"}};
}

Selection read_selection(const Arguments& arguments) {
  Selection selection = {
      .cases = arguments.operands,
      .schemes = arguments.texts("scheme"),
      .suite = arguments.choice("suite", {suite_names.begin(), suite_names.end()}).value_or(""),
      .cells = arguments.items("cells"),
      .time = arguments.number("time"),
      .large = arguments.has("large")};
  if (selection.time && *selection.time < 0) throw InputError("--time: must not be negative");

  std::vector<std::string> options = arguments.texts("option");
  if (const auto cfl = arguments.text("cfl")) options.push_back("cfl=" + *cfl);
  if (arguments.has("no-fallback")) options.emplace_back("fallback=off");
  selection.options = parse_option_values(fmt::format("{}", fmt::join(options, ",")));
  selection.sampling = read_sampling_flag(arguments);
  return selection;
}

std::optional<Sampling> read_sampling_flag(const Arguments& arguments) {
  const auto word = arguments.choice("sampling", {"average", "centre", "center"});
  return word ? std::optional(sampling_named(*word)) : std::nullopt;
}

}  // namespace mhdbench
