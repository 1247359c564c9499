#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "harness/io/readers/cell_corners.hpp"
#include "harness/io/readers/field_table.hpp"
#include "harness/io/readers/vtk_stream.hpp"

namespace mhdbench {

/// The points and cells of a legacy VTK file, in any of its kinds of DATASET.
class VtkMesh {
 public:
  explicit VtkMesh(VtkStream& stream) : stream_(stream) {}

  /// Takes a line of keywords, with the numbers after it; false if it is not about the mesh.
  bool read(const std::vector<std::string_view>& words);

  /// Of the cells, or else of the points.
  [[nodiscard]] std::size_t count(bool of_cells) const;
  void add_positions(bool of_cells, FieldTable& table) const;

 private:
  enum class Kind { rectilinear, image, structured, listed };

  [[nodiscard]] std::string_view word(std::size_t index) const;
  void read_kind();
  void read_box(bool as_extent);
  void read_cells();
  [[nodiscard]] std::size_t index_of(double value) const;
  [[nodiscard]] std::vector<double> points_along(int axis) const;

  VtkStream& stream_;
  std::vector<std::string_view> words_;
  Kind kind_ = Kind::rectilinear;
  std::array<std::size_t, 3> box_ = {0, 0, 0};
  Vector3 lower_ = {0, 0, 0}, spacing_ = {1, 1, 1}, first_index_ = {0, 0, 0};
  std::array<std::vector<double>, 3> coordinates_;
  std::vector<double> points_;  ///< x, y and z of each.
  CellCorners cells_;
};

}  // namespace mhdbench
