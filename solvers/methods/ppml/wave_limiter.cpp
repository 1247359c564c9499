#include "solvers/methods/ppml/wave_limiter.hpp"

#include "solvers/physics/eigensystem.hpp"
#include "solvers/reconstruct/rider.hpp"
#include "solvers/reconstruct/row_loops.hpp"

namespace mhdbench {
namespace {

constexpr int wave_count = 7;

/// The amplitudes of one wave in a batch of cells.
struct Wave {
  std::array<Batch, 6> amplitudes;  ///< In the four cells around, and at both faces.
  Mask<Batch> kept;

  [[nodiscard]] Stencil<Batch> cells() const {
    return {amplitudes[0], amplitudes[1], amplitudes[2], amplitudes[3]};
  }
  [[nodiscard]] FaceValues<Batch> faces() const { return {amplitudes[4], amplitudes[5]}; }
};

struct CellWaves {
  Eigensystem<Batch> system;
  std::array<Wave, wave_count> waves;

  void project(int place, const Primitive<Batch>& rise) {
    Wave* wave = waves.data();
    const auto put = [&](const Batch& amplitude) {
      return (wave++)->amplitudes[place] = amplitude;
    };
    static_cast<void>(map_waves(put, system.project(rise)));
  }

  [[nodiscard]] Primitive<Batch> combine(int place) const {
    const auto of = [&](int wave) { return waves[wave].amplitudes[place]; };
    return system.combine({of(0), of(1), of(2), of(3), of(4), of(5), of(6)});
  }

  void test(bool jointly) {
    Mask<Batch> all_monotone(true);
    for (Wave& wave : waves) {
      wave.kept = is_monotone(wave.cells(), wave.faces());
      all_monotone = all_monotone && wave.kept;
    }
    if (!jointly) return;
    for (Wave& wave : waves) wave.kept = all_monotone;
  }
};

}  // namespace

[[gnu::flatten]] void limit_waves(const LineOfMeans& means, const Span& cells,
                                  const FaceValues<Primitive<double*>>& rises, const Gas& gas,
                                  bool jointly, ReadAhead& ahead) {
  constexpr Index most_batches = wave_limiter_cells / batch_size;
  std::array<CellWaves, most_batches> batches;
  const Index length = cells.size();
  const auto for_each_batch = [&](const auto& visit) {
    CellWaves* batch = batches.data();
#pragma GCC unroll 1
    for (Index i = 0; i < length; i += batch_size) visit(i, *batch++);
  };
  const auto tell = [&] { ahead.advance<8>(length); };

  for_each_batch([&](Index i, CellWaves& batch) { batch.system = {load(means[2], i), gas}; });
  for (int place = 0; place < 4; ++place) {
    tell();
    const Primitive<const double*> neighbour = means[place < 2 ? place : place + 1];
    for_each_batch([&](Index i, CellWaves& batch) {
      batch.project(place, load(neighbour, i) - load(means[2], i));
    });
  }
  for_each_batch([&](Index i, CellWaves& batch) {
    batch.project(4, load(rises.lower, cells.begin + i));
    batch.project(5, load(rises.upper, cells.begin + i));
  });
  tell();

  // Which waves need the limiter cannot be foreseen, so they are listed without a branch.
  std::array<Wave*, most_batches * wave_count> rough;
  Index count = 0;
  for_each_batch([&](Index /*i*/, CellWaves& batch) {
    batch.test(jointly);
    for (Wave& wave : batch.waves) {
      rough[count] = &wave;
      count += all(wave.kept) ? 0 : 1;
    }
  });
  tell();
  std::array<FaceValues<Batch>, rough.size()> weno;
  for (Index n = 0; n < count; ++n) weno[n] = mapped_weno5_face_values(rough[n]->cells());
  tell();
  for (Index n = 0; n < count; ++n) {
    Wave& wave = *rough[n];
    FaceValues<Batch> limited = rider_limited(wave.cells(), wave.faces(), weno[n], wave.kept);
    wave.amplitudes[4] = limited.lower;
    wave.amplitudes[5] = limited.upper;
  }
  tell();
  for_each_batch([&](Index i, const CellWaves& batch) {
    store(rises.lower, cells.begin + i, batch.combine(4));
    store(rises.upper, cells.begin + i, batch.combine(5));
  });
}

}  // namespace mhdbench
