#pragma once

#include "solvers/engine/unsplit/method_of_lines.hpp"

/// An unsplit scheme is a product of parts:
///
///   reconstruction x variables x flux x integrator x treatment of div B.
///
/// Its ghost depth, default Courant number and expected order, and which parts go together, follow
/// from what their rows declare.
namespace mhdbench {

/// A published method: a reconstruction, and the defaults of the options that choose the rest.
struct Preset {
  std::string name;
  std::string description;
  ReconstructionInfo reconstruction;
  std::string integrator;
  std::string emf = "contact";
};

[[nodiscard]] MethodInfo unsplit_method(const Preset& preset);

/// A method of that name for a reconstruction from outside, with the SSP integrator of the least
/// order that keeps it stable.
[[nodiscard]] MethodInfo unsplit_method(const ReconstructionInfo& reconstruction);

[[nodiscard]] const ReconstructionInfo& reconstruction_named(const std::string& name);

/// For a method that adds something of its own to the parts.
[[nodiscard]] const IntegratorInfo& chosen_integrator(const Options& options);
[[nodiscard]] const EmfInfo& chosen_emf(const Options& options);

}  // namespace mhdbench
