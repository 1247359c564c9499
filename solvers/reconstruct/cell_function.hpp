#pragma once

#include "solvers/reconstruct/reconstruction.hpp"

namespace mhdbench {

/// The values at the middle cell's two faces, from the means of 2 radius + 1 cells.
using CellFunction = std::function<FaceValues<double>(const double* cells)>;

/// A reconstruction that calls a function for one variable of one cell at a time, as a plug-in
/// needs. For characteristic variables, the cells hold each wave's amplitude from the middle one.
[[nodiscard]] ReconstructionInfo reconstruction_by_cell(const std::string& name, int radius,
                                                        int order, const CellFunction& function);

}  // namespace mhdbench
