#pragma once

#include <vector>

#include "harness/outside/score/fitted_file.hpp"

namespace mhdbench {

/// Codes give one name to thermal and total energies, per volume and per mass. Of the readings that
/// the column's name allows, this takes the one that fits the case, and notes it. Where only a
/// reading against the name fits, it changes nothing, and adds a misfit with the flag.
/// `reference` has the case's solution for each of the file's rows, or else its initial data;
/// `shares` has the part of the domain that each stands for.
void settle_energy(FittedFile& file, const PreparedCase& prepared,
                   const std::vector<State>& reference, const std::vector<double>& shares);

}  // namespace mhdbench
