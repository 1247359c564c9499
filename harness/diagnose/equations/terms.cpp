#include "harness/diagnose/equations/terms.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "reports/records/sorting.hpp"

namespace mhdbench::diagnosis {
namespace {

Monomial variable_numbered(int number) {
  Monomial monomial;
  monomial.powers.at(number) = 1;
  return monomial;
}

}  // namespace

Monomial Monomial::v(int axis) { return variable_numbered(momentum_equation(axis)); }

Monomial Monomial::b(int axis) { return variable_numbered(induction_equation(axis)); }

double Monomial::operator()(const State& state) const {
  double product = 1;
  for (int v = 0; v < variable_count; ++v) {
    for (int n = 0; n < powers[v]; ++n) product *= state.*primitive_members<double>[v];
  }
  return product;
}

Monomial Monomial::operator*(const Monomial& other) const {
  Monomial product;
  std::ranges::transform(powers, other.powers, product.powers.begin(), std::plus());
  return product;
}

bool Monomial::holds(const Monomial& variable) const {
  return std::inner_product(powers.begin(), powers.end(), variable.powers.begin(), 0) > 0;
}

bool Monomial::is_magnetic() const { return holds(b(0) * b(1) * b(2)); }

std::string Monomial::name() const {
  constexpr std::array<int, variable_count> written_order = {0, 4, 5, 6, 7, 1, 2, 3};
  std::vector<std::string> factors;
  for (const int v : written_order) {
    if (powers[v] == 1) factors.emplace_back(primitive_names[v]);
    if (powers[v] > 1) factors.push_back(fmt::format("{}^{}", primitive_names[v], powers[v]));
  }
  return factors.empty() ? "1" : fmt::format("{}", fmt::join(factors, "*"));
}

const std::vector<Monomial>& plausible_monomials() {
  static const std::vector<Monomial> all = [] {
    std::array<std::vector<Monomial>, 4> by_degree;
    for (int i = 0; i < variable_count; ++i) {
      const Monomial first = variable_numbered(i);
      by_degree[0].push_back(first);
      for (int j = i; j < variable_count; ++j) {
        const Monomial pair = first * variable_numbered(j);
        by_degree[1].push_back(pair);
        for (int k = j; k < variable_count; ++k) {
          by_degree[2].push_back(pair * variable_numbered(k));
          by_degree[3].push_back(Monomial::rho() * by_degree[2].back());
        }
      }
    }
    std::vector<Monomial> list;
    for (const auto& some : by_degree) list.insert(list.end(), some.begin(), some.end());
    return list;
  }();
  return all;
}

bool FluxTerm::needs_two_axes() const {
  const Monomial normal = Monomial::b(axis);
  return monomial == normal || monomial == normal * normal;
}

std::vector<FluxTerm> flux_terms(int axis, const Gas& gas, bool is_magnetic) {
  const Monomial rho = Monomial::rho(), p = Monomial::p();
  const Monomial vn = Monomial::v(axis), bn = Monomial::b(axis);
  std::vector<FluxTerm> terms;
  const auto add = [&](int equation, const Monomial& monomial, double coefficient) {
    if (equation == energy_equation && gas.is_isothermal()) return;
    if (monomial.is_magnetic() && !is_magnetic) return;
    terms.push_back({equation, axis, monomial, coefficient});
  };
  add(mass_equation, rho * vn, 1);
  for (int k = 0; k < 3; ++k) add(momentum_equation(k), rho * vn * Monomial::v(k), 1);
  add(momentum_equation(axis), p, 1);
  add(energy_equation, p * vn, 1 + gas.energy_per_pressure());
  for (int k = 0; k < 3; ++k) {
    const Monomial v = Monomial::v(k), b = Monomial::b(k);
    add(energy_equation, rho * vn * v * v, 0.5);
    add(momentum_equation(axis), b * b, k == axis ? -0.5 : 0.5);
    if (k == axis) continue;
    add(momentum_equation(k), bn * b, -1);
    add(energy_equation, b * b * vn, 1);
    add(energy_equation, bn * b * v, -1);
    add(induction_equation(k), b * vn, 1);
    add(induction_equation(k), bn * v, -1);
  }
  sort_stably(terms, {}, &FluxTerm::equation);
  return terms;
}

}  // namespace mhdbench::diagnosis
