#pragma once

#include <set>

#include "harness/io/readers/field_table.hpp"

namespace mhdbench {

struct TecplotWord {
  enum class Kind { end, bare, quoted, equals, list };

  Kind kind = Kind::end;
  std::string_view text = {};  ///< Without its quotes, or the parentheses of a list.
  std::size_t line = 0;
  bool starts_line = false;

  /// TITLE, VARIABLES, ZONE and the like.
  [[nodiscard]] bool starts_record() const;
};

/// The words and numbers of a Tecplot ASCII file, in which commas and line ends are mere space.
class TecplotStream {
 public:
  TecplotStream(std::string_view text, std::string origin)
      : at_{text}, origin_(std::move(origin)) {}

  [[noreturn]] void fail(const std::string& cause) const;

  TecplotWord word();
  /// A coming word, which stays in the stream.
  [[nodiscard]] TecplotWord peek(int ahead = 0) const;
  /// The word after an equals sign, which must come next.
  TecplotWord value();

  [[nodiscard]] bool at_number() const;
  /// The next number; 3*1.5 gives 1.5 three times.
  double number();
  [[nodiscard]] std::size_t numbers_in_line() const;
  [[nodiscard]] std::size_t line() const { return at_.line; }

 private:
  struct Place {
    std::string_view rest;
    std::size_t line = 1;
    bool fresh_line = true;
  };
  struct Repeat {
    double value, times;
  };

  static TecplotWord take(Place& place);
  /// Last first; nothing unless the whole word is numbers.
  static std::vector<Repeat> numbers_of(const TecplotWord& word);

  Place at_;
  std::string origin_;
  std::vector<Repeat> pending_;
};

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
