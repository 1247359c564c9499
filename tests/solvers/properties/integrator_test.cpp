#include "solvers/time/integrator.hpp"

#include <complex>
#include <numeric>

#include "solvers/state/errors.hpp"
#include "tests/solvers/properties/generators.hpp"

namespace mhdbench::test {
namespace {

class EachIntegrator : public testing::TestWithParam<Named<IntegratorInfo>> {
 protected:
  const IntegratorInfo& integrator = GetParam().row;

  /// One step of dy/dt = y², in the registers that the engine would use.
  [[nodiscard]] double step(double start, double dt) const {
    const std::vector<StageRegisters> plan = assign_registers(integrator);
    std::vector<double> registers(register_count(integrator));
    const auto state = [&](std::size_t k) {
      return k == 0 ? start : registers[plan[k - 1].output];
    };
    for (std::size_t n = 0; n < plan.size(); ++n) {
      const TableauRow& row = integrator.stages[n];
      double earlier = 0;
      for (std::size_t k = 0; k < n; ++k) earlier += row.alpha[k] * state(k);
      double& sum = plan[n].sum ? registers[*plan[n].sum] : earlier;
      sum = earlier;
      // The engine writes a cell's output while it still reads the cells around.
      registers[plan[n].output] = std::numeric_limits<double>::max();
      registers[plan[n].output] = sum + (row.alpha[n] + row.beta * dt * state(n)) * state(n);
    }
    return state(plan.size());
  }
};

INSTANTIATE_TEST_SUITE_P(Table, EachIntegrator, each_row(integrators()));

TEST(Tableau, IsRefusedIfItsWeightsAreTooFewOrDoNotAddUpToOne) {
  for (const std::vector<double>& alpha : {std::vector{1.0}, {0.4, 0.5}}) {
    EXPECT_THROW(std::ignore = register_count({.stages = {{{1}, 1}, {alpha, 0.5}}}), InputError);
  }
}

TEST_P(EachIntegrator, HasItsOrderOnANonlinearEquation) {
  EXPECT_TRUE(for_all([&] {
    const double start = 1 + *number(0.5);
    const auto error = [&](double dt) { return step(start, dt) - start / (1 - start * dt); };
    RC_ASSERT(std::abs(std::log2(error(0.02) / error(0.01)) - 1 - integrator.order) < 0.1);
  }));
}

// Upwind differences take the eigenvalues courant (exp(i angle) - 1).
TEST_P(EachIntegrator, IsStableWithUpwindDifferencesAtItsCourantNumber) {
  EXPECT_TRUE(for_all([&] {
    const std::complex<double> z = integrator.courant * (std::polar(1.0, *number(M_PI)) - 1.0);
    std::vector<std::complex<double>> states = {1};
    for (const TableauRow& row : integrator.stages) {
      states.push_back(std::inner_product(states.begin(), states.end(), row.alpha.begin(),
                                          row.beta * z * states.back()));
    }
    RC_ASSERT(std::abs(states.back()) < 1 + 1e-14);
  }));
}

}  // namespace
}  // namespace mhdbench::test
