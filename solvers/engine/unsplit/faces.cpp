#include "solvers/engine/unsplit/faces.hpp"

#include <algorithm>

#include "solvers/divergence/glm.hpp"
#include "solvers/engine/point_values/jump_detector.hpp"
#include "solvers/engine/probe.hpp"
#include "solvers/engine/unsplit/scalars.hpp"

namespace mhdbench {
namespace {

/// How the workspace's spare rows are used here.
enum Spare { fell_back_row, normal_field_row, psi_row, closing_along_row, closing_across_row };

/// A few faces more are cheaper than vectors that straddle cache lines.
Index first_face(const Discretisation& method, const Span& span) {
  const bool aligns = method.flux_takes_garbage && method.probe == nullptr;
  return aligns ? span.begin - (span.begin - method.block.row_begin()) % batch_size : span.begin;
}

}  // namespace

FaceProblems::FaceProblems(const Discretisation& method, const Stage& stage, const Workspace& work,
                           int axis, const Index3& row, const Span& span)
    : method_(method),
      stage_(stage),
      work_(work),
      axis_(axis),
      first_(moved(row, 0, first_face(method, span))),
      left_(rows_at(stage.reconstruction.face_values ? work.upper_values[axis] : work.cells,
                    moved(first_, axis, -1))),
      right_(rows_at(stage.reconstruction.face_values ? work.lower_values : work.cells, first_)),
      fluxes_(rows_at(work.solved_fluxes(axis), first_)),
      faces_{facing(axis, left_.primitive()), facing(axis, right_.primitive()),
             facing(axis, fluxes_.conserved()), span.end - first_[0]} {
  set_normal_field();
}

const double* FaceProblems::stored_normal_field() const {
  const double* const stored = rows_at(stage_.in, first_)[method_.layout.face_slot() + axis_];
  if (!method_.layout.centred_field) return stored;
  double* const field = fluxes_[work_.spare_slot + FaceRecord::normal_field];
  const Index stride = stage_.in.stride(axis_);
  unfilter(line_of([&](Index by) { return stored + by * stride; }), {0, faces_.count}, field);
  return field;
}

void FaceProblems::set_normal_field() {
  double* const joined = spare(normal_field_row);
  if (method_.layout.has_psi) {
    const int psi = method_.layout.psi_slot();
    solve_glm_faces({faces_.left.bx, left_[psi]}, {faces_.right.bx, right_[psi]},
                    stage_.cleaning_speed, faces_.count, {joined, spare(psi_row)});
    faces_.left.bx = faces_.right.bx = joined;
  } else if (stage_.reconstruction.normal_field == NormalField::stored) {
    faces_.left.bx = faces_.right.bx = stored_normal_field();
  } else if (stage_.reconstruction.normal_field == NormalField::mean) {
    for (Index i = 0; i < faces_.count; i += batch_size) {
      store(joined, i, 0.5 * (load(faces_.left.bx, i) + load(faces_.right.bx, i)));
    }
    faces_.left.bx = faces_.right.bx = joined;
  }
}

void FaceProblems::find_compression() {
  double *const along = spare(closing_along_row), *const across = spare(closing_across_row);
  // Raises `closing` to the speed at which the cells on both sides of a face along `axis` approach.
  const auto include = [&](double* closing, int axis, const Index3& above) {
    const ConstRows low = rows_at(work_.cells, moved(above, axis, -1));
    const ConstRows high = rows_at(work_.cells, above);
    const auto velocity = [axis, conserved = stage_.reconstruction.conserved](
                              const ConstRows& cells, Index i) {
      const Batch held = load(cells[momentum_slot + axis], i);
      return conserved ? held / load(cells[density_slot], i) : held;
    };
    for (Index i = 0, count = faces_.count; i < count; i += batch_size) {
      store(closing, i, max(load(closing, i), velocity(low, i) - velocity(high, i)));
    }
  };
  for (double* const closing : {along, across}) {
    std::fill_n(closing, round_up(faces_.count, batch_size), 0.0);
  }
  include(along, axis_, first_);
  for (int other = 0; other < method_.block.dimensions(); ++other) {
    if (other == axis_) continue;
    for (const Index3& cell : {moved(first_, axis_, -1), first_}) {
      include(across, other, cell);
      include(across, other, moved(cell, other, 1));
    }
  }
  faces_.closing_along = along;
  faces_.closing_across = across;
}

Index FaceProblems::find_fluxes(const Span& counted, ReadAhead& ahead) {
  const StateLayout& layout = method_.layout;
  if (method_.flux_may_fall_back) faces_.fell_back = spare(fell_back_row);
  if (method_.flux_reads_compression && method_.block.dimensions() > 1) find_compression();
  if (method_.block.dimensions() > 1) faces_.ahead = &ahead;
  method_.flux(faces_);
  for (int scalar = variable_count; scalar < layout.scalars_end(); ++scalar) {
    find_scalar_flux(left_, right_, scalar, {0, faces_.count}, fluxes_);
  }
  if (layout.has_psi) {
    find_glm_fluxes({spare(normal_field_row), spare(psi_row)}, stage_.cleaning_speed, faces_.count,
                    {faces_.flux.bx, fluxes_[layout.psi_slot()]});
  }
  if (faces_.fell_back == nullptr || counted.size() == 0) return 0;
  const double* const flags = faces_.fell_back - first_[0];
  return std::count(flags + counted.begin, flags + counted.end, 1.0);
}

void FaceProblems::weigh() const {
  const Rows record = fluxes_.from_variable(work_.spare_slot);
  const Rows weights = record.from_variable(FaceRecord::weights);
  method_.emf.weigh({.left = faces_.left,
                     .right = faces_.right,
                     .count = faces_.count,
                     .weights = {weights[0], weights[1], weights[2]},
                     .vy = record[FaceRecord::velocity],
                     .vz = record[FaceRecord::velocity + 1]},
                    method_.gas);
  // A centred field's is there already.
  if (method_.layout.centred_field) return;
  std::copy_n(stored_normal_field(), faces_.count, record[FaceRecord::normal_field]);
}

void FaceProblems::show(Probe& probe) const {
  probe_faces(probe, method_.block, axis_, first_, faces_);
}

void filter_fluxes(const Discretisation& method, const Stage& stage, const Workspace& work,
                   int axis, const Index3& row, const Span& span) {
  double* const share = rows_at(work.spare, row)[0];
  stage.detector->of_faces(axis, row, span, share);
  std::array<Rows, 2 * filter_radius + 1> line;
  for (int n = 0; n <= 2 * filter_radius; ++n) {
    line[n] = rows_at(work.point_fluxes[axis], moved(row, axis, n - filter_radius));
  }
  const Rows filtered = rows_at(work.fluxes[axis], row);
  for (int variable = 0; variable < work.spare_slot; ++variable) {
    // The EMFs move the field on faces.
    if (method.layout.is_on_faces(variable) && !method.corrects_energy) continue;
    filter_flux(line_of([&](int by) { return line[filter_radius + by][variable]; }), share, span,
                filtered[variable]);
  }
}

void close_walls(const Discretisation& method, const Workspace& work, int axis, const Index3& row,
                 const Span& span) {
  for (const int side : {0, 1}) {
    if (!method.block.has_boundary(axis, side, Boundary::reflecting)) continue;
    const Index wall = side * method.block.cells(axis);
    if (axis == 0 ? !span.holds(wall) : row[axis] != wall) continue;
    const Span faces = axis == 0 ? Span{wall, wall + 1} : span;
    const auto close = [&](int variable) {
      std::fill_n(rows_at(work.fluxes[axis], row)[variable] + faces.begin, faces.size(), 0.0);
    };
    close(density_slot);
    close(energy_slot);
    for (int scalar = variable_count; scalar < method.layout.scalars_end(); ++scalar) close(scalar);
  }
}

}  // namespace mhdbench
