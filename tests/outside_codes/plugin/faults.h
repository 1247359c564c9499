/* The bugs that -DFAULT=name can plant. ../faults.json and ../independent-faults.json
 * describe them. */
#ifndef OUTSIDE_CODES_FAULTS_H
#define OUTSIDE_CODES_FAULTS_H

enum Fault {
  no_fault,
  star_energy_with_side_pressure,
  no_sign_of_bx,
  alfven_speed_without_root,
  contact_without_magnetic_pressure,
  no_flow_in_signal_speed,
  weak_poynting_flux,
  fast_speed_without_bz,
  inner_bz_from_vy,
  star_field_without_bx_term,
  swapped_hll_weights,
  star_without_vz,
  undamped_bz,
  bounds_from_own_side,
  small_bx_dropped,
  strong_z_stretching,
};

#ifndef FAULT
#define FAULT no_fault
#endif

static inline int planted(enum Fault fault) { return fault == FAULT; }

#endif
