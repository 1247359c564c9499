#include "solvers/flux/dai_woodward.hpp"

#include "solvers/flux/dw_newton.hpp"
#include "solvers/flux/kernel.hpp"

namespace mhdbench {
namespace {

struct StarFace {
  dw::Problem<Batch> problem;
  dw::ImpedanceMatrix<Batch> left, right;
  dw::Unknowns<Batch> unknowns;
};

void store_star(const StarRow& row, Index i, const dw::Contact<Batch>& contact, const Batch& bx,
                const Batch& fell_back) {
  store(row.star.vx, i, contact.vx);
  store(row.star.vy, i, contact.v.y);
  store(row.star.vz, i, contact.v.z);
  store(row.star.stress_x, i, contact.stress_x);
  store(row.star.stress_y, i, -bx * contact.b.y);
  store(row.star.stress_z, i, -bx * contact.b.z);
  if (row.fell_back != nullptr) store(row.fell_back, i, fell_back);
}

[[gnu::flatten]] void solve_stars(const StarRow& row, const dw::Passes<Batch> solver) {
  const auto find_sides = [&](Index i, StarFace& face) {
    FaceStates<Batch> states = load_face<Batch>(row, i);
    face.problem.set_sides(states.left, states.right, solver.gas);
  };
  const auto find_matrices = [](Index /*i*/, StarFace& face) {
    face.left = dw::ImpedanceMatrix<Batch>::of(face.problem.left, face.problem.bx);
    face.right = dw::ImpedanceMatrix<Batch>::of(face.problem.right, face.problem.bx);
  };
  const auto solve_linear = [](Index /*i*/, StarFace& face) {
    face.problem.solve_linear(face.left, face.right);
  };
  const auto guess = [&](Index i, StarFace& face) {
    face.problem.judge_waves(solver.weak);
    // The garbage past a row's end would take every iteration.
    face.problem.nonlinear = face.problem.nonlinear && first_lanes(row.count - i);
    if (solver.iterates(face.problem)) face.unknowns = face.problem.guess(solver.gas.gamma);
  };
  const auto iterate = [&](Index /*i*/, StarFace& face) {
    if (solver.iterates(face.problem)) face.unknowns = solver.iterated(face.problem, face.unknowns);
  };
  const auto write = [&](Index i, const StarFace& face) {
    const dw::Problem<Batch>& problem = face.problem;
    if (!solver.iterates(problem)) return store_star(row, i, problem.linear, problem.bx, 0.0);
    const dw::Solution<Batch> solution(problem, face.unknowns, solver.gas.gamma);
    store_star(row, i,
               select(solution.usable, solution.contact(problem, face.unknowns), problem.linear),
               problem.bx, select(problem.nonlinear && !solution.usable, Batch(1), Batch(0)));
  };
  in_passes<StarFace, 6>(0, row.count, row.ahead, find_sides, find_matrices, solve_linear, guess,
                         iterate, write);
}

}  // namespace

void solve_star_row(const StarRow& row, const Gas& gas, int iterations, double linear_below) {
  solve_stars(row, {gas, iterations, max(linear_below, dw::weak_wave)});
}

}  // namespace mhdbench
