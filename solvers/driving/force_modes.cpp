#include "solvers/driving/force_modes.hpp"

#include <Random123/philox.h>

#include <Random123/boxmuller.hpp>

#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

constexpr std::size_t noise_per_mode = 6;

}  // namespace

ForceModes::ForceModes(const Forcing& forcing, const Grid& grid)
    : members_(band_modes(forcing, grid)),
      solenoidal_(forcing.solenoidal),
      components_(grid.dimensions == 2 ? 2 : 3),
      seed_(forcing.seed) {
  if (const auto fault = grid_fault(forcing, grid)) throw InputError(*fault);
  double power = 0;
  for (const BandMode& member : members_) power += member.weight * member.weight;
  // The squared norm of the projection in `force`.
  power *= 1 - 2 * solenoidal_ + components_ * solenoidal_ * solenoidal_;
  for (BandMode& member : members_) member.weight /= std::sqrt(power);
}

std::vector<double> ForceModes::draw(Index number) const {
  std::vector<double> noise(noise_per_mode * members_.size());
  for (std::size_t pair = 0; pair < noise.size() / 2; ++pair) {
    const auto bits = r123::Philox2x64()({{static_cast<std::uint64_t>(number), pair}}, {{seed_}});
    const auto gaussians = r123::boxmuller(bits[0], bits[1]);
    noise[2 * pair] = gaussians.x;
    noise[2 * pair + 1] = gaussians.y;
  }
  return noise;
}

void ForceModes::evolve(std::vector<double>& noise, double elapsed, Index draw_number) const {
  const double kept = std::exp(-elapsed);
  const double renewed = std::sqrt(-std::expm1(-2 * elapsed));
  const std::vector<double> fresh = draw(draw_number);
  for (std::size_t i = 0; i < noise.size(); ++i) noise[i] = kept * noise[i] + renewed * fresh[i];
}

std::vector<ForceMode> ForceModes::force(std::span<const double> noise) const {
  std::vector<ForceMode> modes;
  modes.reserve(members_.size());
  for (const BandMode& member : members_) {
    ForceMode mode = {member.waves};
    std::complex<double> along = 0;
    for (int axis = 0; axis < components_; ++axis) {
      mode.amplitude[axis] = {noise[2 * axis], noise[2 * axis + 1]};
      along += member.direction[axis] * mode.amplitude[axis];
    }
    // zeta times the part across k, and 1 - zeta times the part along it.
    for (int axis = 0; axis < components_; ++axis) {
      mode.amplitude[axis] =
          member.weight * (solenoidal_ * mode.amplitude[axis] +
                           (1 - 2 * solenoidal_) * member.direction[axis] * along);
    }
    modes.push_back(mode);
    noise = noise.subspan(noise_per_mode);
  }
  return modes;
}

}  // namespace mhdbench
