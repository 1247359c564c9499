#pragma once

#include <array>
#include <map>
#include <optional>
#include <set>

#include "harness/io/readers/field_table.hpp"
#include "harness/io/readers/tecplot_stream.hpp"

namespace mhdbench {

/// What a ZONE record says of the numbers after it. Variables and zones are counted from 0.
struct TecplotZone {
  std::array<std::size_t, 3> box = {1, 1, 1};
  bool has_box = false;
  std::size_t nodes = 0, elements = 0;
  std::size_t corners = 0;    ///< Of each element; 0 in an ordered zone.
  std::optional<bool> block;  ///< One variable after another, rather than one point.
  std::optional<double> time;
  std::set<std::size_t> centred, passive;
  std::map<std::size_t, std::size_t> shared;  ///< The zone that a variable is taken from.
  std::optional<std::size_t> shared_corners;
};

/// Reads the record's parameters, after its keyword. `earlier` zones precede it, and `table` has
/// the variables, if the file names them.
[[nodiscard]] TecplotZone read_zone_record(TecplotStream& stream, std::size_t earlier,
                                           const FieldTable& table);

/// Takes the time, gamma and the like from the NAME = "VALUE" that comes next.
void read_auxiliary_datum(TecplotStream& stream, FieldTable& table);

}  // namespace mhdbench
