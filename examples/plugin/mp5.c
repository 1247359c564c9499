/* The fifth-order, monotonicity-preserving reconstruction MP5 as a plug-in (Suresh and Huynh 1997,
 * doi:10.1006/jcph.1997.5745). */
#include "mhdbench_plugin.h"

static double lesser(double a, double b) { return a < b ? a : b; }
static double greater(double a, double b) { return a > b ? a : b; }

/* The one nearer to zero, or zero if their signs differ. */
static double minmod(double a, double b) {
  return greater(0, lesser(a, b)) + lesser(0, greater(a, b));
}

/* The curvature at a face, from those of its two cells. */
static double face_curvature(double one, double other) {
  return minmod(minmod(4 * one - other, 4 * other - one), minmod(one, other));
}

/* The value at the face between c and d, from the averages of five cells in a row. All that follows
 * is measured from c. */
static double face_value(double a, double b, double c, double d, double e) {
  /* Monotone up to a Courant number of 1 / (1 + alpha). */
  const double alpha = 2;
  const double behind = c - b, ahead = d - c;
  const double fifth_order = (2 * (a - c) + 13 * behind + 27 * ahead - 3 * (e - c)) / 60;

  const double curvature = ahead - behind;
  const double upper_limit = alpha * behind;
  const double median = 0.5 * (ahead - face_curvature(curvature, (e - d) - ahead));
  const double large_curvature =
      0.5 * behind + 4.0 / 3 * face_curvature(curvature, behind - (b - a));
  const double least =
      greater(lesser(0, lesser(ahead, median)), lesser(0, lesser(upper_limit, large_curvature)));
  const double most =
      lesser(greater(0, greater(ahead, median)), greater(0, greater(upper_limit, large_curvature)));
  return c + greater(least, lesser(fifth_order, most));
}

int mhdbench_plugin_version(void) { return MHDBENCH_PLUGIN_VERSION; }

int mhdbench_reconstruction_radius(void) { return 2; }

int mhdbench_reconstruction_order(void) { return 5; }

void mhdbench_reconstruct(const double* cells, double* lower, double* upper) {
  *lower = face_value(cells[4], cells[3], cells[2], cells[1], cells[0]);
  *upper = face_value(cells[0], cells[1], cells[2], cells[3], cells[4]);
}
