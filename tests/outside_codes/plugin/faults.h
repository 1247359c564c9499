/* The bugs that -DFAULT=name can plant. ../faults.json describes each. */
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
};

#ifndef FAULT
#define FAULT no_fault
#endif

static inline int planted(enum Fault fault) { return fault == FAULT; }

#endif
