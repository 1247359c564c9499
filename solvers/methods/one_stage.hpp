#pragma once

#include <fmt/core.h>

#include "solvers/engine/scheme.hpp"

namespace mhdbench {

/// The objection of a method that takes one flux a step, from traced states.
[[nodiscard]] inline std::optional<std::string> unstable_in_one_stage(const Options& options,
                                                                      const FluxInfo& flux) {
  const std::optional<double> most = flux.one_stage_cfl;
  if (!most || options.number("cfl") <= *most) return std::nullopt;
  return fmt::format("this method is unstable with {} unless cfl is at most {}", flux.name, *most);
}

}  // namespace mhdbench
