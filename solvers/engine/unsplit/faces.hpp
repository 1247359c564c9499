#pragma once

#include "solvers/engine/unsplit/workspace.hpp"

namespace mhdbench {

/// The Riemann problems on a row's lower faces along one axis, once both sides are reconstructed.
class FaceProblems {
 public:
  /// Takes the left and right states of the faces in `span`, and gives them their normal field.
  FaceProblems(const Discretisation& method, const Stage& stage, const Workspace& work, int axis,
               const Index3& row, const Span& span);

  /// The fluxes of all variables. Returns how many faces in `counted` got a simpler solver's.
  [[nodiscard]] Index find_fluxes(const Span& counted, ReadAhead& ahead);
  /// What an upwind EMF keeps of each face.
  void weigh() const;
  void show(Probe& probe) const;

 private:
  void set_normal_field();
  [[nodiscard]] const double* stored_normal_field() const;
  void find_compression();
  [[nodiscard]] double* spare(int number) const { return rows_at(work_.spare, first_)[number]; }

  const Discretisation& method_;
  const Stage& stage_;
  const Workspace& work_;
  int axis_;
  Index3 first_;  ///< The rows below begin at this face.
  ConstRows left_, right_;
  Rows fluxes_;
  FaceRow faces_;
};

/// Gives the final fluxes on a row's lower faces along `axis`, from the point values in line.
void filter_fluxes(const Discretisation& method, const Stage& stage, const Workspace& work,
                   int axis, const Index3& row, const Span& span);

/// Lets no mass or energy through a wall. The filter reads the fluxes between ghosts, and past a
/// wall that the field crosses a flux that reads the flow beside it has no exact image there.
void close_walls(const Discretisation& method, const Workspace& work, int axis, const Index3& row,
                 const Span& span);

}  // namespace mhdbench
