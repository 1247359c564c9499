// The bugs that `fault=NAME` can plant. ../faults.json and ../independent-faults.json
// describe them.
#pragma once

#include <string_view>
#include <utility>

namespace outside_code {

// One name a line. The list makes both the enumerators and the words of the command line.
#define OUTSIDE_CODE_FAULTS(FAULT)     \
  FAULT(none)                          \
  FAULT(energy_flux_without_z)         \
  FAULT(weak_z_tension)                \
  FAULT(strong_bz_flux_along_y)        \
  FAULT(pressure_without_bz)           \
  FAULT(weak_pressure_work)            \
  FAULT(sound_speed_bounds)            \
  FAULT(leftward_supersonic_branch)    \
  FAULT(periodic_ghosts_off_by_one)    \
  FAULT(wall_ghosts_off_by_one)        \
  FAULT(overshoots_end_time)           \
  FAULT(swapped_rk_weights)            \
  FAULT(dx_for_dy)                     \
  FAULT(density_floor)                 \
  FAULT(pressure_floor)                \
  FAULT(nonconservative_momentum)      \
  FAULT(fixed_gamma)                   \
  FAULT(lopsided_emf)                  \
  FAULT(unsymmetric_splitting)         \
  FAULT(predictor_without_cross_terms) \
  FAULT(predictor_skips_vz)            \
  FAULT(powell_sign)                   \
  FAULT(stale_face_field)              \
  FAULT(weak_emf)                      \
  FAULT(y_wall_reverses_vx)            \
  FAULT(upper_outflow_wraps)           \
  FAULT(corner_ghosts_not_wrapped)     \
  FAULT(step_from_x_speeds)            \
  FAULT(slope_threshold)               \
  FAULT(speed_cap)                     \
  FAULT(heat_includes_z_motion)        \
  FAULT(swapped_weno_weights)          \
  FAULT(stale_rk4_stage)               \
  FAULT(rounded_four_pi)

#define OUTSIDE_CODE_ENUMERATOR(name) name,
enum class Fault { OUTSIDE_CODE_FAULTS(OUTSIDE_CODE_ENUMERATOR) };

#define OUTSIDE_CODE_WORD(name) {#name, Fault::name},
inline constexpr std::pair<std::string_view, Fault> fault_words[] = {
    OUTSIDE_CODE_FAULTS(OUTSIDE_CODE_WORD)};

/// Set once, at the start. It is global so that a bug fits any line without new parameters.
inline Fault planted_fault = Fault::none;

inline bool planted(Fault fault) { return planted_fault == fault; }

}  // namespace outside_code
