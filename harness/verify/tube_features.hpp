#pragma once

#include <array>
#include <string>
#include <vector>

#include "cases/case.hpp"
#include "exact/riemann.hpp"

// Where the features of a solved tube lie in its box.
namespace mhdbench {

/// A uniform state between two waves that are present, or beyond the outermost.
struct Plateau {
  std::string name;                ///< Such as "between the contact and the right fast shock".
  State state;                     ///< In the box's components.
  double left_speed, right_speed;  ///< x/t at its edges.
  const Wave* left_wave;           ///< Null for the first.
};

/// From left to right. They point into the solution.
[[nodiscard]] std::vector<Plateau> plateaus_of(const RiemannSolution& solution, const Frame& frame);

/// The distances along an oblique tube between which no corner cuts its cross-section.
[[nodiscard]] std::array<double, 2> full_cross_section(const Frame& frame, const Grid& domain);

/// The box's length along the axis that the tube most nearly follows.
[[nodiscard]] double tube_length(const Frame& frame, const Grid& domain);

/// How far the widest cell reaches along the tube.
[[nodiscard]] double cell_length(const Frame& frame, const Grid& grid);

/// The axis that the tube most nearly follows.
[[nodiscard]] int main_axis(const Frame& frame, const Grid& grid);

}  // namespace mhdbench
