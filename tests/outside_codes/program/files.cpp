#include "files.hpp"

#include <fmt/core.h>

#include <charconv>
#include <fstream>
#include <nlohmann/json.hpp>
#include <sstream>
#include <stdexcept>

namespace outside_code {
namespace {

/// The fields of Primitive that files hold: all but psi.
constexpr int file_variables = 8;

std::string read_text(const std::string& path) {
  const std::ifstream file(path);
  if (!file) throw std::runtime_error(fmt::format("cannot read {}", path));
  std::ostringstream text;
  text << file.rdbuf();
  return text.str();
}

void write_text(const std::string& path, const std::string& text) {
  std::ofstream file(path);
  if (!(file << text << std::flush)) throw std::runtime_error(fmt::format("cannot write {}", path));
}

/// The numbers of a CSV file after its header, one by one.
class Numbers {
 public:
  explicit Numbers(const std::string& path) : text_(read_text(path)), next_(text_.find('\n') + 1) {}

  [[nodiscard]] bool ended() const { return next_ >= text_.size(); }

  double take() {
    double value = 0;
    if (ended()) throw std::runtime_error("a file has too few numbers");
    const auto [end, error] = std::from_chars(&text_[next_], text_.data() + text_.size(), value);
    if (error != std::errc()) throw std::runtime_error("a file has something else than a number");
    next_ = end - text_.data() + 1;
    return value;
  }

 private:
  std::string text_;
  std::size_t next_;
};

void append(std::string& text, double value, int digits, char separator) {
  std::array<char, 32> buffer{};
  char* const begin = buffer.data();
  text.append(begin, std::to_chars(begin, begin + buffer.size(), value,
                                   std::chars_format::scientific, digits - 1)
                         .ptr);
  text += separator;
}

Boundary boundary_named(const std::string& name) {
  if (name == "periodic" || name == "shifted") return Boundary::periodic;
  if (name == "outflow") return Boundary::outflow;
  if (name == "reflecting") return Boundary::slipping;
  throw std::runtime_error(fmt::format("no {} boundaries", name));
}

Grid read_grid(const nlohmann::json& run) {
  Grid grid;
  grid.dimensions = static_cast<int>(run.at("cells").size());
  if (grid.dimensions > 2) throw std::runtime_error("at most two dimensions");
  for (int index = 0; index < grid.dimensions; ++index) {
    const auto entry = [&](const char* key) { return run.at(key).at(index); };
    Axis& axis = grid.axes[index];
    axis.cells = entry("cells");
    axis.lower = entry("lower");
    axis.width = (entry("upper").get<double>() - axis.lower) / axis.cells;
    for (int side = 0; side < 2; ++side)
      axis.sides[side] = boundary_named(entry("boundary").at(side));
    axis.shift = static_cast<int>(std::lround(entry("shift").get<double>() / grid.axes[0].width));
  }
  return grid;
}

std::vector<Primitive<double>> read_cells(const Grid& grid, const std::string& path) {
  std::vector<Primitive<double>> cells(grid.size());
  Numbers numbers(path);
  grid.for_each(grid.interior(), [&](int cell) {
    for (int axis = 0; axis < grid.dimensions; ++axis) numbers.take();
    for (int k = 0; k < file_variables; ++k)
      cells[cell].*Primitive<double>::fields[k] = numbers.take();
  });
  return cells;
}

FaceFields<double> read_faces(const Grid& grid) {
  FaceFields<double> faces;
  faces.fill(std::vector<double>(grid.size()));
  for (Numbers numbers("faces.csv"); !numbers.ended();) {
    const int axis = static_cast<int>(numbers.take());
    const int i = static_cast<int>(numbers.take());
    const int j = static_cast<int>(numbers.take());
    numbers.take();
    const double field = numbers.take();
    if (axis < 2) faces.at(axis).at(grid.at(i, j)) = field;
  }
  return faces;
}

/// Ties each wall that the field crosses. Beside a wall that it does not cross, the normal field
/// grows with the distance, so that the first cell has about a third of what the second has.
void tie_walls(Grid& grid, const std::vector<Primitive<double>>& cells) {
  constexpr double negligible = 1e-10;  // Of the root of the total pressure, as the bench has it.
  for (int axis = 0; axis < grid.dimensions; ++axis) {
    for (int side = 0; side < 2; ++side) {
      if (grid.axes[axis].sides[side] != Boundary::slipping) continue;
      const int others = 1 - grid.axes[axis].cells;
      const Block layer = grid.interior().widened(axis, side * others, (1 - side) * others);
      const int inward = others == 0 ? 0 : (1 - 2 * side) * grid.step(axis);
      double first = 0;
      double second = 0;
      grid.for_each(layer, [&](int cell) {
        const double scale = std::sqrt(total_pressure(cells[cell]));
        first = std::max(first, std::abs(along(axis, cells[cell]).bx) / scale);
        second = std::max(second, std::abs(along(axis, cells[cell + inward]).bx) / scale);
      });
      if (first > negligible && first > second / 2) grid.axes[axis].sides[side] = Boundary::tied;
    }
  }
}

void write_faces(const Grid& grid, const FaceFields<double>& faces, int digits) {
  std::string text = "axis,i,j,k,b\n";
  for (int axis = 0; axis < 2; ++axis) {
    for (int j = 0; j < grid.faces(axis).j_end; ++j) {
      for (int i = 0; i < grid.faces(axis).i_end; ++i) {
        text += fmt::format("{},{},{},0,", axis, i, j);
        append(text, faces[axis][grid.at(i, j)], digits, '\n');
      }
    }
  }
  write_text("final-faces.csv", text);
}

}  // namespace

Run read_run(const std::string& path, bool with_faces) {
  const auto json = nlohmann::json::parse(read_text(path));
  if (json.at("sound_speed") != 0) throw std::runtime_error("no isothermal gas");
  Run run{.grid = read_grid(json),
          .time = json.at("time"),
          .gamma = json.at("gamma"),
          .cfl = json.at("cfl"),
          .initial = {},
          .output = json.at("output")};
  run.initial.cells = read_cells(run.grid, json.at("input"));
  if (with_faces && run.grid.dimensions == 2) run.initial.faces = read_faces(run.grid);
  tie_walls(run.grid, run.initial.cells);
  return run;
}

void write_fields(const Run& run, const Fields& fields, int digits) {
  const Grid& grid = run.grid;
  std::string text = grid.dimensions == 1 ? "x," : "x,y,";
  text += "rho,vx,vy,vz,p,bx,by,bz\n";
  for (int j = 0; j < grid.axes[1].cells; ++j) {
    for (int i = 0; i < grid.axes[0].cells; ++i) {
      for (int axis = 0; axis < grid.dimensions; ++axis) {
        const Axis& line = grid.axes[axis];
        append(text, line.lower + ((axis == 0 ? i : j) + 0.5) * line.width, digits, ',');
      }
      for (int k = 0; k < file_variables; ++k) {
        const double value = fields.cells[grid.at(i, j)].*Primitive<double>::fields[k];
        append(text, value, digits, k + 1 < file_variables ? ',' : '\n');
      }
    }
  }
  write_text(run.output, text);
  if (!fields.faces[0].empty()) write_faces(grid, fields.faces, digits);
}

}  // namespace outside_code
