// The files that the bench hands to a program, and those that it takes back.
#pragma once

#include <string>

#include "grid.hpp"

namespace outside_code {

/// The normal field on the faces of each axis, stored as Grid says.
template <class Real>
using FaceFields = std::array<std::vector<Real>, 2>;

struct Fields {
  std::vector<Primitive<double>> cells;
  FaceFields<double> faces;  ///< Empty without constrained transport.
};

struct Run {
  Grid grid;
  double time = 0;
  double gamma = 0;
  double cfl = 0;
  Fields initial;
  std::string output;
};

/// Reads run.json, the initial cells and, in 2D if wanted, faces.csv.
Run read_run(const std::string& path, bool with_faces);

/// Writes the run's output and, if there are face fields, final-faces.csv.
void write_fields(const Run& run, const Fields& fields, int digits);

}  // namespace outside_code
