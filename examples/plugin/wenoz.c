/* The fifth-order WENO-Z reconstruction as a plug-in (Borges, Carmona, Costa and Don 2008,
 * doi:10.1016/j.jcp.2007.11.038). */
#include <math.h>

#include "mhdbench_plugin.h"

static double square(double x) { return x * x; }

/* The value at the face between c and d, from the averages of five cells in a row. */
static double face_value(double a, double b, double c, double d, double e) {
  const double candidate[3] = {(2 * (a - c) - 7 * (b - c)) / 6, (2 * (d - c) - (b - c)) / 6,
                               (5 * (d - c) - (e - c)) / 6};
  const double indicator[3] = {
      13.0 / 12 * square((a - b) - (b - c)) + 0.25 * square((a - b) - 3 * (b - c)),
      13.0 / 12 * square((b - c) - (c - d)) + 0.25 * square(b - d),
      13.0 / 12 * square((c - d) - (d - e)) + 0.25 * square(3 * (c - d) - (d - e))};
  const double linear_weight[3] = {0.1, 0.6, 0.3};
  const double tau = fabs(indicator[0] - indicator[2]);
  /* It keeps a flat stencil from dividing by zero, and scales with the data. */
  const double epsilon = 1e-12 * (indicator[0] + indicator[1] + indicator[2]);
  if (epsilon == 0) return c;

  double sum = 0, weights = 0;
  for (int k = 0; k < 3; ++k) {
    const double weight = linear_weight[k] * (1 + square(tau / (indicator[k] + epsilon)));
    sum += weight * candidate[k];
    weights += weight;
  }
  return c + sum / weights;
}

int mhdbench_plugin_version(void) { return MHDBENCH_PLUGIN_VERSION; }

int mhdbench_reconstruction_radius(void) { return 2; }

int mhdbench_reconstruction_order(void) { return 5; }

void mhdbench_reconstruct(const double* cells, double* lower, double* upper) {
  *lower = face_value(cells[4], cells[3], cells[2], cells[1], cells[0]);
  *upper = face_value(cells[0], cells[1], cells[2], cells[3], cells[4]);
}
