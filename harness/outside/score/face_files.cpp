#include "harness/outside/score/face_files.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "harness/io/readers/face_table.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {

FaceFiles::FaceFiles(const std::vector<std::filesystem::path>& files) {
  left_.reserve(files.size());
  for (const std::filesystem::path& file : files) left_.push_back({file, face_table_cells(file)});
}

void FaceFiles::give_to(FittedFile& file) {
  const Grid& grid = file.fields.header.grid;
  const auto table = std::ranges::find(left_, grid.cells, &Table::cells);
  if (table == left_.end() || file.is_point_list) return;
  file.fields.faces = read_face_fields(table->file, grid, file.interpretation.units);
  file.notes.push_back("took the field on the faces from " + table->file.string());
  left_.erase(table);
}

void FaceFiles::require_all_taken() const {
  if (left_.empty()) return;
  throw InputError(fmt::format(
      "{}: its faces are those of {} cells, and no file on that grid is left for them (--faces)",
      left_.front().file.string(), fmt::join(left_.front().cells, "x")));
}

}  // namespace mhdbench
