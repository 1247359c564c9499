#pragma once

#include <array>
#include <filesystem>
#include <vector>

#include "cases/case.hpp"

// The normal field on the faces of a grid, in the columns axis,i,j,k,b (docs/programs.md).
namespace mhdbench {

/// The fields as `FieldData::faces` holds them. `units` are the file's. Throws InputError unless
/// the file has each face of the grid's active axes once, with a finite field.
[[nodiscard]] std::array<std::vector<double>, 3> read_face_fields(const std::filesystem::path& file,
                                                                  const Grid& grid, Units units);

/// The cells of the grid that such a file is for.
[[nodiscard]] Index3 face_table_cells(const std::filesystem::path& file);

}  // namespace mhdbench
