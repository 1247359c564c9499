#include "solvers/engine/split/sweep.hpp"

#include <algorithm>
#include <utility>

#include "solvers/divergence/powell.hpp"
#include "solvers/flux/fallback_fluxes.hpp"
#include "solvers/mesh/tiles.hpp"

namespace mhdbench::split {
namespace {

/// Gas that ends a sweep at this many cells per step is faster than any wave that could have sped
/// it up. Roe's flux does that to a cell it drains, and the shrinking step then keeps rho just
/// positive.
constexpr double runaway_courant = 1.25;

/// Tiles span the block along the sweep's axis if they can, since their halos are computed twice.
/// Along x they start at whole batches from cell 0, so that a last batch spills only into ghosts.
std::vector<Box> sweep_tiles(const Block& block, const Box& region, int axis) {
  constexpr Index rows_per_tile = 32;
  Index3 largest = {strip_cells, axis == 0 ? rows_per_tile : 1, 1};
  if (axis > 0) largest[axis] = block.cells(axis);
  std::vector<Box> tiles = cut_into_tiles(block, region, largest);
  for (Box& tile : tiles) {
    tile.begin[0] -= block.row_begin();
    tile.end[0] = std::min(tile.end[0] - block.row_begin(), block.cells(0));
  }
  std::erase_if(tiles, [](const Box& tile) { return tile.size(0) <= 0; });
  return tiles;
}

std::vector<PassMemory> memory_for(const std::vector<RowPass>& row_passes) {
  std::vector<PassMemory> memory;
  memory.reserve(row_passes.size());
  for (const RowPass& row_pass : row_passes) {
    const Index size = row_pass.rows * strip_pitch;
    memory.push_back(
        {size, row_pass.below, Divisor(row_pass.kept), RowMemory(size * row_pass.kept)});
  }
  return memory;
}

void find_primitives(const Slice& slice, const Gas gas) {
  const Conserved<const double*> cells = slice.cells();
  const Primitive<double*> primitives = slice.rows(primitive_pass).primitive();
  for (Index i = 0, count = slice.count; i < count; i += batch_size) {
    store(primitives, i, to_primitive(load(cells, i), gas));
  }
}

}  // namespace

void SweepReport::merge(const SweepReport& other) {
  signal_rate = max(signal_rate, other.signal_rate);
  fallbacks += other.fallbacks;
  unphysical.insert(unphysical.end(), other.unphysical.begin(), other.unphysical.end());
  runaways.insert(runaways.end(), other.runaways.begin(), other.runaways.end());
}

Sweep::Sweep(const MethodSetup& setup, GhostFiller& filler, Index kept_primitives,
             std::vector<RowPass> row_passes)
    : block_(setup.block),
      filler_(filler),
      gas_(setup.gas),
      fallback_(setup.fallback),
      probe_(setup.probe),
      row_passes_(std::move(row_passes)),
      robust_flux_(hll3r_flux().make(setup.gas, {})),
      mark_filler_(setup.block, {GhostRule{}}) {
  const Index reach = setup.traits.ghosts;
  row_passes_.insert(row_passes_.begin(),
                     {variable_count, reach, reach, kept_primitives,
                      [gas = gas_](Slice& slice) { find_primitives(slice, gas); }});
  for (int thread = 0; thread < working_threads(block_); ++thread) {
    thread_memory_.push_back(memory_for(row_passes_));
  }
}

TiledPass Sweep::pass_along(int axis, const GhostAxes& wanted) const {
  return {block_, filler_, wanted, /*may_overlap=*/true,
          [&](const Box& region) { return sweep_tiles(block_, region, axis); }};
}

SweepReport Sweep::advance(int axis, double dt, const Field& source, Field& target,
                           const GhostAxes& wanted) {
  TiledPass pass = pass_along(axis, wanted);
  Attempt attempt = {axis, dt, source, target, probe_};
  for (;; attempt.falls_back = true) {
    SweepReport report = run(attempt, pass);
    if (block_.sum(static_cast<Index>(report.unphysical.size() + report.runaways.size())) == 0) {
      pass.fill_ghosts(target, attempt.falls_back);
      return report;
    }
    if (!fallback_) fail_at_first(report.unphysical, block_);
    mark(report, !attempt.falls_back);
  }
}

double Sweep::signal_rate(int axis, const Field& source, Field& scratch) {
  TiledPass pass = pass_along(axis, {});
  return run({axis, 0, source, scratch, nullptr}, pass).signal_rate;
}

void Sweep::mark(const SweepReport& report, bool first_round) {
  if (first_round) marks_.emplace(block_, 1);
  std::vector<UnphysicalCell> hopeless;
  for (const UnphysicalCell& cell : report.unphysical) {
    if (std::exchange(marks_->at(0, cell.index), 1) != 0) hopeless.push_back(cell);
  }
  if (block_.sum(static_cast<Index>(hopeless.size())) > 0) {
    fail_at_first(hopeless, block_);
  }
  for (const Index3& cell : report.runaways) marks_->at(0, cell) = 1;
  mark_filler_.fill(*marks_);
}

bool Sweep::touches_mark(Box tile, int axis) const {
  --tile.begin[axis];
  ++tile.end[axis];
  bool touches = false;
  for_each_cell(tile, [&](const Index3& cell) { touches |= marks_->at(0, cell) != 0; });
  return touches;
}

SweepReport Sweep::run(const Attempt& attempt, TiledPass& pass) {
  if (attempt.probe != nullptr) attempt.probe->begin_pass();
  const std::vector<Box>& tiles = pass.tiles();
  tile_reports_.resize(tiles.size());
  const auto sweep = [&](Index tile, int thread) {
    if (attempt.falls_back && attempt.probe == nullptr && !touches_mark(tiles[tile], attempt.axis))
      return;
    tile_reports_[tile] = run_tile(attempt, tiles[tile], thread);
  };
  attempt.falls_back ? in_parallel(block_, std::ssize(tiles), sweep)
                     : pass.run(attempt.target, sweep);
  SweepReport total;
  for (const SweepReport& report : tile_reports_) total.merge(report);
  return total;
}

SweepReport Sweep::run_tile(const Attempt& attempt, const Box& tile, int thread) const {
  const int axis = attempt.axis;
  Slice slice = {block_,       attempt.source, thread_memory_[thread],
                 tile,         axis,           attempt.dt * block_.inverse_widths(axis)[0],
                 attempt.probe};
  // Puts the slice on a pass's row for these cells. Along y and z a pass runs ahead of the cells
  // by its `above`, and has nothing to do until it reaches the tile's halo.
  const auto place = [&](const Index3& cells, Index below, Index above) {
    slice.first = moved(cells, axis, axis == 0 ? -below : above);
    slice.count = tile.size(0) + (axis == 0 ? below + above : 0);
    return slice.first[axis] >= tile.begin[axis] - below;
  };
  Box row_starts = tile;
  row_starts.end[0] = tile.begin[0] + 1;
  if (axis > 0) row_starts.begin[axis] -= 2 * block_.ghosts(axis);

  SweepReport report;
  // The passes after that of the primitive variables are the long ones.
  const Index long_passes = std::ssize(row_passes_) - 1;
  ReadAhead ahead(tile.size(0) + block_.ghosts(0) - block_.row_begin(), long_passes * tile.size(0));
  slice.ahead = &ahead;
  for_each_cell(row_starts, [&](const Index3& cells) {
    const Index3 next = moved(cells, std::max(axis, 1), 1);
    const Index3 start = moved(next, 0, block_.row_begin());
    const Index3 next_read = moved(start, axis, axis == 0 ? 0 : block_.ghosts(axis));
    ahead.clear();
    if (row_starts.holds(next)) attempt.source.expect(ahead, next_read);
    if (tile.holds(next)) attempt.target.expect(ahead, start);
    for (Index n = 0; n <= long_passes; ++n) {
      const RowPass& row_pass = row_passes_[n];
      if (place(cells, row_pass.below, row_pass.above)) row_pass.run(slice);
      ahead.reach(n, long_passes);
    }
    if (attempt.falls_back && place(cells, 0, 1)) fall_back(slice);
    if (place(cells, 0, 0)) update(slice, attempt, report);
  });
  report.fallbacks = slice.fallbacks;
  return report;
}

void Sweep::fall_back(Slice& slice) const {
  const Rows faces = slice.rows(face_pass());
  std::array<double, strip_pitch> replaced = {};
  for (Index i = 0; i < slice.count; ++i) {
    const Index3 above = moved(slice.first, 0, i);
    if (marks_->at(0, above) == 0 && marks_->at(0, moved(above, slice.axis, -1)) == 0) continue;
    const State left = to_primitive(load<double>(slice.cells(-1), i), gas_);
    const State right = to_primitive(load<double>(slice.cells(), i), gas_);
    const FaceReport face = report_face(robust_flux_, left, right);
    store(faces.conserved(), i, face.flux);
    const PowellPair<double> share = upwind_shares(right.bx - left.bx, face.contact_velocity[0]);
    for (int component = 0; component < 3; ++component) {
      double& flux = faces[field_slot + component][i];
      const double velocity = face.contact_velocity[component];
      faces[field_flux_above_row + component][i] = flux + share.above * velocity;
      flux += share.below * velocity;
    }
    faces[signal_speed_row][i] = face.signal_speed;
    replaced[i] = 1;
  }
  slice.count_fallbacks(replaced.data());
}

void Sweep::find_runaways(const Slice& slice, const Attempt& attempt, SweepReport& report) const {
  const auto [first, j, k] = slice.first;
  for (Index i = first; i < first + slice.count; ++i) {
    // Being physical, such a cell is let through once it has been given first-order fluxes.
    if (attempt.falls_back && marks_->at(0, {i, j, k}) != 0) continue;
    const Conserved<double> cell = load<double>(attempt.target.rows(j, k).conserved(), i);
    const State w = to_primitive(facing(slice.axis, cell), gas_);
    if (is_physical(w) && abs(w.vx) * slice.dt_over_dx > runaway_courant) {
      report.runaways.push_back({i, j, k});
    }
  }
}

void Sweep::update(const Slice& slice, const Attempt& attempt, SweepReport& report) const {
  Field& target = attempt.target;
  const auto [first, j, k] = slice.first;
  const Gas gas = gas_;
  const Batch dt_over_dx = slice.dt_over_dx;
  const Conserved<const double*> cells = slice.cells();
  const Conserved<double*> updated =
      facing(slice.axis, target.rows(j, k).from_cell(first).conserved());
  const Rows lower = slice.rows(face_pass()), upper = slice.rows(face_pass(), 1);
  Conserved<double*> inflow = lower.conserved();
  inflow.bx = lower[field_flux_above_row];
  inflow.by = lower[field_flux_above_row + 1];
  inflow.bz = lower[field_flux_above_row + 2];

  CellScan scan;
  RowScan<1> row(block_, j, k, scan);
  Batch fastest = 0.0, fastest_gas = 0.0;
  for (Index i = 0, count = slice.count; i < count; i += batch_size) {
    const Conserved<Batch> cell =
        load(cells, i) - dt_over_dx * (load(upper.conserved(), i) - load(inflow, i));
    store(updated, i, cell);
    const Primitive<Batch> w = to_primitive(cell, gas);
    const Mask<Batch> good = row.check(w, first + i);
    fastest_gas = max(fastest_gas, select(good, abs(w.vx), Batch(0)));
    const Batch speed = max(load(lower[signal_speed_row], i), load(upper[signal_speed_row], i));
    fastest = select(good && speed > fastest, speed, fastest);
  }
  row.list_unphysical({first, first + slice.count}, gas,
                      [&](Index i) { return load<double>(updated, i - slice.first[0]); });

  std::array<double, batch_size> speeds;
  store(speeds.data(), 0, fastest);
  const double speed = *std::max_element(speeds.begin(), speeds.end());
  report.signal_rate = max(report.signal_rate, speed * block_.inverse_widths(slice.axis)[0]);
  for (const UnphysicalCell& bad : scan.unphysical) {
    report.unphysical.push_back({bad.index, from_facing(slice.axis, bad.state)});
  }
  if (fallback_ && any(fastest_gas * dt_over_dx > Batch(runaway_courant))) {
    find_runaways(slice, attempt, report);
  }
  if (slice.probe != nullptr) {
    probe_cells(*slice.probe, block_, slice.first, slice.count, target.rows(j, k));
  }
}

}  // namespace mhdbench::split
