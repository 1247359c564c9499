#include "harness/io/fit/alignment.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

/// The axis along which `--origin` names a jump, if it does.
std::optional<int> jump_axis(const Case& setup) {
  const auto* tube = std::get_if<TubeSetup>(&setup.initial);
  return tube == nullptr ? std::nullopt : tube->frame.aligned_axis();
}

double jump_position(const Case& setup) {
  const auto& tube = std::get<TubeSetup>(setup.initial);
  return tube.x0 * tube.frame.axes[0][*jump_axis(setup)];
}

}  // namespace

double tidied(double value, double scale) {
  const double step = std::pow(10, std::floor(std::log10(scale)) - 4);
  return std::round(value / step) * step + 0.0;
}

Vector3 shift_of_origin(const Case& setup, const std::vector<double>& origin) {
  const int dimensions = setup.domain.dimensions;
  if (!origin.empty() && std::ssize(origin) != dimensions) {
    throw InputError(fmt::format("--origin takes {} number(s) for {}, one for each of its axes",
                                 dimensions, setup.name));
  }
  Vector3 shift = {0, 0, 0};
  for (int axis = 0; axis < std::ssize(origin); ++axis) {
    shift[axis] =
        origin[axis] - (jump_axis(setup) == axis ? jump_position(setup) : setup.domain.lower[axis]);
  }
  return shift;
}

std::string origin_flag(const Case& setup, const Vector3& shift, std::optional<double> width) {
  const int dimensions = setup.domain.dimensions;
  const Vector3 at_zero = shift_of_origin(setup, std::vector<double>(dimensions, 0));
  std::vector<double> origin(dimensions);
  for (int axis = 0; axis < dimensions; ++axis) {
    // That rounds to a hundredth of a cell or better.
    const double scale = setup.domain.width(axis, 0);
    origin[axis] =
        tidied(shift[axis] - at_zero[axis], width ? std::min(scale, 100 * *width) : scale);
  }
  return fmt::format("--origin {:.12g}", fmt::join(origin, ","));
}

}  // namespace mhdbench
