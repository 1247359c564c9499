#pragma once

#include <array>

#include "solvers/flux/flux.hpp"
#include "solvers/physics/equations.hpp"
#include "solvers/physics/passes.hpp"

/// Turns a formula for one face into a RowFlux.
///
/// A kernel is a small struct template on Real with `FaceSolution<Real> solve(left, right)`.
/// A long chain of roots and divisions stalls the core, so a kernel may put the start of its chain
/// in `first_pass(left, right)` and go on in `second_pass` and `third_pass`. Each runs as a loop
/// of its own. It and `solve` take the results of the earlier ones as further arguments.
/// Both sides arrive with the mean bx, unless the kernel has a member `keeps_own_bx`.
/// A kernel with other output has `write(row, i, left, right, ...)` in place of `solve`.
namespace mhdbench {

/// What a kernel finds. Whatever the caller does not ask for is optimised away.
template <class Real>
struct FaceSolution {
  Conserved<Real> flux;
  Real signal_speed;
  Real contact_vx, contact_vy, contact_vz;
};

template <class Real>
struct FaceStates {
  Primitive<Real> left, right;
};

template <class Real, bool own_bx = false, class Row>
[[nodiscard]] MHDBENCH_INLINE FaceStates<Real> load_face(const Row& row, Index i) {
  FaceStates<Real> face = {load<Real>(row.left, i), load<Real>(row.right, i)};
  if constexpr (!own_bx) face.left.bx = face.right.bx = 0.5 * (face.left.bx + face.right.bx);
  return face;
}

template <class Real>
MHDBENCH_INLINE void store_waves(const FaceRow& row, Index i, const FaceSolution<Real>& solution) {
  store(row.signal_speed, i, solution.signal_speed);
  store(row.contact_vx, i, solution.contact_vx);
  store(row.contact_vy, i, solution.contact_vy);
  store(row.contact_vz, i, solution.contact_vz);
}

namespace kernel_detail {

/// Batches that go through the passes together: enough to overlap, few enough for the L1 cache.
template <class Kernel>
inline constexpr Index stretch_batches = requires { Kernel::has_large_results; } ? 6 : 9;

/// Runs the passes that remain over faces [begin, end), given the results of the earlier ones.
template <class Real, class Kernel, class... Earlier>
void run_passes(const Kernel& kernel, const FaceRow& row, Index begin, Index end,
                FaceStates<Real>* faces, const Earlier*... earlier) {
  [[maybe_unused]] constexpr bool own_bx = requires { Kernel::keeps_own_bx; };
  constexpr std::size_t passes = requires { &Kernel::first_pass; } + requires {
    &Kernel::second_pass;
  } + requires { &Kernel::third_pass; };
  const auto for_each_face = [&](auto visit) {
    for (Index i = begin, slot = 0; i < end; i += lanes<Real>, ++slot) {
      // The later passes find the states side by side, and so need no pointer for each.
      if constexpr (sizeof...(Earlier) == 0) faces[slot] = load_face<Real, own_bx>(row, i);
      visit(i, slot, faces[slot].left, faces[slot].right, earlier[slot]...);
    }
    if (row.ahead != nullptr) row.ahead->advance<passes + 1>(end - begin);
  };
  if constexpr (sizeof...(Earlier) < passes) {
    const auto pass = [&](const auto&... inputs) {
      if constexpr (sizeof...(Earlier) == 0) {
        return kernel.first_pass(inputs...);
      } else if constexpr (sizeof...(Earlier) == 1) {
        return kernel.second_pass(inputs...);
      } else {
        return kernel.third_pass(inputs...);
      }
    };
    using Result = decltype(pass(Primitive<Real>{}, Primitive<Real>{}, *earlier...));
    std::array<Result, stretch_batches<Kernel>> results;
    for_each_face(
        [&](Index, Index slot, const auto&... inputs) { results[slot] = pass(inputs...); });
    run_passes<Real>(kernel, row, begin, end, faces, earlier..., results.data());
  } else if constexpr (requires { &Kernel::write; }) {
    for_each_face([&](Index i, Index, const auto&... inputs) { kernel.write(row, i, inputs...); });
  } else if (row.signal_speed == nullptr) {
    for_each_face([&](Index i, Index, const auto&... inputs) {
      store(row.flux, i, kernel.solve(inputs...).flux);
    });
  } else {
    for_each_face([&](Index i, Index, const auto&... inputs) {
      const FaceSolution<Real> solution = kernel.solve(inputs...);
      store(row.flux, i, solution.flux);
      store_waves(row, i, solution);
    });
  }
}

/// Takes the kernel by value: the compiler then knows that no store changes its constants.
template <class Real, class Kernel>
[[gnu::flatten]] void run_row(const Kernel kernel, const FaceRow& row) {
  constexpr Index stretch = stretch_batches<Kernel> * lanes<Real>;
  std::array<FaceStates<Real>, stretch_batches<Kernel>> faces;
  for (Index begin = 0; begin < row.count; begin += stretch) {
    run_passes<Real>(kernel, row, begin, std::min(begin + stretch, row.count), faces.data());
  }
}

}  // namespace kernel_detail

template <class Real, template <class...> class Kernel, class... Policies>
[[nodiscard]] RowFlux row_flux(const Kernel<Real, Policies...>& kernel) {
  return [kernel](const FaceRow& row) { kernel_detail::run_row<Real>(kernel, row); };
}

/// Completes a table entry. `make(Real{}, gas, options)` returns the RowFlux for that number type.
template <class Make>
[[nodiscard]] FluxInfo with_kernel(FluxInfo info, Make make) {
  info.make = [make](const Gas& gas, const Options& options) {
    return make(Batch{}, gas, options);
  };
  info.make_scalar = [make](const Gas& gas, const Options& options) {
    return make(0.0, gas, options);
  };
  info.takes_garbage = !info.iterative;
  if (info.wave_by_wave) info.ppml_cfl = 1;  // Code written against release 0.1.0 reads it.
  return info;
}

/// Completes the table entry of a kernel that is built from the gas alone.
template <template <class> class Kernel>
[[nodiscard]] FluxInfo with_kernel(FluxInfo info) {
  return with_kernel(std::move(info), []<class Real>(Real, const Gas& gas, const Options&) {
    return row_flux(Kernel<Real>{gas});
  });
}

}  // namespace mhdbench
