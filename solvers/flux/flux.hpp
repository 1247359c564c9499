#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "solvers/state/gas.hpp"
#include "solvers/state/grid.hpp"
#include "solvers/state/options.hpp"
#include "solvers/state/part.hpp"
#include "solvers/state/variables.hpp"

namespace mhdbench {

class ReadAhead;

/// A row of faces whose normal is x. Rows need no alignment, but each may be read or written up to
/// the next multiple of 8 past `count`; what lies there is garbage and must not matter.
/// Each side has its own bx; the two differ only in methods without constrained transport.
struct FaceRow {
  Primitive<const double*> left, right;
  Conserved<double*> flux;
  Index count = 0;

  /// On request, all four together: the largest |speed| of any wave, and the contact's velocity.
  double* signal_speed = nullptr;
  double* contact_vx = nullptr;
  double* contact_vy = nullptr;
  double* contact_vz = nullptr;

  /// On request, of a flux that `may_fall_back`: 1 where it gave a simpler solver's flux, else 0.
  double* fell_back = nullptr;

  /// For a flux that `reads_compression`: the speed at which the face's two cells approach each
  /// other, and the greatest at which either approaches a neighbour beside it. Neither is negative.
  /// Null stands for zero.
  const double* closing_along = nullptr;
  const double* closing_across = nullptr;

  /// Of the engine, if it has rows to fetch from memory meanwhile. A flux may ignore it.
  ReadAhead* ahead = nullptr;
};

/// A flux set up for one gas and its options. Many threads call it at once.
using RowFlux = std::function<void(const FaceRow&)>;

/// An entry of the flux table.
struct FluxInfo {
  std::string name;
  std::string description;  ///< One line, with the source.
  std::vector<OptionSpec> options = {};
  bool isothermal = true;      ///< It has a form for isothermal gas.
  bool iterative = false;      ///< Too slow for fine grids.
  bool may_fall_back = false;  ///< It fills `FaceRow::fell_back`.
  /// The properties that `mhdbench audit` holds it to.
  std::vector<std::string> promises = {};
  std::function<RowFlux(const Gas&, const Options&)> make = {};
  /// The same kernel on plain doubles, a face at a time; empty if `make` already is.
  std::function<RowFlux(const Gas&, const Options&)> make_scalar = {};
  bool takes_garbage = false;  ///< A closed formula: unphysical lanes cost it nothing.

  /// For a flux that is not `wave_by_wave`: the Courant number up to which traced parabolas are
  /// stable with it. Damping a slow wave at a faster one's speed lets it grow above 1/3.
  double ppml_cfl = 1.0 / 3;
  /// If any, the Courant number above which one flux a step, from traced states, is unstable.
  std::optional<double> one_stage_cfl = {};
  /// It carries a jump in bx at the contact, which without that term drives field through a wall.
  bool needs_powell_term = false;
  double cost = 1;  ///< Of one face with its share of a step, in those of a closed-form flux.
  bool wave_by_wave =
      false;                ///< It damps the entropy wave at that wave's own speed, and no faster.
  bool linearised = false;  ///< It sees only the waves that approach the face.
  bool has_one_speed = false;      ///< It is a Lax-Friedrichs flux.
  bool lagrangian = false;         ///< It also has a form for a face that moves with the gas.
  bool reads_compression = false;  ///< It detects shocks by `FaceRow::closing_across`.
  /// Its least damping of a wave over the upwind one. A first-order step must be that much shorter.
  double least_damping = 1;
  Cautions cautions = {};
  /// Defaults of its own for options of a method, where the method has them.
  std::map<std::string, std::string> method_defaults = {};
};

/// What any flux should promise (consistency, finite output, the symmetries), and `further`.
[[nodiscard]] std::vector<std::string> basic_promises_and(std::vector<std::string> further);

/// Every flux of solvers/flux. The harness adds the exact flux and plug-ins to a copy.
[[nodiscard]] const std::vector<FluxInfo>& builtin_fluxes();

/// The flux through one face.
[[nodiscard]] Conserved<double> flux_at_face(const RowFlux& flux, const State& left,
                                             const State& right);

/// All that a flux can tell about one face.
struct FaceReport {
  Conserved<double> flux = {};
  double signal_speed = 0;
  Vector3 contact_velocity = {};
  bool fell_back = false;
};

[[nodiscard]] FaceReport report_face(const RowFlux& flux, const State& left, const State& right);

}  // namespace mhdbench
