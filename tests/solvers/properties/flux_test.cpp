#include "tests/solvers/flux/flux_checks.hpp"
#include "tests/solvers/properties/generators.hpp"

namespace mhdbench::test {
namespace {

class EachFlux : public testing::TestWithParam<Named<FluxInfo>> {
 protected:
  /// Calls `check(flux, gas, options)` for each gas and each choice of options.
  template <class Check>
  static void in_each_form(const Check& check) {
    const FluxInfo& info = GetParam().row;
    for (const Gas& gas : {Gas::ideal(5.0 / 3), Gas::isothermal(1)}) {
      if (gas.is_isothermal() && !info.isothermal) continue;
      for (const Options& options : each_choice(info.options)) {
        EXPECT_TRUE(for_all([&] { check(info.make(gas, options), gas, options); }))
            << "gamma " << gas.gamma;
      }
    }
  }
};

INSTANTIATE_TEST_SUITE_P(Table, EachFlux, each_row(builtin_fluxes()));

TEST_P(EachFlux, GivesThePhysicalFluxForEqualStates) {
  in_each_form([](const RowFlux& flux, const Gas& gas, const Options&) {
    const State w = (*face_states(gas)).first;
    RC_ASSERT(bool(near(flux_at_face(flux, w, w), textbook_flux(w, gas), 1e-14, gas)));
  });
}

TEST_P(EachFlux, GivesTheMirrorImageOfItsFluxBitForBit) {
  in_each_form([](const RowFlux& flux, const Gas& gas, const Options&) {
    const auto [left, right] = *face_states(gas);
    const auto mirror = [](State w) {
      w.vx = -w.vx;
      w.bx = -w.bx;
      return w;
    };
    Conserved<double> expected = -1.0 * flux_at_face(flux, left, right);
    expected.mx = -expected.mx;
    RC_ASSERT(bool(near(flux_at_face(flux, mirror(right), mirror(left)), expected, 0)));
  });
}

TEST_P(EachFlux, ScalesWithTheUnitOfDensity) {
  in_each_form([](const RowFlux& flux, const Gas& gas, const Options&) {
    const auto [left, right] = *face_states(gas);
    const double unit = *power_of_four(), root = std::sqrt(unit);
    const auto scaled = [&](const State& w) {
      return map_variables(std::multiplies(), w, State{unit, 1, 1, 1, unit, root, root, root});
    };
    const Conserved<double> found =
        map_variables(std::divides(), flux_at_face(flux, scaled(left), scaled(right)),
                      Conserved<double>{unit, unit, unit, unit, unit, root, root, root});
    RC_ASSERT(bool(near(found, flux_at_face(flux, left, right), 1e-14, gas)));
  });
}

// The row is longer than the stretch that goes through a kernel's passes, and ends within a batch.
TEST_P(EachFlux, AgreesOnBatchesWithPlainDoublesWhateverLiesPastTheRow) {
  in_each_form([](const RowFlux& flux, const Gas& gas, const Options& options) {
    constexpr std::size_t count = 83, padded = 88, distinct = 7;
    const auto pairs =
        *rc::gen::container<std::vector<std::pair<State, State>>>(distinct, face_states(gas));
    const std::vector<double> blank(padded, std::numeric_limits<double>::quiet_NaN());
    std::vector<std::vector<double>> left(variable_count, blank), right = left, out = left;
    FaceRow row = {.count = count};
    for (int v = 0; v < variable_count; ++v) {
      for (std::size_t i = 0; i < count; ++i) {
        left[v][i] = pairs[i % distinct].first.*primitive_members<double>[v];
        right[v][i] = pairs[i % distinct].second.*primitive_members<double>[v];
      }
      row.left.*primitive_members<const double*>[v] = left[v].data();
      row.right.*primitive_members<const double*>[v] = right[v].data();
      row.flux.*conserved_members<double*>[v] = out[v].data();
    }
    flux(row);
    const RowFlux scalar = GetParam().row.make_scalar(gas, options);
    for (std::size_t i = 0; i < count; ++i) {
      const auto& [first, second] = pairs[i % distinct];
      const auto found = map_variables([i](const double* values) { return values[i]; }, row.flux);
      RC_ASSERT(bool(near(found, flux_at_face(scalar, first, second), 1e-15)));
      RC_ASSERT(bool(found == report_face(flux, first, second).flux));
    }
  });
}

}  // namespace
}  // namespace mhdbench::test
