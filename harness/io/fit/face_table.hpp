#pragma once

#include "cases/model/case.hpp"
#include "harness/io/fit/fitted_file.hpp"

// The normal field on the faces of a grid, in the columns axis,i,j,k,b (docs/how-to/programs.md).
namespace mhdbench {

/// The fields as `FieldData::faces` holds them. `units` are the file's. Throws InputError unless
/// the file has each face of the grid's active axes once, with a finite field.
[[nodiscard]] std::array<std::vector<double>, 3> read_face_fields(const std::filesystem::path& file,
                                                                  const Grid& grid, Units units);

/// The cells of the grid that such a file is for.
[[nodiscard]] Index3 face_table_cells(const std::filesystem::path& file);

/// The tables of `--faces`, each of which goes to the first scored file on its grid that has none.
class FaceFiles {
 public:
  explicit FaceFiles(const std::vector<std::filesystem::path>& files);

  void give_to(FittedFile& file);

  /// Throws InputError for a table that no file has taken.
  void require_all_taken() const;

 private:
  struct Table {
    std::filesystem::path file;
    Index3 cells;
  };

  std::vector<Table> left_;
};

}  // namespace mhdbench
