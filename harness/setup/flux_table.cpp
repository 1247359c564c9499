#include "harness/setup/flux_table.hpp"

#include <limits>

#include "exact/riemann.hpp"
#include "solvers/physics/equations.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

constexpr double no_solution = std::numeric_limits<double>::quiet_NaN();

/// The physical flux, which is still finite in a vacuum. NaN where there is no solution, so that
/// the engine counts a fallback or names the cell.
Conserved<double> godunov_flux(const RiemannProblem& problem) {
  const auto unsolved = map_variables([](double) { return no_solution; }, Conserved<double>{});
  if (!is_physical(problem.left) || !is_physical(problem.right)) return unsolved;
  if (problem.left == problem.right) return physical_flux(problem.left, problem.gas);
  try {
    return physical_flux(riemann_state_at(problem, 0), problem.gas);
  } catch (const std::runtime_error&) {
    return unsolved;
  }
}

std::optional<RiemannSolution> regular_solution(const RiemannProblem& problem) {
  try {
    return solve_riemann(problem, Branch::regular);
  } catch (const std::runtime_error&) {
    return std::nullopt;
  }
}

void store_wave_speeds(const RiemannProblem& problem, const FaceRow& row, Index i) {
  double fastest = no_solution;
  State contact = map_variables([](double) { return no_solution; }, State{});
  if (const auto solution = regular_solution(problem)) {
    const auto& waves = solution->waves;
    fastest = max(abs(waves.front().left_speed), abs(waves.back().right_speed));
    const std::size_t middle = waves.size() / 2;
    contact = 0.5 * (solution->states[middle] + solution->states[middle + 1]);
    contact.vx = 0.5 * (waves[middle].left_speed + waves[middle].right_speed);
  }
  row.signal_speed[i] = fastest;
  row.contact_vx[i] = contact.vx;
  row.contact_vy[i] = contact.vy;
  row.contact_vz[i] = contact.vz;
}

RowFlux make_exact_flux(const Gas& gas, const Options& /*options*/) {
  return [gas](const FaceRow& row) {
    for (Index i = 0; i < row.count; ++i) {
      RiemannProblem problem = {load<double>(row.left, i), load<double>(row.right, i), gas};
      // A Riemann problem has one normal field.
      problem.left.bx = problem.right.bx = 0.5 * (problem.left.bx + problem.right.bx);
      store(row.flux, i, godunov_flux(problem));
      if (row.signal_speed != nullptr) store_wave_speeds(problem, row, i);
    }
  };
}

}  // namespace

const std::vector<FluxInfo>& all_fluxes() {
  static const std::vector<FluxInfo> table = [] {
    std::vector<FluxInfo> fluxes = builtin_fluxes();
    fluxes.push_back({.name = "exact",
                      .description = "The exact Riemann solution on the face (Godunov 1959)",
                      .iterative = true,
                      .promises = {"consistency"},
                      .make = make_exact_flux,
                      .cost = 2000,
                      .wave_by_wave = true});
    return fluxes;
  }();
  return table;
}

const FluxInfo& exact_flux() { return all_fluxes().back(); }

const FluxInfo& find_flux(std::string_view name, const std::vector<FluxInfo>& fluxes) {
  return entry_named("flux", name, fluxes);
}

}  // namespace mhdbench
