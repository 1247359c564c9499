#pragma once

#include <string>

#include "harness/io/readers/field_table.hpp"

namespace mhdbench {

/// Indices of fixed width at the start of a row touch once one fills its column: Athena writes
/// "  4100" below " 67 99". Parts them where a row above has its columns' ends, if that gives
/// the row as many values as that one has, and tells the table in a note.
void part_touching_indices(std::string& text, FieldTable& table);

}  // namespace mhdbench
